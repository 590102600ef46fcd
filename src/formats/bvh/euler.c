#include "formats/bvh/euler.h"

#include "base/maths.h"

/* Below this, a float holds every whole number of degrees. */
static const float HUGE_DEGREES = 1 << 22;

/* Of half of each angle. Whole quarter turns come off exactly in degrees, and Taylor's series are
 * then good to a float's precision. */
static void half_sines_and_cosines(const lmb_row *degrees, lmb_row *sines, lmb_row *cosines) {
    lmb_row angles = *degrees;
    int is_huge = 0;
    LMB_FOR_EACH_LANE (lane) {
        is_huge |= fabsf(angles.lanes[lane]) > HUGE_DEGREES;
    }
    for (int lane = 0; is_huge && lane < LMB_ROW_LANES; lane++) {
        angles.lanes[lane] = fmodf(angles.lanes[lane], 720);
    }
    LMB_FOR_EACH_LANE (lane) {
        const float angle = angles.lanes[lane];
        const int quarters = (int)(angle * (1.0F / 180) + copysignf(0.5F, angle));
        const float x = (angle - (float)quarters * 180) * (LMB_PI / 360);
        const float x2 = x * x;
        const float sine =
            x +
            x * x2 * (-1.0F / 6 + x2 * (1.0F / 120 + x2 * (-1.0F / 5040 + x2 * (1.0F / 362880))));
        const float cosine =
            1 + x2 * (-0.5F + x2 * (1.0F / 24 + x2 * (-1.0F / 720 + x2 * (1.0F / 40320))));
        /* The angle sum identities, with a sine and cosine of the quarters that are 0, 1 or -1. */
        const float sign = (float)(1 - (quarters & 2));
        const float quarter_sine = sign * (float)(quarters & 1);
        const float quarter_cosine = sign - quarter_sine;
        sines->lanes[lane] = sine * quarter_cosine + cosine * quarter_sine;
        cosines->lanes[lane] = cosine * quarter_cosine - sine * quarter_sine;
    }
}

/* Turns two components of the quaternions into each other. */
static void rotate_pair(lmb_row *restrict a, lmb_row *restrict b, const lmb_row *sines,
                        const lmb_row *cosines) {
    LMB_FOR_EACH_LANE (lane) {
        const float old = a->lanes[lane];
        a->lanes[lane] = old * cosines->lanes[lane] + b->lanes[lane] * sines->lanes[lane];
        b->lanes[lane] = b->lanes[lane] * cosines->lanes[lane] - old * sines->lanes[lane];
    }
}

void lmb_rotate_rows_about(lmb_row rotations[4], int axis, const lmb_row *degrees) {
    lmb_row sines;
    lmb_row cosines;
    half_sines_and_cosines(degrees, &sines, &cosines);
    rotate_pair(&rotations[axis], &rotations[3], &sines, &cosines);
    rotate_pair(&rotations[(axis + 1) % 3], &rotations[(axis + 2) % 3], &sines, &cosines);
}

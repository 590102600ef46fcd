#include "formats/bvh/euler.h"

#include "base/maths.h"

/* Below this, a float holds every whole number of degrees. */
static const float HUGE_DEGREES = 1 << 22;

static bool any_beyond(const lmb_row *degrees, float limit) {
    int is_beyond = 0;
    LMB_FOR_EACH_LANE (lane) {
        is_beyond |= fabsf(degrees->lanes[lane]) > limit;
    }
    return is_beyond;
}

/* Of half of each angle, up to 90 degrees. Taylor's series are then good to a float's precision. */
static void small_sines_and_cosines(const lmb_row *restrict degrees, lmb_row *restrict sines,
                                    lmb_row *restrict cosines) {
    LMB_FOR_EACH_LANE (lane) {
        const float x = degrees->lanes[lane] * (LMB_PI / 360);
        const float x2 = x * x;
        sines->lanes[lane] =
            x +
            x * x2 * (-1.0F / 6 + x2 * (1.0F / 120 + x2 * (-1.0F / 5040 + x2 * (1.0F / 362880))));
        cosines->lanes[lane] =
            1 + x2 * (-0.5F + x2 * (1.0F / 24 + x2 * (-1.0F / 720 + x2 * (1.0F / 40320))));
    }
}

/* The same for any angle. Whole quarter turns of the half come off exactly, in degrees. */
static void any_sines_and_cosines(const lmb_row *degrees, lmb_row *restrict sines,
                                  lmb_row *restrict cosines) {
    lmb_row angles = *degrees;
    if (any_beyond(&angles, HUGE_DEGREES)) {
        for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
            angles.lanes[lane] = fmodf(angles.lanes[lane], 720);
        }
    }
    int quarters[LMB_ROW_LANES];
    LMB_FOR_EACH_LANE (lane) {
        const float angle = angles.lanes[lane];
        quarters[lane] = (int)(angle * (1.0F / 180) + copysignf(0.5F, angle));
        angles.lanes[lane] = angle - (float)quarters[lane] * 180;
    }
    small_sines_and_cosines(&angles, sines, cosines);
    LMB_FOR_EACH_LANE (lane) {
        /* The angle sum identities, with a sine and cosine of the quarters that are 0, 1 or -1. */
        const float sign = (float)(1 - (quarters[lane] & 2));
        const float quarter_sine = sign * (float)(quarters[lane] & 1);
        const float quarter_cosine = sign - quarter_sine;
        const float sine = sines->lanes[lane];
        sines->lanes[lane] = sine * quarter_cosine + cosines->lanes[lane] * quarter_sine;
        cosines->lanes[lane] = cosines->lanes[lane] * quarter_cosine - sine * quarter_sine;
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
    /* The limit is short of 90, so that an angle gives the same result either way. */
    if (any_beyond(degrees, 89)) {
        any_sines_and_cosines(degrees, &sines, &cosines);
    } else {
        small_sines_and_cosines(degrees, &sines, &cosines);
    }
    rotate_pair(&rotations[axis], &rotations[3], &sines, &cosines);
    rotate_pair(&rotations[(axis + 1) % 3], &rotations[(axis + 2) % 3], &sines, &cosines);
}

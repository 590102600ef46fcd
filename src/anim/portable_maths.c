#include "anim/portable_maths.h"

#include <math.h>

static const double PI = 3.14159265358979323846;

/* Taylor's series for half of the angle, and then the double-angle formulas. */
lmb_sine_cosine lmb_portable_sincos(float radians) {
    const double whole = (double)radians;
    const double x = (fabs(whole) <= PI ? whole : remainder(whole, 2 * PI)) / 2;
    const double s = x * x;
    const double sine_tail =
        1.0 / 5040 - s * (1.0 / 362880 - s * (1.0 / 39916800 - s / 6227020800));
    const double sine = x * (1 - s * (1.0 / 6 - s * (1.0 / 120 - s * sine_tail)));
    const double cosine_tail = 1.0 / 720 - s * (1.0 / 40320 - s * (1.0 / 3628800 - s / 479001600));
    const double cosine = 1 - s * (1.0 / 2 - s * (1.0 / 24 - s * cosine_tail));
    return (lmb_sine_cosine){(float)(2 * sine * cosine), (float)(1 - 2 * sine * sine)};
}

/* The tangent half-angle formula twice, which brings Gregory's series to where it is quick. */
float lmb_portable_atan2(float y, float x) {
    const double up = (double)y;
    const double along = fabs((double)x);
    const double length = sqrt(up * up + along * along);
    if (!(length > 0)) {
        return 0;
    }
    const double half = up / (length + along);
    const double t = half / (1 + sqrt(1 + half * half));
    const double s = t * t;
    const double tail = 1.0 / 9 - s * (1.0 / 11 - s * (1.0 / 13 - s * (1.0 / 15 - s * (1.0 / 17))));
    const double angle = 4 * t * (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * tail))));
    return (float)(x < 0 ? copysign(PI, up) - angle : angle);
}

/* Taylor's series for a 64th of it, squared six times. */
double lmb_portable_decay(double x) {
    if (!(x < 40)) {
        return 0;
    }
    const double t = x / 64;
    double decay = 1 - t * (1 - t * (1.0 / 2 - t * (1.0 / 6 - t * (1.0 / 24 - t * (1.0 / 120)))));
    for (int i = 0; i < 6; i++) {
        decay *= decay;
    }
    return decay;
}

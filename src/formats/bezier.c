#include "formats/bezier.h"

#include <math.h>

/* The Bernstein form of a cubic that starts at 0. */
static double cubic(double first, double second, double end, double t) {
    const double rest = 1 - t;
    return 3 * rest * t * (rest * first + t * second) + t * t * t * end;
}

/* Handles bend time too, unless they lie at the thirds. With weights from 0 to 1 it still never
 * runs backwards, so bisection finds the curve's parameter. */
static double parameter_at(lmb_bezier segment, double share) {
    if (fabs(segment.out_weight - 1.0 / 3) < 2e-8 && fabs(segment.in_weight - 1.0 / 3) < 2e-8) {
        return share;
    }
    double low = 0;
    double step = 0.5;
    for (int i = 0; i < 30; i++) {
        low += cubic(segment.out_weight, 1 - segment.in_weight, 1, low + step) <= share ? step : 0;
        step /= 2;
    }
    return low;
}

double lmb_bezier_rise(lmb_bezier segment, double share) {
    return cubic(segment.out_rise, segment.in_rise, segment.rise, parameter_at(segment, share));
}

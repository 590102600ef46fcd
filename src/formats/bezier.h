/* One segment of an artist's animation curve: a cubic Bezier curve in time and value. */
#ifndef LMB_FORMATS_BEZIER_H
#define LMB_FORMATS_BEZIER_H

/* A weight is how much of the segment's time a handle reaches over, from 0 to 1. A rise is a value
 * less that of the segment's first key. */
typedef struct lmb_bezier {
    double out_weight, out_rise; /* the handle that leaves the first key */
    double in_weight, in_rise;   /* the handle that comes into the second */
    double rise;                 /* of the second key */
} lmb_bezier;

/* The rise when `share` of the segment's time has passed. */
double lmb_bezier_rise(lmb_bezier segment, double share);

#endif

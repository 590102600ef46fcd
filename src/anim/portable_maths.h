/* Functions that C libraries each round in their own way, made of the arithmetic that IEEE 754 pins
 * down. A clock uses no others, so it runs to the same bits on every processor and system. Each is
 * right to a float's last place or so. */
#ifndef LMB_ANIM_PORTABLE_MATHS_H
#define LMB_ANIM_PORTABLE_MATHS_H

typedef struct lmb_sine_cosine {
    float sine, cosine;
} lmb_sine_cosine;

lmb_sine_cosine lmb_portable_sincos(float radians);

/* From -pi to pi, and 0 at the origin. */
float lmb_portable_atan2(float y, float x);

/* exp(-x), for an x that is not negative. */
double lmb_portable_decay(double x);

#endif

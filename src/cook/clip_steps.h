/* Quantisation: the step of each field, and the segments in which values are rounded to it. */
#ifndef LMB_COOK_CLIP_STEPS_H
#define LMB_COOK_CLIP_STEPS_H

#include "cook/clip_work.h"

#include <math.h>

/* Keeps an anchor, and a detail from one extreme to the other, within LMB_MAX_FIELD_BITS. */
#define LMB_MOST_STEPS 4e6F

/* Sets the bundles' steps from the work's budgets. */
void lmb_choose_steps(const lmb_clip_work *work);

/* The byte that stands for the largest step that is not above `step`. */
int lmb_step_code(float step);

/* Rounds to a whole number of steps by adding 2^23, past which a float has no fraction. That
 * vectorises, and holds up to twice LMB_MOST_STEPS. */
static inline float lmb_round_steps(float steps) {
    const float shift = copysignf(0x1p23F, steps);
    const float shifted = steps + shift;
    return shifted - shift;
}

/* A run of frames from one anchor to the next. */
typedef struct lmb_stretch {
    uint32_t first, length;
    float amounts[1 << LMB_MAX_SEGMENT_SHIFT]; /* how far along it each is */
} lmb_stretch;

lmb_stretch lmb_segment_frames(const lmb_clip_work *work, uint32_t shift, uint32_t segment);

#endif

/* Ways to combine poses, beyond lmb_pose_blend(): masks, differences and inertialisation.
 *
 * Only lmb_mask_create() allocates. A call that returns false was given NULL, or a pose or mask of
 * another skeleton, and has changed nothing. A weight that is not a number counts as 0. */
#ifndef LIMBER_BLEND_H
#define LIMBER_BLEND_H

#include "limber/pose.h"

#ifdef __cplusplus
extern "C" {
#endif

/* How a fade gets from 0 to 1. */
typedef enum lmb_easing {
    LMB_EASE_SMOOTH, /* slow at both ends */
    LMB_EASE_LINEAR,
    LMB_EASE_IN, /* slow at the start */
    LMB_EASE_OUT /* slow at the end */
} lmb_easing;

/* The weight of a fade that is `progress` of the way through. That is clamped to 0 and 1. */
LMB_API float lmb_ease(lmb_easing easing, float progress);

/* A weight for each joint and each morph. It never changes, so characters can share one. */
typedef struct lmb_mask lmb_mask;

/* An entry that names neither a joint nor a morph stands for everything. */
typedef struct lmb_mask_entry {
    const char *joint_name; /* this joint and all below it */
    float weight;           /* from 0 to 1 */
    const char *morph_name;
} lmb_mask_entry;

/* Every weight starts at 0, and the entries apply in order: {"Spine", 1}, {"Neck", 0} is the upper
 * body without the head. The model must outlive the mask. Returns NULL on failure. */
LMB_API lmb_mask *lmb_mask_create(const lmb_model *model, const lmb_mask_entry *entries,
                                  int entry_count, const lmb_allocator *allocator,
                                  lmb_error *error);

/* Frees a mask. NULL is allowed. */
LMB_API void lmb_mask_destroy(lmb_mask *mask);

/* lmb_pose_blend(), with the weight multiplied by the mask's. `mask` may be NULL. */
LMB_API bool lmb_pose_blend_masked(lmb_pose *pose, const lmb_pose *other, float weight,
                                   const lmb_mask *mask);

/* Turns the pose into a difference: what must be added to `reference` to give it. Differences can
 * be blended with each other. */
LMB_API bool lmb_pose_subtract(lmb_pose *pose, const lmb_pose *reference);

/* Adds a difference. A weight above 1 exaggerates it, and one below 0 reverses it, up to 100
 * times. `mask` may be NULL. */
LMB_API bool lmb_pose_add(lmb_pose *pose, const lmb_pose *difference, float weight,
                          const lmb_mask *mask);

/* Inertialisation cuts to the new clip, and adds the gap that the cut left, which dies away. */
typedef struct lmb_inertia_desc {
    const lmb_pose *gap;        /* the old pose less the new one, at the cut */
    const lmb_pose *gap_before; /* the same a frame earlier, so that joints keep their speed */
    float frame_seconds;        /* how much earlier, or later if negative; 0 needs no gap_before */
    float fade_seconds;
} lmb_inertia_desc;

/* Adds what is left of the gap, `seconds` after the cut. */
LMB_API bool lmb_pose_inertialize(lmb_pose *pose, const lmb_inertia_desc *desc, float seconds);

#ifdef __cplusplus
}
#endif
#endif

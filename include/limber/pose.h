/* From clips to matrices: sample, blend, and walk the hierarchy.
 *
 * Only lmb_pose_create() allocates. A call that returns false was given NULL, or a pose or clip of
 * another skeleton, and has changed nothing. Models with the same joint names, hierarchy and
 * number of morphs have the same skeleton, so clips can live in files of their own. */
#ifndef LIMBER_POSE_H
#define LIMBER_POSE_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each joint's transform relative to its parent, and each morph's weight. */
typedef struct lmb_pose lmb_pose;

/* Makes a pose, at rest. The model must outlive it. Returns NULL on failure. */
LMB_API lmb_pose *lmb_pose_create(const lmb_model *model, const lmb_allocator *allocator,
                                  lmb_error *error);

/* Frees a pose. NULL is allowed. */
LMB_API void lmb_pose_destroy(lmb_pose *pose);

/* Puts a pose back at rest. */
LMB_API void lmb_pose_reset(lmb_pose *pose);

LMB_API bool lmb_pose_copy(lmb_pose *pose, const lmb_pose *from);

/* A joint out of range reads as the identity, and cannot be set. */
LMB_API lmb_transform lmb_pose_joint(const lmb_pose *pose, int joint);
LMB_API bool lmb_pose_set_joint(lmb_pose *pose, int joint, const lmb_transform *transform);

/* One weight for each morph of the model. */
LMB_API const float *lmb_pose_morph_weights(const lmb_pose *pose);
LMB_API bool lmb_pose_set_morph_weight(lmb_pose *pose, int morph, float weight);

/* What a time outside a clip means. */
typedef enum lmb_wrap {
    LMB_WRAP_LOOP,
    LMB_WRAP_CLAMP,    /* play once, and hold the ends */
    LMB_WRAP_PING_PONG /* forwards, then backwards */
} lmb_wrap;

/* Sets the pose to the clip at that time. Any time costs the same; one that is not finite is 0. */
LMB_API bool lmb_pose_sample(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_wrap wrap);

/* Moves the pose towards another: weight 0 leaves it as it is, and 1 makes it the other. */
LMB_API bool lmb_pose_blend(lmb_pose *pose, const lmb_pose *other, float weight);

/* Writes each joint's place in model space: joint_count matrices. Use them for attachments,
 * and for lmb_skin_matrices(). */
LMB_API bool lmb_pose_joint_matrices(const lmb_pose *pose, lmb_matrix *model_from_joint);

/* The same for one joint, at the cost of its ancestors alone. Out of range, it is the identity. */
LMB_API lmb_matrix lmb_pose_joint_matrix(const lmb_pose *pose, int joint);

#ifdef __cplusplus
}
#endif
#endif

/* Characters in parts: clips and meshes from several files on one skeleton.
 *
 * A binding ties the joints and morphs of one model to their namesakes in another. Either may have
 * joints that the other lacks. It never changes, so any number of threads can share one. */
#ifndef LIMBER_BINDING_H
#define LIMBER_BINDING_H

#include "limber/pose.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_binding lmb_binding;

/* `follower` takes its motion from `leader`: a body from a pack of clips, or a coat from a body.
 * Both must outlive the result. Returns NULL on failure, or if the joints of the same names are not
 * the same skeleton, which is a job for limber/retarget.h. */
LMB_API lmb_binding *lmb_binding_create(const lmb_model *follower, const lmb_model *leader,
                                        const lmb_allocator *allocator, lmb_error *error);

/* Frees it, and with it its clips. NULL is allowed. */
LMB_API void lmb_binding_destroy(lmb_binding *binding);

/* As lmb_model_clip() and lmb_model_find_clip() of the leader, but clips of the follower, good
 * wherever its own are. What a clip does not animate keeps the follower's rest pose. */
LMB_API const lmb_clip *lmb_binding_clip(const lmb_binding *binding, int index);
LMB_API const lmb_clip *lmb_binding_find_clip(const lmb_binding *binding, const char *name);

/* Puts each of the follower's joints where its namesake is, and copies the morph weights. Joints
 * with no namesake are left to you. False for a pose of another skeleton. */
LMB_API bool lmb_binding_follow(const lmb_binding *binding, lmb_pose *follower,
                                const lmb_pose *leader);

#ifdef __cplusplus
}
#endif
#endif

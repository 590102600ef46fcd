/* Plays the clips of one humanoid on another, so that many bodies can share one library of clips.
 *
 *     lmb_retargeting *moves = lmb_retargeting_create(hero, library, NULL, &error);
 *     lmb_player_play(player, lmb_retargeting_find_clip(moves, "walk"), NULL);
 *
 * Use its clips as you would the body's own: in lmb_pose_sample(), players, blend spaces and root
 * motion. They read the library's keys as they play, and nothing allocates per frame. A retargeting
 * never changes, so any number of threads can share one. */
#ifndef LIMBER_RETARGET_H
#define LIMBER_RETARGET_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_retargeting lmb_retargeting;

/* Both models must be humanoids, and must outlive the result. It plays each clip through once, to
 * keep the body on the ground, so call it at load. Returns NULL on failure. */
LMB_API lmb_retargeting *lmb_retargeting_create(const lmb_model *body, const lmb_model *library,
                                                const lmb_allocator *allocator, lmb_error *error);

/* Frees a retargeting and its clips. NULL is allowed. */
LMB_API void lmb_retargeting_destroy(lmb_retargeting *retargeting);

/* The library's clips, fitted to the body. They are found as by lmb_model_clip() and
 * lmb_model_find_clip(). */
LMB_API const lmb_clip *lmb_retargeting_clip(const lmb_retargeting *retargeting, int index);
LMB_API const lmb_clip *lmb_retargeting_find_clip(const lmb_retargeting *retargeting,
                                                  const char *name);

#ifdef __cplusplus
}
#endif
#endif

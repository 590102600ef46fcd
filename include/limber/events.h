/* What the artist marked on a clip: whether it loops, and its named events, such as footsteps.
 * A recipe or a glTF file's extras give them, and a .limber file keeps them. */
#ifndef LIMBER_EVENTS_H
#define LIMBER_EVENTS_H

#include "limber/motion.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lmb_looping {
    LMB_LOOPING_UNMARKED,
    LMB_LOOPING_CYCLE, /* its end leads into its start */
    LMB_LOOPING_ONCE   /* a one-shot clip, such as a death */
} lmb_looping;

LMB_API lmb_looping lmb_clip_looping(const lmb_clip *clip);

/* A clip's events in order of time, ready to put in an lmb_motion_desc. Events of the same name
 * have the same id in all of the model's clips. */
LMB_API const lmb_event *lmb_clip_events(const lmb_clip *clip, int *count);

/* The id of the events of that name, or -1. */
LMB_API int lmb_model_find_event(const lmb_model *model, const char *name);

/* The name of an id. Ids count from 0, and one past the last gives NULL. */
LMB_API const char *lmb_model_event_name(const lmb_model *model, int id);

#ifdef __cplusplus
}
#endif
#endif

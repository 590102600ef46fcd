/* A state machine chooses what a layer of a player plays.
 *
 * It never changes, so any number of threads and characters can share one. */
#ifndef LIMBER_MACHINE_H
#define LIMBER_MACHINE_H

#include "limber/player.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A clip, a motion, or with neither, nothing: the layers beneath show. */
typedef struct lmb_state {
    const lmb_clip *clip;
    const lmb_motion *motion;
    lmb_wrap wrap;
    float speed; /* the default is 1 */
} lmb_state;

typedef enum lmb_when {
    LMB_WHEN_ALWAYS,
    LMB_WHEN_ABOVE,     /* the parameter `index` is above `value` */
    LMB_WHEN_BELOW,     /* or below it */
    LMB_WHEN_TRIGGERED, /* the trigger `index` was raised; this machine uses it up */
    LMB_WHEN_ENDED      /* the clip is at its end, or has just come round or turned back */
} lmb_when;

typedef struct lmb_condition {
    lmb_when when;
    int index;
    float value;
} lmb_condition;

/* As `from`. Such a transition leaves its own `to` only on a trigger. */
#define LMB_ANY_STATE (-1)

typedef struct lmb_transition {
    int from, to;
    lmb_condition conditions[3]; /* all must hold */
    float fade_seconds;          /* these three are as in lmb_play_desc */
    lmb_easing easing;
    bool in_step;
} lmb_transition;

typedef struct lmb_machine_desc {
    const lmb_state *states;
    int state_count;
    const lmb_transition *transitions; /* the first that holds is taken */
    int transition_count;
    lmb_allocator allocator;
} lmb_machine_desc;

/* The arrays are copied. The clips and motions must outlive the machine. NULL on failure. */
LMB_API lmb_machine *lmb_machine_create(const lmb_machine_desc *desc, lmb_error *error);

/* Frees a machine. NULL is allowed. */
LMB_API void lmb_machine_destroy(lmb_machine *machine);

#ifdef __cplusplus
}
#endif
#endif

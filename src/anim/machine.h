#ifndef LMB_ANIM_MACHINE_H
#define LMB_ANIM_MACHINE_H

#include "limber/machine.h"
#include "model/skeleton.h"
#include "model/transition.h"

struct lmb_machine {
    const lmb_skeleton *skeleton; /* NULL if no state plays anything */
    int last_parameter;           /* the highest that it or its motions read, or -1 */
    int state_count, transition_count;
    int first_state;
    const lmb_state *states;
    const lmb_transition_record *transitions;
    const lmb_condition_record *conditions;
};

/* What conditions are tested against. */
typedef struct lmb_situation {
    const float *parameters;
    uint32_t triggers;
    double progress; /* through the present cycle, in the direction of play */
    bool has_ended;
    int transition_count; /* only so many of the first may be taken, during some fades */
} lmb_situation;

/* The index of the transition to take, or -1. Its triggers are taken out of the situation. */
int lmb_machine_choose(const lmb_machine *machine, int state, lmb_situation *situation);

/* The next progress at which time alone may start a transition: an exit time, or 1 for the end of
 * the cycle. 0 if nothing waits for a time. */
double lmb_machine_next_mark(const lmb_machine *machine, int state, double progress);

#endif

#ifndef LMB_ANIM_MACHINE_H
#define LMB_ANIM_MACHINE_H

#include "limber/machine.h"
#include "model/skeleton.h"

enum {
    LMB_TRIGGER_COUNT = 32
};

struct lmb_machine {
    const lmb_skeleton *skeleton; /* NULL if no state plays anything */
    int last_parameter;           /* the highest that it or its motions read, or -1 */
    int state_count, transition_count;
    lmb_transition *transitions;
    lmb_state states[];
};

/* What conditions are tested against. */
typedef struct lmb_situation {
    const float *parameters;
    uint32_t triggers;
    bool has_ended;
} lmb_situation;

/* The transition to take, or NULL. Its triggers are taken out of the situation. */
const lmb_transition *lmb_machine_choose(const lmb_machine *machine, int state,
                                         lmb_situation *situation);

/* Whether any transition out of a state waits for its end. */
bool lmb_machine_awaits_end(const lmb_machine *machine, int state);

#endif

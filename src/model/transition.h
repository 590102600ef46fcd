/* A state machine's transitions, as plain data: lmb_machine_create() makes them, and a graph's lie
 * in its model. */
#ifndef LMB_MODEL_TRANSITION_H
#define LMB_MODEL_TRANSITION_H

#include <stdbool.h>
#include <stdint.h>

enum {
    LMB_TRIGGER_COUNT = 32
};

typedef enum lmb_test {
    LMB_TEST_ABOVE, /* the parameter `index` against `value` */
    LMB_TEST_BELOW,
    LMB_TEST_TRIGGERED, /* the trigger `index` */
    LMB_TEST_PAST       /* `value` of the cycle has played; at 1, it has ended or come round */
} lmb_test;

typedef struct lmb_condition_record {
    uint32_t test, index;
    float value;
} lmb_condition_record;

/* Which transitions may start while a transition's fade is under way. */
typedef enum lmb_interruption {
    LMB_INTERRUPTED_BY_ANY,
    LMB_INTERRUPTED_BY_EARLIER, /* those listed before it */
    LMB_INTERRUPTED_BY_NONE
} lmb_interruption;

/* States that follow each other. Those of a nested machine do. */
typedef struct lmb_state_range {
    uint32_t first, end;
} lmb_state_range;

typedef struct lmb_transition_record {
    lmb_state_range from;
    lmb_state_range spared; /* of those; a transition from anywhere does not leave its own target */
    uint32_t to;
    uint32_t first_condition, condition_count;
    float fade_seconds;
    uint32_t easing, in_step, interruption;
    float enter_at; /* the share of its cycle at which the target starts */
} lmb_transition_record;

static inline bool lmb_range_has(lmb_state_range range, int state) {
    return (uint32_t)state >= range.first && (uint32_t)state < range.end;
}

static inline bool lmb_transition_leaves(const lmb_transition_record *transition, int state) {
    return lmb_range_has(transition->from, state) && !lmb_range_has(transition->spared, state);
}

#endif

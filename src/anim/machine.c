#include "anim/machine.h"

#include "anim/motion.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"

enum {
    MOST_CONDITIONS = LMB_COUNT_OF(((lmb_transition *)NULL)->conditions)
};

/* A step that is cut at an exit time may be rounded to just before it. */
static const double NEAR_MARK = 1e-9;

/* ---- Making one. Each of these returns NULL, or what is wrong. ---- */

/* The machine, with its arrays still open to writing. */
typedef struct builder {
    lmb_machine *machine;
    lmb_state *states;
    lmb_transition_record *transitions;
    lmb_condition_record *conditions;
    uint32_t condition_count;
} builder;

static const char *add_state(const builder *build, const lmb_state *state) {
    lmb_machine *machine = build->machine;
    if (state->clip && state->motion) {
        return "has both a clip and a motion";
    }
    if (!isfinite(state->speed)) {
        return "has a speed that is not finite";
    }
    const lmb_clip *clip = state->motion ? state->motion->cycles[0].clip : state->clip;
    if (clip && machine->skeleton && !lmb_skeletons_match(machine->skeleton, clip->skeleton)) {
        return "has another skeleton than those before it";
    }
    machine->skeleton = clip ? clip->skeleton : machine->skeleton;
    if (state->motion) {
        machine->last_parameter =
            lmb_max_int(machine->last_parameter, lmb_motion_last_parameter(state->motion));
    }
    build->states[machine->state_count++] = *state;
    return NULL;
}

static const char *add_condition(builder *build, lmb_condition condition) {
    lmb_condition_record record = {LMB_TEST_PAST, (uint32_t)condition.index, condition.value};
    const char *fault = NULL;
    switch (condition.when) {
    case LMB_WHEN_ALWAYS:
        return NULL;
    case LMB_WHEN_ENDED:
        record.value = 1;
        break;
    case LMB_WHEN_ABOVE:
    case LMB_WHEN_BELOW:
        record.test = condition.when == LMB_WHEN_ABOVE ? LMB_TEST_ABOVE : LMB_TEST_BELOW;
        build->machine->last_parameter =
            lmb_max_int(build->machine->last_parameter, condition.index);
        fault = isnan(condition.value) ? "compares with a value that is not a number"
                : condition.index < 0  ? "tests a negative parameter"
                                       : NULL;
        break;
    case LMB_WHEN_TRIGGERED:
        record.test = LMB_TEST_TRIGGERED;
        fault =
            record.index >= LMB_TRIGGER_COUNT ? "tests a trigger that is not from 0 to 31" : NULL;
        break;
    default:
        return "has an unknown kind of condition";
    }
    build->conditions[build->condition_count++] = record;
    return fault;
}

static const char *add_transition(builder *build, const lmb_transition *transition) {
    lmb_machine *machine = build->machine;
    if (transition->from < LMB_ANY_STATE || transition->from >= machine->state_count ||
        transition->to < 0 || transition->to >= machine->state_count) {
        return "names a state that there is not";
    }
    const uint32_t from = (uint32_t)transition->from;
    lmb_transition_record record = {.from = {from, from + 1},
                                    .to = (uint32_t)transition->to,
                                    .first_condition = build->condition_count,
                                    .fade_seconds = transition->fade_seconds,
                                    .easing = (uint32_t)transition->easing,
                                    .in_step = transition->in_step};
    const char *fault = isfinite(transition->fade_seconds) ? NULL : "has a fade that is not finite";
    bool has_trigger = false;
    for (int i = 0; i < MOST_CONDITIONS && !fault; i++) {
        fault = add_condition(build, transition->conditions[i]);
        has_trigger |= transition->conditions[i].when == LMB_WHEN_TRIGGERED;
    }
    record.condition_count = build->condition_count - record.first_condition;
    if (transition->from == LMB_ANY_STATE) {
        record.from = (lmb_state_range){0, (uint32_t)machine->state_count};
        record.spared = (lmb_state_range){record.to, record.to + !has_trigger};
    }
    build->transitions[machine->transition_count++] = record;
    return fault;
}

static bool fill(lmb_machine *machine, const lmb_machine_desc *desc, lmb_error *error) {
    builder build = {.machine = machine, .states = (lmb_state *)(machine + 1)};
    build.transitions = (lmb_transition_record *)(build.states + desc->state_count);
    build.conditions = (lmb_condition_record *)(build.transitions + desc->transition_count);
    *machine = (lmb_machine){.last_parameter = -1,
                             .states = build.states,
                             .transitions = build.transitions,
                             .conditions = build.conditions};
    for (int i = 0; i < desc->state_count; i++) {
        const char *fault = add_state(&build, &desc->states[i]);
        if (fault) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_machine_create: state %d %s", i, fault);
        }
    }
    for (int i = 0; i < desc->transition_count; i++) {
        const char *fault = add_transition(&build, &desc->transitions[i]);
        if (fault) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_machine_create: transition %d %s", i,
                            fault);
        }
    }
    return true;
}

lmb_machine *lmb_machine_create(const lmb_machine_desc *desc, lmb_error *error) {
    if (!desc || !desc->states || desc->state_count < 1 || desc->transition_count < 0 ||
        (desc->transition_count > 0 && !desc->transitions)) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT,
                      "lmb_machine_create: the states or the transitions are missing");
        return NULL;
    }
    const size_t transition_size =
        sizeof(lmb_transition_record) + MOST_CONDITIONS * sizeof(lmb_condition_record);
    lmb_machine *machine = lmb_allocate(
        &desc->allocator, sizeof *machine + (size_t)desc->state_count * sizeof *desc->states +
                              (size_t)desc->transition_count * transition_size);
    if (!machine) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_machine_create: out of memory");
        return NULL;
    }
    if (!fill(machine, desc, error)) {
        lmb_release(machine);
        return NULL;
    }
    return machine;
}

void lmb_machine_destroy(lmb_machine *machine) {
    lmb_release(machine);
}

/* ---- Running one ---- */

static bool holds(const lmb_condition_record *condition, const lmb_situation *situation) {
    switch (condition->test) {
    case LMB_TEST_ABOVE:
        return situation->parameters[condition->index] > condition->value;
    case LMB_TEST_BELOW:
        return situation->parameters[condition->index] < condition->value;
    case LMB_TEST_TRIGGERED:
        return (situation->triggers >> condition->index & 1) != 0;
    default:
        return situation->has_ended ||
               (condition->value < 1 &&
                situation->progress >= (double)condition->value - NEAR_MARK);
    }
}

int lmb_machine_choose(const lmb_machine *machine, int state, lmb_situation *situation) {
    for (int i = 0; i < situation->transition_count; i++) {
        const lmb_transition_record *transition = &machine->transitions[i];
        const lmb_condition_record *conditions = machine->conditions + transition->first_condition;
        bool is_taken = lmb_transition_leaves(transition, state);
        uint32_t triggers = 0;
        for (uint32_t j = 0; j < transition->condition_count && is_taken; j++) {
            is_taken = holds(&conditions[j], situation);
            triggers |= conditions[j].test == LMB_TEST_TRIGGERED ? 1U << conditions[j].index : 0;
        }
        if (is_taken) {
            situation->triggers &= ~triggers;
            return i;
        }
    }
    return -1;
}

double lmb_machine_next_mark(const lmb_machine *machine, int state, double progress) {
    double next = 0;
    for (int i = 0; i < machine->transition_count; i++) {
        const lmb_transition_record *transition = &machine->transitions[i];
        const lmb_condition_record *conditions = machine->conditions + transition->first_condition;
        for (uint32_t j = 0;
             lmb_transition_leaves(transition, state) && j < transition->condition_count; j++) {
            if (conditions[j].test == LMB_TEST_PAST) {
                const double value = (double)conditions[j].value;
                const double mark = value - NEAR_MARK > progress ? value : 1;
                next = next == 0 || mark < next ? mark : next;
            }
        }
    }
    return next;
}

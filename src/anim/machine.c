#include "anim/machine.h"

#include "anim/motion.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"

/* ---- Making one. Each of these returns NULL, or what is wrong. ---- */

static const char *add_state(lmb_machine *machine, const lmb_state *state) {
    if (state->clip && state->motion) {
        return "has both a clip and a motion";
    }
    if (!isfinite(state->speed)) {
        return "has a speed that is not finite";
    }
    const lmb_clip *clip = state->motion ? state->motion->clips[0].clip : state->clip;
    if (clip && machine->skeleton && !lmb_skeletons_match(machine->skeleton, clip->skeleton)) {
        return "has another skeleton than those before it";
    }
    machine->skeleton = clip ? clip->skeleton : machine->skeleton;
    if (state->motion) {
        machine->last_parameter =
            lmb_max_int(machine->last_parameter, lmb_motion_last_parameter(state->motion));
    }
    machine->states[machine->state_count++] = *state;
    return NULL;
}

static const char *add_condition(lmb_machine *machine, lmb_condition condition) {
    switch (condition.when) {
    case LMB_WHEN_ALWAYS:
    case LMB_WHEN_ENDED:
        return NULL;
    case LMB_WHEN_ABOVE:
    case LMB_WHEN_BELOW:
        machine->last_parameter = lmb_max_int(machine->last_parameter, condition.index);
        if (isnan(condition.value)) {
            return "compares with a value that is not a number";
        }
        return condition.index < 0 ? "tests a negative parameter" : NULL;
    case LMB_WHEN_TRIGGERED:
        return condition.index < 0 || condition.index >= LMB_TRIGGER_COUNT
                   ? "tests a trigger that is not from 0 to 31"
                   : NULL;
    default:
        return "has an unknown kind of condition";
    }
}

static const char *add_transition(lmb_machine *machine, const lmb_transition *transition) {
    if (transition->from < LMB_ANY_STATE || transition->from >= machine->state_count ||
        transition->to < 0 || transition->to >= machine->state_count) {
        return "names a state that there is not";
    }
    const char *fault = isfinite(transition->fade_seconds) ? NULL : "has a fade that is not finite";
    for (int i = 0; i < LMB_COUNT_OF(transition->conditions) && !fault; i++) {
        fault = add_condition(machine, transition->conditions[i]);
    }
    machine->transitions[machine->transition_count++] = *transition;
    return fault;
}

static bool fill(lmb_machine *machine, const lmb_machine_desc *desc, lmb_error *error) {
    *machine =
        (lmb_machine){.last_parameter = -1,
                      .transitions = (lmb_transition *)(machine->states + desc->state_count)};
    for (int i = 0; i < desc->state_count; i++) {
        const char *fault = add_state(machine, &desc->states[i]);
        if (fault) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_machine_create: state %d %s", i, fault);
        }
    }
    for (int i = 0; i < desc->transition_count; i++) {
        const char *fault = add_transition(machine, &desc->transitions[i]);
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
    lmb_machine *machine = lmb_allocate(
        &desc->allocator, sizeof *machine + (size_t)desc->state_count * sizeof *desc->states +
                              (size_t)desc->transition_count * sizeof *desc->transitions);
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

static uint32_t triggers_of(const lmb_transition *transition) {
    uint32_t triggers = 0;
    for (int i = 0; i < LMB_COUNT_OF(transition->conditions); i++) {
        const lmb_condition *condition = &transition->conditions[i];
        triggers |= condition->when == LMB_WHEN_TRIGGERED ? 1U << condition->index : 0;
    }
    return triggers;
}

static bool leaves(const lmb_transition *transition, int state) {
    return transition->from == state || (transition->from == LMB_ANY_STATE &&
                                         (transition->to != state || triggers_of(transition) != 0));
}

static bool holds(const lmb_condition *condition, const lmb_situation *situation) {
    switch (condition->when) {
    case LMB_WHEN_ABOVE:
        return situation->parameters[condition->index] > condition->value;
    case LMB_WHEN_BELOW:
        return situation->parameters[condition->index] < condition->value;
    case LMB_WHEN_TRIGGERED:
        return (situation->triggers >> condition->index & 1) != 0;
    case LMB_WHEN_ENDED:
        return situation->has_ended;
    default:
        return true;
    }
}

const lmb_transition *lmb_machine_choose(const lmb_machine *machine, int state,
                                         lmb_situation *situation) {
    for (int i = 0; i < machine->transition_count; i++) {
        const lmb_transition *transition = &machine->transitions[i];
        bool is_taken = leaves(transition, state);
        for (int j = 0; j < LMB_COUNT_OF(transition->conditions) && is_taken; j++) {
            is_taken = holds(&transition->conditions[j], situation);
        }
        if (is_taken) {
            situation->triggers &= ~triggers_of(transition);
            return transition;
        }
    }
    return NULL;
}

bool lmb_machine_awaits_end(const lmb_machine *machine, int state) {
    for (int i = 0; i < machine->transition_count; i++) {
        const lmb_transition *transition = &machine->transitions[i];
        for (int j = 0; j < LMB_COUNT_OF(transition->conditions); j++) {
            if (transition->conditions[j].when == LMB_WHEN_ENDED && leaves(transition, state)) {
                return true;
            }
        }
    }
    return false;
}

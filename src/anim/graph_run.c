#include "anim/graph_run.h"

#include "anim/ik_two_bone.h"
#include "anim/portable_maths.h"
#include "base/maths.h"

/* A damped value that is this near, and this slow, has arrived. A clip that it leaves behind then
 * has no weight at all. */
static const float SETTLED_GAP = 1e-4F;

/* So that the spring's arithmetic cannot overflow. */
static const float MOST_DAMPED = 1e12F;
static const float SHORTEST_DAMPING = 1e-4F;

static void set_weights(const lmb_graph *graph, const lmb_clock *clock, bool also_constant) {
    for (int i = 0; i < graph->layer_count; i++) {
        const lmb_graph_value weight = graph->data.layers[i].weight;
        if (weight.parameter >= 0 || also_constant) {
            lmb_layer_set_weight(&clock->layers[i], lmb_graph_value_of(weight, clock->damped));
        }
    }
}

void lmb_graph_start(const lmb_graph *graph, lmb_clock *clock) {
    clock->damped = clock->parameters + clock->parameter_count;
    clock->first_range_id = (int)graph->data.header.first_range_id;
    for (uint32_t i = 0; i < graph->data.header.counts.parameters; i++) {
        clock->parameters[i] = clock->damped[i] = graph->data.parameters[i].initial;
    }
    set_weights(graph, clock, true);
}

/* A critically damped spring, solved exactly, so that it is the same at any frame rate. With the
 * gap x, its rate v and w = 2 / damping, x(t) = (x + (v + w x) t) exp(-w t). */
static void damp(float goal, float damping_seconds, float seconds, float *value, float *rate) {
    const double gap = (double)*value - (double)lmb_clamp(goal, -MOST_DAMPED, MOST_DAMPED);
    if (damping_seconds < SHORTEST_DAMPING ||
        (fabs(gap) < (double)SETTLED_GAP && fabsf(*rate) * damping_seconds < SETTLED_GAP)) {
        *value = lmb_clamp(goal, -MOST_DAMPED, MOST_DAMPED);
        *rate = 0;
        return;
    }
    const double stiffness = 2 / (double)damping_seconds;
    const double drift = ((double)*rate + stiffness * gap) * (double)seconds;
    const double decay = lmb_portable_decay(stiffness * (double)seconds);
    *value = (float)((double)*value - gap + (gap + drift) * decay);
    *rate = (float)(((double)*rate - stiffness * drift) * decay);
}

/* Returns those that were raised before this advance, and may still be used. */
static uint32_t wait_triggers(const lmb_graph *graph, const lmb_clock *clock, float seconds) {
    float *waits = lmb_trigger_waits(clock);
    uint32_t waiting = 0;
    for (uint32_t i = 0; i < graph->data.header.counts.triggers; i++) {
        waiting |= waits[i] > 0 ? 1U << i : 0;
        const float left =
            clock->triggers >> i & 1 ? graph->data.triggers[i].wait_seconds : waits[i];
        waits[i] = lmb_max(left - seconds, 0);
    }
    return waiting;
}

void lmb_graph_advance(const lmb_graph *graph, lmb_clock *clock, float seconds) {
    float *rates = lmb_damping_rates(clock);
    for (uint32_t i = 0; i < graph->data.header.counts.parameters; i++) {
        damp(clock->parameters[i], graph->data.parameters[i].damping_seconds, seconds,
             &clock->damped[i], &rates[i]);
    }
    set_weights(graph, clock, false);
    lmb_clock_advance(clock, (double)seconds, wait_triggers(graph, clock, seconds));
}

static lmb_reach reach_of(const lmb_modifier_record *modifier, const lmb_graph_subject *subject) {
    const float *parameters = subject->clock->damped;
    return (lmb_reach){subject->pose,
                       {lmb_graph_value_of(modifier->target[0], parameters),
                        lmb_graph_value_of(modifier->target[1], parameters),
                        lmb_graph_value_of(modifier->target[2], parameters)},
                       lmb_graph_value_of(modifier->weight, parameters)};
}

static void apply_modifier(const lmb_modifier_record *modifier, const lmb_graph_subject *subjects,
                           int count) {
    lmb_reach reaches[LMB_ROW_LANES];
    int reach_count = 0;
    for (int i = 0; i < count; i++) {
        const lmb_reach reach = reach_of(modifier, &subjects[i]);
        if (reach.weight > 0 && modifier->kind == LMB_MODIFIER_AIM) {
            lmb_ik_aim(reach.pose,
                       &(lmb_ik_aim_desc){(int)modifier->joint, reach.target, modifier->direction,
                                          (int)modifier->joint_count, modifier->max_radians},
                       reach.weight);
        } else if (reach.weight > 0) {
            reaches[reach_count++] = reach;
        }
    }
    if (reach_count > 0) {
        const lmb_ik_two_bone_desc limb = {.end = (int)modifier->joint,
                                           .pole = modifier->direction,
                                           .keep_end_rotation = modifier->keeps_rotation != 0};
        lmb_reach_two_bones(&limb, modifier->is_relative != 0, reaches, reach_count);
    }
}

void lmb_graph_modify(const lmb_graph *graph, const lmb_graph_subject *subjects, int count) {
    LMB_ASSERT(count <= LMB_ROW_LANES);
    for (uint32_t i = 0; i < graph->data.header.counts.modifiers; i++) {
        apply_modifier(&graph->data.modifiers[i], subjects, count);
    }
}

#include "scene/graph_controls.h"

#include "anim/graph.h"
#include "base/maths.h"

#define SWITCH_THRESHOLD 0.5F /* what a condition such as "not grounded" compares with */
#define FASTEST 2.0F          /* the speed of a state, at the end of its control */

typedef struct parameter_use {
    uint32_t parameter;
    float least, most;
    bool is_tested_as_switch, is_quantity;
} parameter_use;

static void include(parameter_use *self, float value) {
    if (fabsf(value) <= LMB_MAX_GRAPH_NUMBER) {
        self->least = lmb_min(self->least, value);
        self->most = lmb_max(self->most, value);
    }
}

static void include_quantity(parameter_use *self, float value) {
    include(self, value);
    self->is_quantity = true;
}

static bool is_of(const parameter_use *self, lmb_graph_value value) {
    return value.parameter == (int32_t)self->parameter && value.factor != 0;
}

static void scan_weight(parameter_use *self, lmb_graph_value weight) {
    if (is_of(self, weight)) {
        include(self, 1 / weight.factor);
    }
}

/* Either side of a threshold must be in reach. */
static void scan_conditions(parameter_use *self, const lmb_graph_data *data) {
    for (uint32_t i = 0; i < data->header.counts.conditions; i++) {
        const lmb_condition_record *condition = &data->conditions[i];
        const bool is_above = condition->test == LMB_TEST_ABOVE;
        if (condition->index != self->parameter ||
            !(is_above || condition->test == LMB_TEST_BELOW)) {
            continue;
        }
        if (fabsf(condition->value - SWITCH_THRESHOLD) < 1e-6F) {
            self->is_tested_as_switch = true;
            include(self, 1);
        } else {
            const float beyond_zero = is_above ? 1 : -1;
            include_quantity(self,
                             fabsf(condition->value) > 1e-6F ? 2 * condition->value : beyond_zero);
        }
    }
}

static void scan_states(parameter_use *self, const lmb_graph_data *data) {
    const lmb_state_clip_record *clips = data->clips;
    for (uint32_t i = 0; i < data->header.counts.states; i++) {
        const lmb_state_record *state = &data->states[i];
        for (uint32_t j = 0; state->clip_count > 1 && j < state->clip_count; j++) {
            if (state->x_parameter == self->parameter) {
                include_quantity(self, clips[j].point.x);
            }
            if (state->y_parameter == self->parameter && clips[j].point.y != clips[0].point.y) {
                include_quantity(self, clips[j].point.y);
                include(self, clips[0].point.y);
            }
        }
        if (is_of(self, state->speed)) {
            include_quantity(self, FASTEST / state->speed.factor);
        }
        clips += state->clip_count;
    }
}

/* A target goes a figure's length each way. */
static void scan_modifiers(parameter_use *self, const lmb_graph *graph) {
    const float size = lmb_box_longest_side(lmb_model_describe(graph->model).bounds);
    for (uint32_t i = 0; i < graph->data.header.counts.modifiers; i++) {
        const lmb_modifier_record *modifier = &graph->data.modifiers[i];
        scan_weight(self, modifier->weight);
        for (int axis = 0; axis < 3; axis++) {
            if (is_of(self, modifier->target[axis])) {
                include_quantity(self, -1.5F * size / fabsf(modifier->target[axis].factor));
            }
        }
    }
}

/* Up to the next half of its leading digit's unit: 3.2 gives 3.5, and 71 gives 75. */
static float rounded_up(float value) {
    const float step = powf(10, floorf(log10f(value))) / 2;
    return step * ceilf(value / step - 1e-3F);
}

lmb_graph_control lmb_graph_control_of(const lmb_graph *graph, int parameter) {
    const lmb_graph_data *data = &graph->data;
    const float initial = data->parameters[parameter].initial;
    parameter_use self = {.parameter = (uint32_t)parameter};
    include(&self, initial);
    scan_conditions(&self, data);
    scan_states(&self, data);
    scan_modifiers(&self, graph);
    for (uint32_t i = 0; i < data->header.counts.layers; i++) {
        scan_weight(&self, data->layers[i].weight);
    }
    const float furthest = lmb_max(self.most, -self.least);
    const float most = furthest > 1e-6F ? rounded_up(furthest) : 1;
    return (lmb_graph_control){.initial = initial,
                               .least = self.least < 0 ? -most : 0,
                               .most = most,
                               .is_switch = self.is_tested_as_switch && !self.is_quantity};
}

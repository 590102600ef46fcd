#include "anim/graph.h"

#include "anim/mask.h"
#include "anim/motion.h"
#include "anim/springs.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/table.h"
#include "model/model.h"

#include <string.h>

/* ---- Making one. The records were checked when the model was loaded. ---- */

static const lmb_clip *clip_of(const lmb_graph *graph, uint32_t index) {
    return graph->bound_clips ? &graph->bound_clips[index].clip
                              : lmb_playable_clip(graph->model, index);
}

static lmb_motion *make_motion(const lmb_graph *graph, const lmb_state_record *state,
                               const lmb_state_clip_record *records, uint32_t first_event,
                               const lmb_allocator *allocator, lmb_error *error) {
    lmb_motion_clip clips[LMB_MAX_MOTION_CLIPS];
    for (uint32_t i = 0; i < state->clip_count; i++) {
        clips[i] = (lmb_motion_clip){clip_of(graph, records[i].clip), records[i].point.x,
                                     records[i].point.y, 0};
    }
    lmb_motion *motion = lmb_motion_create(
        &(lmb_motion_desc){clips, (int)state->clip_count, (int)state->x_parameter,
                           (int)state->y_parameter,
                           .allocator = allocator ? *allocator : (lmb_allocator){0},
                           .by_velocity = state->by_velocity != 0},
        error);
    if (!motion) {
        return NULL;
    }
    motion->speed = state->speed;
    motion->root_parts = (int)state->root_parts;
    motion->first_footfall = state->first_footfall;
    motion->events.seconds = lmb_cycle_seconds(clips[0].clip->record);
    motion->events.count = (int)state->event_count;
    motion->events.events = graph->data.events + first_event;
    motion->events.roles = graph->data.event_roles + first_event;
    for (uint32_t i = 0; i < state->event_count; i++) {
        motion->has_ranges |= motion->events.roles[i].kind != LMB_EVENT_MOMENT;
    }
    for (uint32_t i = 0; i < state->clip_count; i++) {
        motion->cycles[i].offset = (double)records[i].offset;
        motion->cycles[i].middle = (double)records[i].middle;
        motion->cycles[i].stride = records[i].stride;
    }
    return motion;
}

static bool make_states(lmb_graph *graph, const lmb_allocator *allocator, lmb_error *error) {
    const lmb_state_clip_record *clips = graph->data.clips;
    uint32_t first_event = 0;
    for (uint32_t i = 0; i < graph->data.header.counts.states; i++) {
        const lmb_state_record *state = &graph->data.states[i];
        if (state->clip_count > 0) {
            graph->motions[i] = make_motion(graph, state, clips, first_event, allocator, error);
            if (!graph->motions[i]) {
                return false;
            }
        }
        graph->states[i] = (lmb_state){NULL, graph->motions[i], (lmb_wrap)state->wrap, 1};
        graph->has_root_motion |= state->root_parts != 0;
        clips += state->clip_count;
        first_event += state->event_count;
    }
    return true;
}

static lmb_mask *make_mask(const lmb_model *model, const lmb_mask_entry_record *records,
                           uint32_t count, const lmb_allocator *allocator, lmb_error *error) {
    lmb_mask *mask = lmb_mask_create(model, NULL, 0, allocator, error);
    for (uint32_t i = 0; mask && i < count; i++) {
        lmb_mask_apply(mask, records[i].joint, records[i].morph, records[i].weight);
    }
    return mask;
}

static bool make_layers(lmb_graph *graph, const lmb_allocator *allocator, lmb_error *error) {
    const lmb_state *states = graph->states;
    const lmb_transition_record *transitions = graph->data.transitions;
    const lmb_mask_entry_record *entries = graph->data.mask_entries;
    for (int i = 0; i < graph->layer_count; i++) {
        const lmb_layer_record *layer = &graph->data.layers[i];
        if (layer->mask_entry_count > 0) {
            graph->masks[i] =
                make_mask(graph->model, entries, layer->mask_entry_count, allocator, error);
            if (!graph->masks[i]) {
                return false;
            }
        }
        graph->machines[i] = (lmb_machine){.last_parameter = graph->parameter_count - 1,
                                           .state_count = (int)layer->state_count,
                                           .transition_count = (int)layer->transition_count,
                                           .first_state = (int)layer->start,
                                           .states = states,
                                           .transitions = transitions,
                                           .conditions = graph->data.conditions};
        graph->layers[i] =
            (lmb_layer_desc){.mask = graph->masks[i],
                             .additive = layer->blend == LMB_LAYER_ADDS,
                             .machine = &graph->machines[i],
                             .in_model_space = layer->blend == LMB_LAYER_OVERRIDES_IN_MODEL_SPACE};
        states += layer->state_count;
        transitions += layer->transition_count;
        entries += layer->mask_entry_count;
    }
    return true;
}

static bool make_springs(lmb_graph *graph, const lmb_allocator *allocator, lmb_error *error) {
    const lmb_spring_records records = lmb_graph_springs(&graph->data);
    if (records.spring_count > 0) {
        graph->springs =
            lmb_springs_from_records(&graph->model->skeleton, &records, allocator, error);
    }
    return graph->springs || records.spring_count == 0;
}

bool lmb_find_graph_to_play(const lmb_model *model, const char *call, lmb_graph_data *data,
                            lmb_error *error) {
    if (!model || model->sections.counts.graph == 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "%s: the model has no graph; `limber convert --graph` adds one", call);
    }
    return lmb_find_graph(&model->sections, data) ||
           lmb_fail(error, LMB_ERROR_UNSUPPORTED, "%s: the model's graph is for a newer limber",
                    call);
}

lmb_graph *lmb_graph_open(const lmb_model *model, const lmb_viewing_clip *bound_clips,
                          const lmb_sections *sections, const lmb_allocator *allocator,
                          lmb_error *error) {
    lmb_graph_data data;
    lmb_find_graph(sections, &data);
    const size_t state_count = data.header.counts.states;
    const size_t size = sizeof(lmb_graph) + state_count * (sizeof(lmb_state) + sizeof(void *));
    lmb_graph *graph = lmb_allocate(allocator, size);
    if (!graph) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_graph_create: out of memory");
        return NULL;
    }
    memset(graph, 0, size);
    graph->model = model;
    graph->bound_clips = bound_clips;
    graph->data = data;
    graph->id = lmb_hash(sections->graph, (size_t)sections->counts.graph, 0);
    graph->layer_count = (int)data.header.counts.layers;
    graph->parameter_count =
        data.header.counts.parameters > 0 ? (int)data.header.counts.parameters : 1;
    graph->motions = (lmb_motion **)(graph->states + state_count);
    if (!make_states(graph, allocator, error) || !make_layers(graph, allocator, error) ||
        !make_springs(graph, allocator, error)) {
        lmb_graph_destroy(graph);
        return NULL;
    }
    return graph;
}

lmb_graph *lmb_graph_create(const lmb_model *model, const lmb_allocator *allocator,
                            lmb_error *error) {
    lmb_graph_data data;
    return lmb_find_graph_to_play(model, __func__, &data, error)
               ? lmb_graph_open(model, NULL, &model->sections, allocator, error)
               : NULL;
}

void lmb_graph_destroy(lmb_graph *graph) {
    for (uint32_t i = 0; graph && i < graph->data.header.counts.states; i++) {
        lmb_motion_destroy(graph->motions[i]);
    }
    for (int i = 0; graph && i < graph->layer_count; i++) {
        lmb_mask_destroy(graph->masks[i]);
    }
    lmb_springs_destroy(graph ? graph->springs : NULL);
    lmb_release(graph ? graph->own_records : NULL);
    lmb_release(graph);
}

/* ---- Names ---- */

const char *lmb_graph_name(const lmb_graph *graph, lmb_graph_list list, int index) {
    if (!graph) {
        return NULL;
    }
    const lmb_graph_data *data = &graph->data;
    const uint32_t at = (uint32_t)index;
    switch (list) {
    case LMB_GRAPH_PARAMETERS:
        return at < data->header.counts.parameters ? data->text + data->parameters[at].name : NULL;
    case LMB_GRAPH_TRIGGERS:
        return at < data->header.counts.triggers ? data->text + data->triggers[at].name : NULL;
    case LMB_GRAPH_LAYERS:
        return at < data->header.counts.layers ? data->text + data->layers[at].name : NULL;
    case LMB_GRAPH_EVENTS:
        return at < data->header.counts.event_names ? data->text + data->event_names[at] : NULL;
    default:
        return NULL;
    }
}

int lmb_graph_find(const lmb_graph *graph, lmb_graph_list list, const char *name) {
    for (int i = 0; name && lmb_graph_name(graph, list, i); i++) {
        if (strcmp(lmb_graph_name(graph, list, i), name) == 0) {
            return i;
        }
    }
    return -1;
}

const char *lmb_graph_state_name(const lmb_graph *graph, int layer, int state) {
    if (!graph || layer < 0 || layer >= graph->layer_count || state < 0 ||
        state >= graph->machines[layer].state_count) {
        return NULL;
    }
    const ptrdiff_t first = graph->machines[layer].states - graph->states;
    return graph->data.text + graph->data.states[first + state].name;
}

int lmb_graph_find_state(const lmb_graph *graph, int layer, const char *name) {
    for (int i = 0; name && lmb_graph_state_name(graph, layer, i); i++) {
        if (strcmp(lmb_graph_state_name(graph, layer, i), name) == 0) {
            return i;
        }
    }
    return -1;
}

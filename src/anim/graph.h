/* A cooked graph, made into the motions, machines and masks that a player's clock runs. */
#ifndef LMB_ANIM_GRAPH_H
#define LMB_ANIM_GRAPH_H

#include "anim/machine.h"
#include "limber/graph.h"
#include "model/graph.h"
#include "model/mirror.h"

struct lmb_graph {
    const lmb_model *model;
    const lmb_viewing_clip *bound_clips; /* in place of the model's own, or NULL */
    void *own_records;                   /* what `data` points into, unless that is the model */
    lmb_graph_data data;
    uint64_t id; /* a hash of all that */
    bool has_root_motion;
    int layer_count;
    int parameter_count; /* at least 1, which a state with one clip reads to no effect */
    lmb_layer_desc layers[LMB_MAX_LAYERS];
    lmb_machine machines[LMB_MAX_LAYERS];
    lmb_mask *masks[LMB_MAX_LAYERS];
    lmb_springs *springs; /* or NULL */
    lmb_motion **motions; /* one for each state, or NULL */
    lmb_state states[];   /* of all layers */
};

/* Fails, in the name of `call`, for NULL or a model with no graph that this limber can play. */
bool lmb_find_graph_to_play(const lmb_model *model, const char *call, lmb_graph_data *data,
                            lmb_error *error);

/* Makes the graph of `sections`, whose records fit the model. */
lmb_graph *lmb_graph_open(const lmb_model *model, const lmb_viewing_clip *bound_clips,
                          const lmb_sections *sections, const lmb_allocator *allocator,
                          lmb_error *error);

#endif

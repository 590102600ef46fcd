/* A cooked graph, made into the motions, machines and masks that a player's clock runs. */
#ifndef LMB_ANIM_GRAPH_H
#define LMB_ANIM_GRAPH_H

#include "anim/machine.h"
#include "limber/graph.h"
#include "model/graph.h"

struct lmb_graph {
    const lmb_model *model;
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

#endif

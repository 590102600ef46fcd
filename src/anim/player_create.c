#include "anim/graph_run.h"
#include "anim/mask.h"
#include "anim/player.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/model.h"

#include <string.h>

enum {
    DEFAULT_PARAMETERS = 8,
    MOST_PARAMETERS = 4096
};

/* Returns NULL, or what is wrong. */
static const char *check_layer(const lmb_layer_desc *layer, const lmb_skeleton *skeleton,
                               int parameter_count) {
    const lmb_machine *machine = layer->machine;
    if (!lmb_mask_fits(layer->mask, skeleton)) {
        return "mask is of another skeleton";
    }
    if (layer->reference && !lmb_skeletons_match(layer->reference->skeleton, skeleton)) {
        return "reference is of another skeleton";
    }
    if (layer->additive && layer->in_model_space) {
        return "clips cannot be both added and blended in model space";
    }
    if (machine && machine->skeleton && !lmb_skeletons_match(machine->skeleton, skeleton)) {
        return "machine is of another skeleton";
    }
    return machine && machine->last_parameter >= parameter_count
               ? "machine reads more parameters than parameter_count"
               : NULL;
}

static bool check_desc(const lmb_model *model, const lmb_player_desc *desc, lmb_error *error) {
    if (!model) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_player_create: the model is NULL");
    }
    if (desc->layer_count < 1 || desc->layer_count > LMB_MAX_LAYERS || desc->parameter_count < 1 ||
        desc->parameter_count > MOST_PARAMETERS) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_player_create: a player has 1 to %d layers and 1 to %d parameters",
                        LMB_MAX_LAYERS, MOST_PARAMETERS);
    }
    if (desc->root_joint_name && lmb_model_find_joint(model, desc->root_joint_name) < 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_player_create: there is no joint \"%s\"",
                        desc->root_joint_name);
    }
    for (int i = 0; desc->layers && i < desc->layer_count; i++) {
        const char *fault = check_layer(&desc->layers[i], &model->skeleton, desc->parameter_count);
        if (fault) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_player_create: layer %d's %s", i,
                            fault);
        }
    }
    return true;
}

static bool has_root_motion(const lmb_player_desc *desc) {
    return desc->root_mode != LMB_ROOT_NONE || (desc->graph && desc->graph->has_root_motion);
}

static int choose_root(const lmb_model *model, const lmb_player_desc *desc) {
    return desc->root_joint_name ? lmb_model_find_joint(model, desc->root_joint_name)
           : desc->graph         ? desc->graph->data.header.root_joint
                                 : -1;
}

/* Where the parts of a player's block start, in bytes. */
typedef struct block_layout {
    size_t parameters, morphs, springs, paths, matrices, pose, gaps, scratch, size;
} block_layout;

static block_layout lay_out_block(const lmb_model *model, const lmb_player_desc *desc) {
    const size_t pose_size = lmb_pose_size(&model->skeleton);
    const size_t layer_count = (size_t)desc->layer_count;
    const size_t morph_bytes = (size_t)model->skeleton.morph_count * sizeof(lmb_held_morph);
    const size_t path_bytes = has_root_motion(desc) ? sizeof(lmb_root_paths) : 0;
    const size_t matrix_bytes =
        desc->matrices ? 0 : (size_t)model->sections.counts.bind_joints * sizeof(lmb_matrix);
    const size_t number_count =
        desc->graph ? lmb_graph_number_count(desc->graph) : (size_t)desc->parameter_count;
    block_layout at = {.parameters = sizeof(lmb_player) + layer_count * sizeof(lmb_layer)};
    at.morphs = at.parameters + number_count * sizeof(float);
    at.springs = at.morphs + morph_bytes;
    at.paths =
        lmb_align_up(at.springs + lmb_player_springs_size(desc->graph), _Alignof(lmb_root_paths));
    at.matrices = lmb_align_up(at.paths + path_bytes, LMB_ALIGNMENT);
    at.pose = lmb_align_up(at.matrices + matrix_bytes, LMB_ALIGNMENT);
    at.gaps = at.pose + pose_size;
    at.scratch = at.gaps + (desc->inertial ? 2 * layer_count * pose_size : 0);
    at.size = at.scratch + (pose_size > LMB_STACK_POSE_BYTES ? LMB_SCRATCH_POSES * pose_size : 0);
    return at;
}

static lmb_player *place_player(uint8_t *block, const block_layout *at, const lmb_model *model,
                                const lmb_player_desc *desc) {
    memset(block, 0, at->matrices);
    lmb_player *player = (lmb_player *)block;
    float *parameters = (float *)(block + at->parameters);
    *player = (lmb_player){.clock = {.layers = player->layers,
                                     .parameters = parameters,
                                     .damped = parameters,
                                     .on_event = desc->on_event,
                                     .context = desc->context,
                                     .layer_count = desc->layer_count,
                                     .parameter_count = desc->parameter_count,
                                     .root_parts = lmb_root_parts(desc->root_mode)},
                           .model = model,
                           .graph = desc->graph,
                           .pose = lmb_pose_place(block + at->pose, &model->skeleton),
                           .matrices = desc->matrices ? desc->matrices
                                                      : (lmb_matrix *)(block + at->matrices),
                           .morphs = (lmb_held_morph *)(block + at->morphs),
                           .own_scratch = at->size > at->scratch ? block + at->scratch : NULL};
    if (lmb_player_springs_size(desc->graph) > 0) {
        player->springs = (lmb_player_springs *)(block + at->springs);
    }
    if (has_root_motion(desc)) {
        player->clock.paths = (lmb_root_paths *)(block + at->paths);
        lmb_root_paths_init(player->clock.paths, model, choose_root(model, desc));
    }
    if (desc->inertial) {
        player->clock.inertial_cut = lmb_player_cut_with_inertia;
        player->gaps = block + at->gaps;
        for (int i = 0; i < 2 * desc->layer_count; i++) {
            lmb_pose_place(lmb_player_gap(player, i / 2, i % 2), &model->skeleton);
        }
    }
    return player;
}

static void start_layers(lmb_player *player, const lmb_layer_desc *descs) {
    for (int i = 0; i < player->clock.layer_count; i++) {
        const lmb_layer_desc desc = descs ? descs[i] : (lmb_layer_desc){0};
        const lmb_op_kind blend = desc.in_model_space ? LMB_OP_BLEND_IN_MODEL_SPACE : LMB_OP_BLEND;
        player->layers[i] = (lmb_layer){.mask = desc.mask,
                                        .reference = desc.reference,
                                        .machine = desc.machine,
                                        .weight = 1,
                                        .speed = 1,
                                        .transition = -1,
                                        .track_count = 1,
                                        .lay = (uint8_t)(desc.additive ? LMB_OP_ADD : blend),
                                        .tracks = {{.fade = 1}}};
    }
    if (player->graph) {
        lmb_graph_start(player->graph, &player->clock);
    }
    for (int i = 0; i < player->clock.layer_count; i++) {
        if (player->layers[i].machine) {
            lmb_clock_enter(&player->clock, player->layers[i].machine->first_state,
                            &(lmb_play_desc){.layer = i});
        }
    }
}

static bool take_from_graph(const lmb_model *model, lmb_player_desc *desc, lmb_error *error) {
    const lmb_graph *graph = desc->graph;
    if (desc->layers || desc->layer_count != 0 || desc->parameter_count != 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_player_create: a graph gives the layers and the parameters itself");
    }
    if (model && !lmb_skeletons_match(&model->skeleton, &graph->model->skeleton)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_player_create: the graph is of another skeleton");
    }
    desc->layers = graph->layers;
    desc->layer_count = graph->layer_count;
    desc->parameter_count = graph->parameter_count;
    desc->inertial |= graph->data.header.is_inertial != 0;
    return true;
}

lmb_player *lmb_player_create(const lmb_model *model, const lmb_player_desc *desc,
                              lmb_error *error) {
    lmb_player_desc full = desc ? *desc : (lmb_player_desc){0};
    if (full.graph && !take_from_graph(model, &full, error)) {
        return NULL;
    }
    full.layer_count = full.layer_count ? full.layer_count : 1;
    full.parameter_count = full.parameter_count ? full.parameter_count : DEFAULT_PARAMETERS;
    if (!check_desc(model, &full, error)) {
        return NULL;
    }
    const block_layout at = lay_out_block(model, &full);
    uint8_t *block = lmb_allocate(&full.allocator, at.size);
    if (!block) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_player_create: out of memory");
        return NULL;
    }
    lmb_player *player = place_player(block, &at, model, &full);
    start_layers(player, full.layers);
    lmb_player_evaluate(player);
    lmb_player_refresh(player);
    if (player->springs) {
        player->springs->state[0] = 0; /* so that they start wherever the game puts it */
    }
    return player;
}

void lmb_player_destroy(lmb_player *player) {
    lmb_release(player);
}

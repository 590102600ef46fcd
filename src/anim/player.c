#include "anim/player.h"

#include "anim/mask.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "model/model.h"

#include <string.h>

enum {
    DEFAULT_PARAMETERS = 8,
    MOST_PARAMETERS = 4096,
    MOST_PREFETCHED_BYTES = 8192
};

/* ---- Making one ---- */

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

/* Where the parts of a player's block start, in bytes. */
typedef struct block_plan {
    size_t parameters, morphs, pose, matrices, gaps, scratch, size;
} block_plan;

static block_plan plan_block(const lmb_model *model, const lmb_player_desc *desc) {
    const size_t pose_size = lmb_pose_size(&model->skeleton);
    const size_t morph_bytes = (size_t)model->skeleton.morph_count * sizeof(lmb_held_morph);
    const size_t matrix_bytes = (size_t)model->sections.counts.bind_joints * sizeof(lmb_matrix);
    block_plan at = {.parameters =
                         sizeof(lmb_player) + (size_t)desc->layer_count * sizeof(lmb_layer)};
    at.morphs = at.parameters + (size_t)desc->parameter_count * sizeof(float);
    at.matrices = lmb_align_up(at.morphs + morph_bytes, LMB_ALIGNMENT);
    at.pose = lmb_align_up(at.matrices + matrix_bytes, LMB_ALIGNMENT);
    at.gaps = at.pose + pose_size;
    at.scratch = at.gaps + (desc->inertial ? 2 * pose_size : 0);
    at.size = at.scratch + (pose_size > LMB_STACK_POSE_BYTES ? LMB_SCRATCH_POSES * pose_size : 0);
    return at;
}

static lmb_root choose_root(const lmb_model *model, const lmb_player_desc *desc) {
    if (desc->root_mode == LMB_ROOT_NONE) {
        return (lmb_root){0, LMB_ROOT_NONE};
    }
    return (lmb_root){desc->root_joint_name ? lmb_model_find_joint(model, desc->root_joint_name)
                                            : lmb_model_find_root(model),
                      desc->root_mode};
}

static lmb_player *place_player(uint8_t *block, const block_plan *at, const lmb_model *model,
                                const lmb_player_desc *desc) {
    const lmb_skeleton *skeleton = &model->skeleton;
    memset(block, 0, at->matrices);
    lmb_player *player = (lmb_player *)block;
    *player = (lmb_player){.model = model,
                           .pose = lmb_pose_place(block + at->pose, skeleton),
                           .matrices = (lmb_matrix *)(block + at->matrices),
                           .parameters = (float *)(block + at->parameters),
                           .morphs = (lmb_held_morph *)(block + at->morphs),
                           .own_scratch = at->size > at->scratch ? block + at->scratch : NULL,
                           .on_event = desc->on_event,
                           .context = desc->context,
                           .root = choose_root(model, desc),
                           .layer_count = desc->layer_count,
                           .parameter_count = desc->parameter_count};
    for (size_t i = 0; desc->inertial && i < 2; i++) {
        player->gaps[i] = lmb_pose_place(block + at->gaps + i * lmb_pose_size(skeleton), skeleton);
    }
    return player;
}

static void start_layers(lmb_player *player, const lmb_layer_desc *descs) {
    lmb_scratch scratch;
    lmb_scratch_init(&scratch, player);
    for (int i = 0; i < player->layer_count; i++) {
        lmb_layer *layer = &player->layers[i];
        *layer = (lmb_layer){.desc = descs ? descs[i] : (lmb_layer_desc){0},
                             .weight = 1,
                             .speed = 1,
                             .track_count = 1,
                             .tracks = {{.fade = 1}}};
        if (layer->desc.machine) {
            lmb_player_start(player, &layer->desc.machine->states[0], &(lmb_play_desc){.layer = i},
                             &scratch);
        }
    }
    lmb_player_show(player, &scratch);
}

lmb_player *lmb_player_create(const lmb_model *model, const lmb_player_desc *desc,
                              lmb_error *error) {
    lmb_player_desc full = desc ? *desc : (lmb_player_desc){0};
    full.layer_count = full.layer_count ? full.layer_count : 1;
    full.parameter_count = full.parameter_count ? full.parameter_count : DEFAULT_PARAMETERS;
    if (!check_desc(model, &full, error)) {
        return NULL;
    }
    const block_plan at = plan_block(model, &full);
    uint8_t *block = lmb_allocate(&full.allocator, at.size);
    if (!block) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_player_create: out of memory");
        return NULL;
    }
    lmb_player *player = place_player(block, &at, model, &full);
    start_layers(player, full.layers);
    return player;
}

void lmb_player_destroy(lmb_player *player) {
    lmb_release(player);
}

/* ---- Steering it ---- */

static bool has_layer(const lmb_player *player, int layer) {
    return player && layer >= 0 && layer < player->layer_count;
}

static bool start(lmb_player *player, const lmb_clip *clip, const lmb_motion *motion,
                  const lmb_play_desc *desc) {
    const lmb_play_desc full = desc ? *desc : (lmb_play_desc){0};
    const lmb_clip *first = motion ? motion->clips[0].clip : clip;
    if (!has_layer(player, full.layer) || player->is_updating || !isfinite(full.fade_seconds) ||
        !isfinite(full.speed) || !isfinite(full.start_seconds) ||
        (first && !lmb_skeletons_match(first->skeleton, &player->model->skeleton)) ||
        (motion && lmb_motion_last_parameter(motion) >= player->parameter_count)) {
        return false;
    }
    lmb_scratch scratch;
    lmb_scratch_init(&scratch, player);
    lmb_player_start(player, &(lmb_state){clip, motion, full.wrap, full.speed}, &full, &scratch);
    return true;
}

bool lmb_player_play(lmb_player *player, const lmb_clip *clip, const lmb_play_desc *desc) {
    return clip && start(player, clip, NULL, desc);
}

bool lmb_player_play_motion(lmb_player *player, const lmb_motion *motion,
                            const lmb_play_desc *desc) {
    return motion && start(player, NULL, motion, desc);
}

bool lmb_player_stop(lmb_player *player, const lmb_play_desc *desc) {
    return start(player, NULL, NULL, desc);
}

bool lmb_player_set_speed(lmb_player *player, int layer, float speed) {
    if (!has_layer(player, layer) || !isfinite(speed)) {
        return false;
    }
    player->layers[layer].speed = speed;
    return true;
}

bool lmb_player_set_weight(lmb_player *player, int layer, float weight) {
    if (!has_layer(player, layer) || !isfinite(weight)) {
        return false;
    }
    lmb_layer *chosen = &player->layers[layer];
    chosen->weight = chosen->desc.additive ? weight : lmb_clamp(weight, 0, 1);
    return true;
}

bool lmb_player_set_parameter(lmb_player *player, int parameter, float value) {
    if (!player || parameter < 0 || parameter >= player->parameter_count || !isfinite(value)) {
        return false;
    }
    player->parameters[parameter] = value;
    return true;
}

bool lmb_player_trigger(lmb_player *player, int trigger) {
    if (!player || trigger < 0 || trigger >= LMB_TRIGGER_COUNT) {
        return false;
    }
    player->triggers |= 1U << trigger;
    return true;
}

bool lmb_player_set_morph(lmb_player *player, int morph, float weight, float share) {
    if (!player || morph < 0 || morph >= player->model->skeleton.morph_count || !isfinite(weight) ||
        !isfinite(share)) {
        return false;
    }
    player->morphs[morph] = (lmb_held_morph){weight, lmb_clamp(share, 0, 1)};
    player->holds_morphs = true;
    return true;
}

bool lmb_player_seek(lmb_player *player, int layer, float seconds) {
    if (!has_layer(player, layer) || player->is_updating || !isfinite(seconds)) {
        return false;
    }
    lmb_track *track = lmb_newest_track(&player->layers[layer]);
    track->phase = lmb_phase_at(track, seconds);
    return true;
}

lmb_layer_info lmb_player_layer(const lmb_player *player, int layer) {
    if (!has_layer(player, layer)) {
        return (lmb_layer_info){.state = -1};
    }
    const lmb_layer *chosen = &player->layers[layer];
    const lmb_track *track = &chosen->tracks[chosen->track_count - 1];
    const double length = track->clip ? (double)track->clip->record->seconds : 0;
    const bool has_gap = player->gap_seconds < player->gap_fade_seconds;
    return (lmb_layer_info){.clip = track->clip,
                            .motion = track->motion,
                            .state = chosen->desc.machine ? chosen->state : -1,
                            .seconds = (float)(lmb_phase_in_clip(track->phase) * length),
                            .fade = has_gap && player->gap_layer == layer
                                        ? player->gap_seconds / player->gap_fade_seconds
                                        : track->fade,
                            .finished = lmb_is_finished(chosen, track)};
}

/* ---- Each frame ---- */

/* In a crowd a player is seldom in the cache. Its memory comes sooner if asked for all at once. */
static void prefetch(const void *memory, size_t size) {
#ifdef __GNUC__
    for (size_t at = 0; at < size && at < MOST_PREFETCHED_BYTES; at += LMB_ALIGNMENT) {
        __builtin_prefetch((const uint8_t *)memory + at, 1);
    }
#else
    (void)memory;
    (void)size;
#endif
}

bool lmb_player_update(lmb_player *player, float seconds) {
    if (!player || player->is_updating) {
        return false;
    }
    prefetch(player->layers, (size_t)player->layer_count * sizeof(lmb_layer));
    prefetch(player->pose, lmb_pose_size(&player->model->skeleton));
    prefetch(player->matrices,
             (size_t)player->model->sections.counts.bind_joints * sizeof(lmb_matrix));
    lmb_scratch scratch;
    lmb_scratch_init(&scratch, player);
    player->is_updating = true;
    lmb_player_advance(player, seconds > 0 && isfinite(seconds) ? (double)seconds : 0, &scratch);
    player->is_updating = false;
    lmb_player_show(player, &scratch);
    return true;
}

typedef struct update_task {
    lmb_player *const *players;
    float seconds;
} update_task;

static void update_range(void *task, int first, int end) {
    const update_task *update = task;
    for (int i = first; i < end; i++) {
        if (i + 1 < end && update->players[i + 1]) {
            prefetch(update->players[i + 1], sizeof(lmb_player) + sizeof(lmb_layer));
        }
        lmb_player_update(update->players[i], update->seconds);
    }
}

void lmb_player_update_many(lmb_player *const *players, int count, float seconds,
                            const lmb_parallel *parallel) {
    if (players) {
        lmb_run_parallel(parallel, update_range, &(update_task){players, seconds}, count);
    }
}

const lmb_matrix *lmb_player_matrices(const lmb_player *player) {
    return player ? player->matrices : NULL;
}

lmb_pose *lmb_player_pose(lmb_player *player) {
    return player ? player->pose : NULL;
}

lmb_movement lmb_player_movement(const lmb_player *player) {
    return player ? player->movement : (lmb_movement){0};
}

/* From a player's state to its pose and matrices. */
#include "anim/player.h"
#include "anim/root_motion.h"
#include "base/maths.h"
#include "model/model.h"

/* What each scratch pose is for. */
enum {
    SAMPLE,
    LAYER,
    REFERENCE,
    AT_CUT,
    AFTER_CUT
};

/* How far inertialisation looks ahead, to learn how fast the joints are moving. */
static const float GLIMPSE_SECONDS = 1.0F / 240;

void lmb_scratch_init(lmb_scratch *scratch, const lmb_player *player) {
    const lmb_skeleton *skeleton = &player->model->skeleton;
    uint8_t *memory = player->own_scratch ? player->own_scratch : scratch->stack;
    for (size_t i = 0; i < LMB_SCRATCH_POSES; i++) {
        scratch->poses[i] = (lmb_pose *)(memory + i * lmb_pose_size(skeleton));
        scratch->poses[i]->skeleton = skeleton;
    }
}

/* A weighted mean of poses, made one at a time. */
typedef struct mixer {
    const lmb_player *player;
    const lmb_scratch *scratch;
    float seconds_ahead;
    lmb_pose *mean;
    float weight; /* of all that is in it */
} mixer;

/* It is held in place as the clips are, or they would differ from it by where it stands. */
static const lmb_pose *reference_for(const mixer *mixing, const lmb_layer *layer,
                                     const lmb_clip *clip) {
    const lmb_root root = mixing->player->root;
    lmb_pose *held = mixing->scratch->poses[REFERENCE];
    if (!layer->desc.reference) {
        lmb_pose_sample_in_place(held, clip, 0, LMB_WRAP_CLAMP, root);
        return held;
    }
    if (root.mode == LMB_ROOT_NONE) {
        return layer->desc.reference;
    }
    lmb_pose_copy(held, layer->desc.reference);
    lmb_pose_hold_in_place(held, root);
    return held;
}

static void mix_in_clip(mixer *mixing, const lmb_layer *layer, const lmb_clip *clip, double phase,
                        float weight) {
    const lmb_root root = mixing->player->root;
    lmb_pose *sample = mixing->weight > 0 ? mixing->scratch->poses[SAMPLE] : mixing->mean;
    lmb_pose_sample_in_place(sample, clip, (float)(phase * (double)clip->record->seconds),
                             LMB_WRAP_CLAMP, root);
    if (layer->desc.additive) {
        lmb_pose_subtract(sample, reference_for(mixing, layer, clip));
    }
    mixing->weight += weight;
    if (sample != mixing->mean) {
        lmb_pose_blend(mixing->mean, sample, weight / mixing->weight);
    }
}

static void mix_in_track(mixer *mixing, const lmb_layer *layer, const lmb_track *track,
                         float share) {
    lmb_mix mix;
    lmb_mix_track(&mix, mixing->player, layer, track);
    const lmb_span here = {track->phase, track->phase, 0, track->wrap};
    for (int i = 0; i < mix.count; i++) {
        const float weight = share * mix.weights[i];
        if (weight > 0) {
            lmb_phase phase = lmb_span_in_clip(&here, &mix.clips[i]).to;
            if (mixing->seconds_ahead > 0) {
                /* Not across a seam, where a clip that does not loop well would seem to race. */
                const double cycles = mix.cycles_per_second * (double)mixing->seconds_ahead;
                phase = lmb_span_from(phase, cycles, LMB_WRAP_CLAMP).to;
            }
            mix_in_clip(mixing, layer, mix.clips[i].clip, lmb_phase_in_clip(phase), weight);
        }
    }
}

/* Whether nothing shows through a layer. */
static bool is_opaque(const lmb_layer *layer) {
    bool is_full = layer->weight == 1 && !layer->desc.mask && !layer->desc.additive;
    for (int i = 0; i < layer->track_count; i++) {
        is_full &= layer->tracks[i].clip != NULL;
    }
    return is_full;
}

static void apply_layer(mixer *mixing, const lmb_layer *layer, bool covers_all, lmb_pose *pose) {
    float shares[LMB_MAX_TRACKS];
    lmb_share_tracks(layer, 0, shares);
    mixing->weight = 0;
    mixing->mean = covers_all ? pose : mixing->scratch->poses[LAYER];
    for (int i = 0; i < layer->track_count && layer->weight != 0; i++) {
        const lmb_track *track = &layer->tracks[i];
        if (track->motion || mixing->seconds_ahead > 0) {
            mix_in_track(mixing, layer, track, shares[i]);
        } else if (track->clip && shares[i] > 0) {
            mix_in_clip(mixing, layer, track->clip, lmb_phase_in_clip(track->phase), shares[i]);
        }
    }
    if (covers_all || mixing->weight == 0) {
        return;
    }
    if (layer->desc.additive) {
        lmb_pose_add(pose, mixing->mean, mixing->weight * layer->weight, layer->desc.mask);
    } else {
        lmb_pose_blend_masked(pose, mixing->mean, mixing->weight * layer->weight, layer->desc.mask);
    }
}

static void apply_layers(const lmb_player *player, float seconds_ahead, const lmb_scratch *scratch,
                         lmb_pose *pose) {
    int opaque = player->layer_count - 1;
    while (opaque >= 0 && !is_opaque(&player->layers[opaque])) {
        opaque--;
    }
    if (opaque < 0) {
        lmb_pose_reset(pose);
    }
    mixer mixing = {.player = player, .scratch = scratch, .seconds_ahead = seconds_ahead};
    for (int i = lmb_max_int(opaque, 0); i < player->layer_count; i++) {
        apply_layer(&mixing, &player->layers[i], i == opaque, pose);
    }
}

/* ---- Inertialisation ---- */

static void apply_gap(const lmb_player *player, float seconds_ahead, lmb_pose *pose) {
    if (player->gap_seconds < player->gap_fade_seconds) {
        const lmb_inertia_desc inertia = {player->gaps[0], player->gaps[1], -GLIMPSE_SECONDS,
                                          player->gap_fade_seconds};
        lmb_pose_inertialize(pose, &inertia, player->gap_seconds + seconds_ahead);
    }
}

void lmb_player_cut_with_inertia(lmb_player *player, lmb_track *track, const lmb_track *next,
                                 float fade_seconds, const lmb_scratch *scratch) {
    lmb_pose *const *poses = &scratch->poses[AT_CUT];
    for (int i = 0; i < 2; i++) {
        apply_layers(player, (float)i * GLIMPSE_SECONDS, scratch, poses[i]);
        apply_gap(player, (float)i * GLIMPSE_SECONDS, poses[i]);
    }
    *track = *next;
    for (int i = 0; i < 2; i++) {
        lmb_pose_copy(player->gaps[i], poses[i]);
        apply_layers(player, (float)i * GLIMPSE_SECONDS, scratch, poses[i]);
        lmb_pose_subtract(player->gaps[i], poses[i]);
    }
    player->gap_seconds = 0;
    player->gap_fade_seconds = fade_seconds;
}

/* ---- Matrices ---- */

static void hold_morphs(const lmb_player *player, lmb_pose *pose) {
    const float *weights = lmb_pose_morph_weights(pose);
    for (int i = 0; i < pose->skeleton->morph_count; i++) {
        const lmb_held_morph held = player->morphs[i];
        if (held.share > 0) {
            lmb_pose_set_morph_weight(pose, i,
                                      weights[i] * (1 - held.share) + held.weight * held.share);
        }
    }
}

/* They take the place of the first two scratch poses, which are then no longer poses. */
static const lmb_matrix *joint_matrices(const lmb_pose *pose, const lmb_scratch *scratch) {
    lmb_matrix *model_from_joint = (lmb_matrix *)scratch->poses[SAMPLE];
    lmb_pose_joint_matrices(pose, model_from_joint);
    return model_from_joint;
}

void lmb_player_show(lmb_player *player, const lmb_scratch *scratch) {
    lmb_pose *pose = player->pose;
    apply_layers(player, 0, scratch, pose);
    apply_gap(player, 0, pose);
    if (player->holds_morphs) {
        hold_morphs(player, pose);
    }
    lmb_skin_matrices(player->model, joint_matrices(pose, scratch), player->matrices);
}

/* These two make the scratch poses again when they are done. An event handler can call them, and
 * on a large rig the update around it is using the same memory. */

void lmb_player_refresh(lmb_player *player) {
    if (player) {
        lmb_scratch scratch;
        lmb_scratch_init(&scratch, player);
        lmb_skin_matrices(player->model, joint_matrices(player->pose, &scratch), player->matrices);
        lmb_scratch_init(&scratch, player);
    }
}

lmb_box lmb_player_bounds(lmb_player *player) {
    if (!player) {
        return LMB_BOX_EMPTY;
    }
    lmb_scratch scratch;
    lmb_scratch_init(&scratch, player);
    const lmb_box bounds = lmb_skin_bounds(player->model, joint_matrices(player->pose, &scratch));
    lmb_scratch_init(&scratch, player);
    return bounds;
}

/* Records the functions that animate the mannequin, frame by frame. */
#include "source/mannequin/clips.h"

#include "source/mannequin/actions.h"
#include "source/mannequin/cycles.h"
#include "source/mannequin/gait_changes.h"

#include <string.h>

typedef struct clip_plan {
    const char *name;
    int frames;
    lmb_figure_controls (*cycle)(float phase); /* or NULL, for a clip that plays once */
    lmb_figure_controls (*action)(float seconds);
} clip_plan;

/* Adds a curve, unless it stays at rest. One that stays anywhere else keeps a single key. */
static bool add_track(lmb_source *source, int joint, lmb_curve curve, const void *rest) {
    const size_t size = (size_t)lmb_channel_width(curve.channel) * sizeof(float);
    const void *second = lmb_curve_key(&curve, 1);
    if (memcmp((const void *)curve.values, second, size * (size_t)(curve.key_count - 1)) == 0) {
        curve.key_count = 1;
    }
    return (curve.key_count == 1 && memcmp(second, rest, size) == 0) ||
           lmb_source_add_track(source, &source->clips[source->clip_count - 1], joint, curve);
}

static bool record(lmb_source *source, const clip_plan *plan) {
    const int keys = plan->frames + 1;
    float *times = LMB_NEW(&source->arena, float, keys);
    lmb_vec3 *hips = LMB_NEW(&source->arena, lmb_vec3, keys);
    lmb_quat *rotations = LMB_NEW(&source->arena, lmb_quat, JOINT_COUNT * keys);
    lmb_source_clip *clip = lmb_source_add_clip(source, plan->name);
    if (!times || !hips || !rotations || !clip) {
        return false;
    }
    clip->seconds = (float)plan->frames / LMB_FIGURE_FRAME_RATE;
    clip->frame_rate = LMB_FIGURE_FRAME_RATE;
    clip->looping = plan->cycle ? LMB_LOOPING_UNMARKED : LMB_LOOPING_ONCE;
    for (int key = 0; key < keys; key++) {
        times[key] = (float)key / LMB_FIGURE_FRAME_RATE;
        const lmb_figure_controls controls =
            plan->cycle ? plan->cycle((float)(key % plan->frames) / (float)plan->frames)
                        : plan->action(times[key]);
        const lmb_figure_pose pose = lmb_figure_pose_from(&controls);
        hips[key] = pose.hips;
        for (int joint = 0; joint < JOINT_COUNT; joint++) {
            rotations[joint * keys + key] = pose.rotations[joint];
        }
    }
    lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, keys, times,
                       (const float *)hips};
    bool added = add_track(source, HIPS, curve, &source->joints[HIPS].rest.translation);
    curve.channel = LMB_CHANNEL_ROTATION;
    for (int joint = 0; added && joint < JOINT_COUNT; joint++) {
        curve.values = (const float *)&rotations[joint * keys];
        added = add_track(source, joint, curve, &source->joints[joint].rest.rotation);
    }
    return added;
}

static bool record_all(lmb_source *source, const clip_plan *plans, int count, bool are_fallbacks) {
    for (int i = 0; i < count; i++) {
        if (!record(source, &plans[i])) {
            return false;
        }
        source->clips[source->clip_count - 1].is_fallback = are_fallbacks;
    }
    return true;
}

bool lmb_mannequin_add_clips(lmb_source *source) {
    static const clip_plan plans[] = {
        {"idle", 120, lmb_figure_idle, NULL},
        {"walk", LMB_WALK_FRAMES, lmb_figure_walk, NULL},
        {"run", LMB_RUN_FRAMES, lmb_figure_run, NULL},
        {"wave", 60, lmb_figure_wave, NULL},
    };
    return record_all(source, plans, LMB_COUNT_OF(plans), false);
}

/* Programs count on the clips of files to follow the first four, so any later ones are fallbacks.
 */
bool lmb_mannequin_add_game_clips(lmb_source *source) {
    static const clip_plan plans[] = {
        {"back", 28, lmb_figure_back, NULL},     {"strafe", 22, lmb_figure_strafe, NULL},
        {"aim", 24, lmb_figure_aim, NULL},       {"start", 24, NULL, lmb_figure_start},
        {"stop", 24, NULL, lmb_figure_stop},     {"turn", 30, NULL, lmb_figure_turn},
        {"jump", 42, NULL, lmb_figure_jump},     {"leap", 39, NULL, lmb_figure_leap},
        {"attack", 36, NULL, lmb_figure_attack}, {"block", 36, NULL, lmb_figure_block},
        {"hit", 27, NULL, lmb_figure_hit},       {"fall", 51, NULL, lmb_figure_fall},
        {"reach", 60, NULL, lmb_figure_reach},
    };
    return record_all(source, plans, LMB_COUNT_OF(plans), true);
}

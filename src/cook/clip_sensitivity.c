#include "cook/clip_sensitivity.h"

#include "base/maths.h"
#include "source/edit/measure.h"

static const float BARE_SHELL_PER_HEIGHT = LMB_BARE_JOINT_METRES / LMB_USUAL_HEIGHT;

/* The largest that each gets during the clip. */
typedef struct extremes {
    float offset;      /* from its parent, in the parent's space */
    float scale;       /* its own */
    float model_scale; /* with its ancestors' */
    float reach;       /* of its skin and its descendants', in its own space */
    int depth, height; /* in joints, above and below it */
} extremes;

static void take_in_track(const lmb_source_track *track, extremes *joint) {
    const bool is_scale = track->curve.channel == LMB_CHANNEL_SCALE;
    float most = 0;
    for (int i = 0; i < track->curve.key_count; i++) {
        const float *key = lmb_curve_key(&track->curve, i);
        const lmb_vec3 v = {key[0], key[1], key[2]};
        most = lmb_max(is_scale ? lmb_largest_scale(v) : lmb_vec3_dot(v, v), most);
    }
    if (is_scale) {
        joint->scale = most;
    } else {
        joint->offset = sqrtf(most);
    }
}

static lmb_vec3 furthest_corner(lmb_box box) {
    return (lmb_vec3){lmb_max(-box.min.x, box.max.x), lmb_max(-box.min.y, box.max.y),
                      lmb_max(-box.min.z, box.max.z)};
}

static void walk_down(lmb_clip_work *work, extremes *all) {
    static const extremes above_roots = {.model_scale = 1, .depth = -1};
    const lmb_cooking *cooking = work->cooking;
    work->morph_growth = 0;
    for (int i = 0; i < cooking->source->joint_count; i++) {
        const lmb_source_joint *joint = &cooking->source->joints[i];
        const extremes *parent = joint->parent < 0 ? &above_roots : &all[joint->parent];
        extremes *own = &all[i];
        own->depth = parent->depth + 1;
        own->model_scale =
            lmb_max(parent->model_scale * own->scale, LMB_SMALLEST_SCALE * LMB_SMALLEST_SCALE);
        lmb_box shell = cooking->sections.joint_boxes[i];
        if (lmb_box_is_empty(shell)) {
            const float r = BARE_SHELL_PER_HEIGHT * cooking->height / own->model_scale;
            shell = (lmb_box){{-r, -r, -r}, {r, r, r}};
        } else {
            work->morph_growth =
                lmb_max(own->model_scale / cooking->rest_scales[i], work->morph_growth);
        }
        own->reach = lmb_vec3_length(furthest_corner(shell));
        work->joints[i].shell_corner = lmb_vec3_scale(furthest_corner(shell), own->model_scale);
        work->joints[i].bone_length = own->offset * parent->model_scale;
        work->joints[i].shell = shell;
        work->joints[i].sensitivity[LMB_CHANNEL_TRANSLATION] = parent->model_scale;
    }
}

static void walk_up(lmb_clip_work *work, extremes *all) {
    const lmb_source *source = work->cooking->source;
    for (int i = source->joint_count - 1; i >= 0; i--) {
        const extremes *own = &all[i];
        lmb_joint_work *joint = &work->joints[i];
        joint->sensitivity[LMB_CHANNEL_ROTATION] = own->model_scale * own->reach;
        joint->sensitivity[LMB_CHANNEL_SCALE] =
            joint->sensitivity[LMB_CHANNEL_TRANSLATION] * own->reach;
        joint->chain_length = own->depth + 1 + own->height;
        if (source->joints[i].parent >= 0) {
            extremes *parent = &all[source->joints[i].parent];
            parent->reach = lmb_max(own->offset + own->scale * own->reach, parent->reach);
            parent->height = lmb_max_int(own->height + 1, parent->height);
        }
    }
}

bool lmb_find_sensitivities(lmb_clip_work *work) {
    const lmb_source *source = work->cooking->source;
    extremes *all = LMB_NEW(work->arena, extremes, source->joint_count);
    work->joints = LMB_NEW(work->arena, lmb_joint_work, source->joint_count);
    if (!all || !work->joints) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        all[i].offset = lmb_vec3_length(source->joints[i].rest.translation);
        all[i].scale = lmb_largest_scale(source->joints[i].rest.scale);
    }
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        if (track->curve.channel == LMB_CHANNEL_TRANSLATION ||
            track->curve.channel == LMB_CHANNEL_SCALE) {
            take_in_track(track, &all[track->target]);
        }
    }
    walk_down(work, all);
    walk_up(work, all);
    return true;
}

float lmb_sensitivity(const lmb_clip_work *work, lmb_channel channel, int target) {
    if (channel != LMB_CHANNEL_MORPH_WEIGHT) {
        return work->joints[target].sensitivity[channel];
    }
    /* A morph with no mesh here, as in a file of clips, may have one in the model that plays it. */
    const float reach = work->cooking->morph_reaches[target] * work->morph_growth;
    return lmb_max(reach, BARE_SHELL_PER_HEIGHT * work->cooking->height);
}

/* Gives Cal3D the workload as an exporter would. It has no scale, so a uniform one that never
 * changes is folded into the translations and the vertices, and any other skips the case. */
#include "cal3d_bridge.h"
#include "peers.h"

#include "base/maths.h"
#include "source/evaluate.h"

#include <string.h>

static const char HAS_SCALE[] = "it has no scale, which this character needs";

typedef struct crowd {
    cal3d_rig *rig;
    bool seeking;
    float *joint_scales; /* in model space */
    int *bones;          /* for each output */
    float *mesh_scales;  /* for each output: what Cal3D's matrix lacks */
} crowd;

static bool is_scale_of(lmb_vec3 scale, float uniform, float precision) {
    return uniform > 0 &&
           lmb_vec3_distance(scale, (lmb_vec3){uniform, uniform, uniform}) <= precision * uniform;
}

static void release(bench_job *job) {
    cal3d_destroy(((crowd *)job->state)->rig);
}

static crowd *begin(bench_job *job) {
    crowd *state = LMB_NEW(&job->arena, crowd, 1);
    if (state) {
        state->rig = cal3d_create();
        job->state = state;
        job->release = release;
    }
    return state;
}

/* ---- Posing ---- */

static bool run_pose(bench_job *job, int step) {
    const bench_workload *workload = job->workload;
    const crowd *state = job->state;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        float seconds[2];
        for (int clip = 0; clip < 2; clip++) {
            const float length = workload->source_clips[clip]->seconds;
            seconds[clip] =
                length > 0 ? fmodf(bench_time(workload, state->seeking, i, step), length) : 0;
        }
        cal3d_pose(state->rig, i, seconds, BENCH_BLEND_WEIGHT);
    }
    return true;
}

static void collect_pose(bench_job *job) {
    const crowd *state = job->state;
    lmb_matrix *matrix = job->result;
    for (int character = 0; character < BENCH_CHARACTERS; character++) {
        for (int i = 0; i < job->workload->output_count; i++, matrix++) {
            *matrix = cal3d_skinning_matrix(state->rig, character, state->bones[i]);
            for (int at = 0; at < 9; at++) {
                matrix->m[at / 3][at % 3] *= state->mesh_scales[i];
            }
        }
    }
}

static lmb_transform without_scale(const lmb_source *source, const crowd *state, int joint,
                                   lmb_transform local) {
    const int parent = source->joints[joint].parent;
    local.translation =
        lmb_vec3_scale(local.translation, parent < 0 ? 1 : state->joint_scales[parent]);
    return local;
}

static bool add_joints(const lmb_source *source, const crowd *state) {
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        if (!is_scale_of(joint->rest.scale, joint->rest.scale.x, 1e-3F)) {
            return false;
        }
        state->joint_scales[i] =
            joint->rest.scale.x * (joint->parent < 0 ? 1 : state->joint_scales[joint->parent]);
        const lmb_transform rest = without_scale(source, state, i, joint->rest);
        cal3d_add_bone(state->rig, joint->parent, &rest);
    }
    return true;
}

/* A bone has one bind, so each further bind of a joint gets a child bone. Binds come by joint. */
static bool add_binds(const bench_workload *workload, const crowd *state) {
    for (int i = 0; i < workload->output_count; i++) {
        const int joint = workload->outputs[i].joint;
        lmb_transform bind = lmb_transform_from_matrix(&workload->outputs[i].joint_from_mesh);
        if (!is_scale_of(bind.scale, bind.scale.x, 1e-3F)) {
            return false;
        }
        const float joint_scale = joint < 0 ? 1 : state->joint_scales[joint];
        const bool is_taken = joint < 0 || (i > 0 && workload->outputs[i - 1].joint == joint);
        state->bones[i] =
            is_taken ? cal3d_add_bone(state->rig, joint, &LMB_TRANSFORM_IDENTITY) : joint;
        state->mesh_scales[i] = joint_scale * bind.scale.x;
        bind.translation = lmb_vec3_scale(bind.translation, joint_scale);
        cal3d_set_bind(state->rig, state->bones[i], &bind);
    }
    return true;
}

static bool moves_joint(const lmb_source_track *track, int joint) {
    return track->target == joint && track->curve.channel != LMB_CHANNEL_MORPH_WEIGHT;
}

/* The joint's next key after a time, or the clip's end. Cal3D joins keys by straight lines, so any
 * other curve gets many more. */
static float next_key_time(const lmb_source_clip *clip, int joint, float after) {
    float next = clip->seconds;
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        if (!moves_joint(&clip->tracks[i], joint)) {
            continue;
        }
        if (curve->interpolation != LMB_INTERPOLATION_LINEAR && curve->key_count > 1) {
            next = lmb_min(next, after + 1.0F / 120);
        }
        int key = 0;
        while (key < curve->key_count && curve->times[key] <= after) {
            key++;
        }
        next = key < curve->key_count ? lmb_min(next, curve->times[key]) : next;
    }
    return next;
}

static lmb_transform sample_joint(const lmb_source *source, const lmb_source_clip *clip, int joint,
                                  float seconds) {
    lmb_transform local = source->joints[joint].rest;
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        if (moves_joint(&clip->tracks[i], joint)) {
            float value[4];
            lmb_curve_evaluate(curve, seconds, value);
            memcpy(lmb_transform_channel(&local, curve->channel), value,
                   (size_t)lmb_channel_width(curve->channel) * sizeof(float));
        }
    }
    return local;
}

static bool add_track(const bench_workload *workload, const crowd *state, int index, int joint) {
    const lmb_source *source = &workload->source;
    const lmb_source_clip *clip = workload->source_clips[index];
    float seconds = 0;
    for (bool more = true; more; seconds = next_key_time(clip, joint, seconds)) {
        const lmb_transform key =
            without_scale(source, state, joint, sample_joint(source, clip, joint, seconds));
        if (!is_scale_of(key.scale, source->joints[joint].rest.scale.x, 1e-3F)) {
            return false;
        }
        cal3d_add_key(state->rig, index, joint, seconds, &key);
        more = seconds < clip->seconds;
    }
    return true;
}

static bool is_animated(const bench_workload *workload, int joint) {
    for (int index = 0; index < 2; index++) {
        const lmb_source_clip *clip = workload->source_clips[index];
        for (int i = 0; i < clip->track_count; i++) {
            if (moves_joint(&clip->tracks[i], joint)) {
                return true;
            }
        }
    }
    return false;
}

/* Cal3D blends a bone only between the clips that have a track for it, so both get one. */
static bool add_clips(const bench_workload *workload, const crowd *state) {
    for (int joint = 0; joint < workload->info.joint_count; joint++) {
        if (is_animated(workload, joint) &&
            !(add_track(workload, state, 0, joint) && add_track(workload, state, 1, joint))) {
            return false;
        }
    }
    return true;
}

static bool prepare_pose(bench_job *job, bool seeking) {
    const bench_workload *workload = job->workload;
    crowd *state = begin(job);
    if (!state) {
        return false;
    }
    state->seeking = seeking;
    state->joint_scales = LMB_NEW(&job->arena, float, workload->info.joint_count);
    state->bones = LMB_NEW(&job->arena, int, workload->output_count);
    state->mesh_scales = LMB_NEW(&job->arena, float, workload->output_count);
    job->run = run_pose;
    job->collect = collect_pose;
    job->result =
        bench_allocate(job, (size_t)workload->output_count * BENCH_CHARACTERS, sizeof(lmb_matrix));
    if (!state->joint_scales || !state->bones || !state->mesh_scales || !job->result) {
        return false;
    }
    if (!add_joints(&workload->source, state) || !add_binds(workload, state) ||
        !add_clips(workload, state)) {
        return bench_skip(job, HAS_SCALE);
    }
    cal3d_add_characters(state->rig, BENCH_CHARACTERS);
    return true;
}

bool cal3d_prepare_pose(bench_job *job) {
    return prepare_pose(job, false);
}

bool cal3d_prepare_pose_seek(bench_job *job) {
    return prepare_pose(job, true);
}

/* ---- Skinning ---- */

static bool run_skin(bench_job *job, int step) {
    (void)step;
    cal3d_skin(((crowd *)job->state)->rig, job->result);
    return true;
}

static bool add_vertex(const bench_workload *workload, cal3d_rig *rig, const lmb_transform *bones,
                       lmb_influence *influences, int vertex) {
    const int count =
        lmb_model_influences(workload->model, vertex, influences, workload->info.bind_count);
    const float scale = bones[influences[0].bind].scale.x;
    for (int i = 0; i < count; i++) {
        if (!is_scale_of(bones[influences[i].bind].scale, scale, 1e-4F)) {
            return false;
        }
    }
    const float *at = workload->surfaces + 6 * vertex;
    cal3d_add_vertex(rig, lmb_vec3_scale((lmb_vec3){at[0], at[1], at[2]}, scale),
                     (lmb_vec3){at[3], at[4], at[5]}, influences, count);
    return true;
}

/* Each skinning matrix becomes a bone at rest, so that all subjects skin the very same pose. */
bool cal3d_prepare_skin(bench_job *job) {
    const bench_workload *workload = job->workload;
    const crowd *state = begin(job);
    lmb_transform *bones = LMB_NEW(&job->arena, lmb_transform, workload->info.bind_count);
    lmb_influence *influences = LMB_NEW(&job->arena, lmb_influence, workload->info.bind_count);
    job->run = run_skin;
    job->result = bench_allocate(job, (size_t)workload->info.vertex_count, 6 * sizeof(float));
    if (!state || !bones || !influences || !job->result) {
        return false;
    }
    for (int i = 0; i < workload->info.bind_count; i++) {
        bones[i] = lmb_transform_from_matrix(&workload->skinning[i]);
        cal3d_add_bone(state->rig, -1, &bones[i]);
    }
    for (int i = 0; i < workload->info.vertex_count; i++) {
        if (!add_vertex(workload, state->rig, bones, influences, i)) {
            return bench_skip(job, HAS_SCALE);
        }
    }
    cal3d_add_characters(state->rig, 1);
    return true;
}

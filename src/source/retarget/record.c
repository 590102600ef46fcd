/* From poses in standard terms to tracks. */
#include "source/retarget/record.h"

#include "base/limits.h"
#include "source/evaluate.h"
#include "source/retarget/transfer.h"

typedef struct role_keys {
    lmb_quat *rotations; /* NULL if the role is left at rest */
    lmb_vec3 *translations;
    bool is_moved; /* from where its parent would carry it */
} role_keys;

typedef struct recorder {
    const lmb_rig *from, *to;
    int key_count;
    const float *times;
    role_keys keys[LMB_ROLE_COUNT];
    lmb_matrix standard_from_joint[LMB_ROLE_COUNT];
    int *roles; /* for each joint of `to`, the role that drives it, or -1 */
    lmb_transform *given_locals;
    lmb_matrix *given_matrices, *matrices;
} recorder;

/* A multiple of the clip's own rate, so that its frames are among the keys, and at least 30. */
static float choose_rate(const lmb_source_clip *clip) {
    float rate = clip->frame_rate;
    for (int i = 0; clip->frame_rate <= 0 && clip->seconds > 0 && i < clip->track_count; i++) {
        rate = lmb_max(rate, (float)(clip->tracks[i].curve.key_count - 1) / clip->seconds);
    }
    rate = lmb_clamp(rate, 1, 240);
    return rate * ceilf(29.9F / rate);
}

static int count_steps(const lmb_source_clip *clip) {
    return (int)ceilf(clip->seconds * choose_rate(clip) - 0.01F);
}

bool lmb_check_retarget_size(const lmb_source *from, const lmb_source *to) {
    /* Every frame poses every joint of both, and has at most two keys for each role. */
    const int most =
        LMB_MAX_KEYS / lmb_max_int(from->joint_count + to->joint_count, 2 * LMB_ROLE_COUNT);
    int frames = 0;
    for (int i = 0; i < from->clip_count && frames <= most; i++) {
        frames += count_steps(&from->clips[i]) + 1;
    }
    return frames <= most ||
           lmb_source_fail(from, LMB_ERROR_LIMIT,
                           "has more than the limit of %d frames that can be retargeted", most);
}

/* Fingers that the clip lacks keep their own pose. Any other role then turns with its parent. */
static bool is_driven(const recorder *work, int role) {
    return work->to->humanoid.joints[role] >= 0 &&
           (lmb_role_on_left(role) < LMB_ROLE_FINGER || work->from->humanoid.joints[role] >= 0);
}

static bool prepare(recorder *work, lmb_arena *scratch) {
    const int given_count = work->from->survey->source->joint_count;
    const int count = work->to->survey->source->joint_count;
    work->roles = LMB_NEW(scratch, int, count);
    work->matrices = LMB_NEW(scratch, lmb_matrix, count);
    work->given_locals = LMB_NEW(scratch, lmb_transform, given_count);
    work->given_matrices = LMB_NEW(scratch, lmb_matrix, given_count);
    if (!work->roles || !work->matrices || !work->given_locals || !work->given_matrices) {
        return false;
    }
    for (int joint = 0; joint < count; joint++) {
        const int role = lmb_role_of(&work->to->humanoid, joint);
        work->roles[joint] = role >= 0 && is_driven(work, role) ? role : -1;
        if (work->roles[joint] < 0) {
            continue;
        }
        role_keys *keys = &work->keys[role];
        keys->rotations = LMB_NEW(scratch, lmb_quat, work->key_count);
        keys->translations = LMB_NEW(scratch, lmb_vec3, work->key_count);
        if (!keys->rotations || !keys->translations) {
            return false;
        }
        lmb_matrix_invert(&work->to->joint_from_standard[role], &work->standard_from_joint[role]);
    }
    return true;
}

/* The transform, with the joint's own scale, that puts a role where the pose has it. So whatever
 * lies between two roles, and wherever a role hangs in the hierarchy, it ends up in its place. */
static lmb_transform find_local(const recorder *work, const lmb_body_pose *pose, int role,
                                const lmb_matrix *model_from_parent, lmb_vec3 scale) {
    const lmb_quat stage = work->to->model_from_stage;
    const lmb_matrix model_from_standard =
        lmb_matrix_from_transform(&(lmb_transform){lmb_quat_rotate(stage, pose->positions[role]),
                                                   lmb_quat_mul(stage, pose->turns[role]),
                                                   {1, 1, 1}});
    const lmb_matrix unmirror = lmb_matrix_from_transform(&(lmb_transform){
        .rotation = LMB_QUAT_IDENTITY,
        .scale = {copysignf(1, scale.x), copysignf(1, scale.y), copysignf(1, scale.z)}});
    lmb_matrix matrix;
    lmb_matrix_invert(model_from_parent, &matrix);
    matrix = lmb_matrix_mul(&matrix, &model_from_standard);
    matrix = lmb_matrix_mul(&matrix, &work->standard_from_joint[role]);
    matrix = lmb_matrix_mul(&matrix, &unmirror);
    lmb_transform local = lmb_transform_from_matrix(&matrix);
    local.scale = scale;
    return local;
}

static void record_key(recorder *work, const lmb_body_pose *pose, int key) {
    const lmb_source *source = work->to->survey->source;
    for (int joint = 0; joint < source->joint_count; joint++) {
        const int parent = source->joints[joint].parent;
        const lmb_matrix above = parent < 0 ? LMB_MATRIX_IDENTITY : work->matrices[parent];
        const lmb_transform *rest = &source->joints[joint].rest;
        lmb_transform local = *rest;
        if (work->roles[joint] >= 0) {
            role_keys *keys = &work->keys[work->roles[joint]];
            local = find_local(work, pose, work->roles[joint], &above, rest->scale);
            const lmb_quat before = key ? keys->rotations[key - 1] : rest->rotation;
            const lmb_vec3 shift =
                lmb_matrix_direction(&above, lmb_vec3_sub(local.translation, rest->translation));
            keys->rotations[key] =
                lmb_quat_scale(local.rotation, lmb_quat_dot(local.rotation, before) < 0 ? -1 : 1);
            keys->translations[key] = local.translation;
            keys->is_moved |= lmb_vec3_length(shift) > 1e-4F * work->to->leg_length;
        }
        const lmb_matrix matrix = lmb_matrix_from_transform(&local);
        work->matrices[joint] = lmb_matrix_mul(&above, &matrix);
    }
}

static bool add_track(const recorder *work, lmb_source *source, lmb_source_clip *clip, int joint,
                      lmb_channel channel, const void *values) {
    const size_t count = (size_t)work->key_count * (size_t)lmb_channel_width(channel);
    if (!lmb_all_finite(values, count)) {
        return lmb_source_fail(work->from->survey->source, LMB_ERROR_DAMAGED,
                               "clip \"%s\" moves joint \"%s\" out of the range of numbers",
                               clip->name, source->joints[joint].name);
    }
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, work->key_count, work->times,
                             lmb_arena_copy(&source->arena, values, count, sizeof(float))};
    return curve.values && lmb_source_add_track(source, clip, joint, curve);
}

static bool record(recorder *work, const lmb_source_clip *given, lmb_source *source,
                   lmb_source_clip *clip) {
    const lmb_source *giver = work->from->survey->source;
    for (int key = 0; key < work->key_count; key++) {
        lmb_body_pose pose;
        lmb_source_sample(giver, given, work->times[key], work->given_locals, NULL);
        lmb_source_joint_matrices(giver, work->given_locals, work->given_matrices);
        lmb_transfer_pose(work->from, work->given_matrices, work->to, &pose);
        record_key(work, &pose, key);
    }
    bool added = true;
    for (int role = 0; added && role < LMB_ROLE_COUNT; role++) {
        const role_keys *keys = &work->keys[role];
        const int joint = work->to->humanoid.joints[role];
        added = (!keys->rotations ||
                 add_track(work, source, clip, joint, LMB_CHANNEL_ROTATION, keys->rotations)) &&
                (!keys->is_moved ||
                 add_track(work, source, clip, joint, LMB_CHANNEL_TRANSLATION, keys->translations));
    }
    return added;
}

bool lmb_retarget_clip(const lmb_rig *from, const lmb_source_clip *given, const lmb_rig *to,
                       lmb_source *source, lmb_source_clip *clip) {
    const float rate = choose_rate(given);
    const int steps = count_steps(given);
    float *times = LMB_NEW(&source->arena, float, steps + 1);
    if (!times) {
        return false;
    }
    for (int key = 0; key <= steps; key++) {
        times[key] = key == steps ? given->seconds : (float)key / rate;
    }
    clip->seconds = given->seconds;
    clip->frame_rate = rate;

    lmb_arena scratch = lmb_arena_like(&source->arena);
    recorder work = {.from = from, .to = to, .key_count = steps + 1, .times = times};
    const bool recorded = prepare(&work, &scratch) && record(&work, given, source, clip);
    lmb_arena_release(&scratch);
    return recorded;
}

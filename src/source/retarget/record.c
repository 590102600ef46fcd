#include "source/retarget/record.h"

typedef struct joint_keys {
    lmb_quat *rotations; /* NULL if the joint is left at rest */
    lmb_vec3 *translations;
    lmb_vec3 scale; /* of its matrix in model space, at rest */
    bool is_needed; /* it or a descendant is driven */
    bool is_rotated, is_moved;
} joint_keys;

struct lmb_recorder {
    const lmb_rig *rig;
    int key_count;
    joint_keys *joints;
    lmb_matrix *matrices;
};

lmb_recorder *lmb_make_recorder(lmb_arena *scratch, const lmb_rig *rig, const bool *is_driven,
                                int key_count) {
    const lmb_topology *topology = &rig->body->topology;
    const int count = topology->source->joint_count;
    const lmb_recorder made = {rig, key_count, LMB_NEW(scratch, joint_keys, count),
                               LMB_NEW(scratch, lmb_matrix, count)};
    if (!made.joints || !made.matrices) {
        return NULL;
    }
    for (int joint = count - 1; joint >= 0; joint--) {
        joint_keys *keys = &made.joints[joint];
        if (rig->bone_of[joint] >= 0 && is_driven[rig->bone_of[joint]]) {
            *keys = (joint_keys){
                LMB_NEW(scratch, lmb_quat, key_count), LMB_NEW(scratch, lmb_vec3, key_count),
                lmb_transform_from_matrix(&topology->rest[joint]).scale, .is_needed = true};
            if (!keys->rotations || !keys->translations) {
                return NULL;
            }
        }
        const int parent = topology->source->joints[joint].parent;
        if (parent >= 0) {
            made.joints[parent].is_needed |= keys->is_needed;
        }
    }
    return lmb_arena_copy(scratch, &made, 1, sizeof made);
}

/* The transform, with the joint's own scale, that puts a bone where the pose has it. So whatever
 * lies between two bones, and wherever one hangs in the hierarchy, it ends up in its place. */
static lmb_transform find_local(const lmb_recorder *work, int joint, lmb_placement bone,
                                const lmb_matrix *model_from_parent) {
    const lmb_body *body = work->rig->body;
    const lmb_quat stage = body->record.model_from_stage;
    const lmb_vec3 own = body->topology.source->joints[joint].rest.scale;
    const lmb_vec3 unmirror = {copysignf(1, own.x), copysignf(1, own.y), copysignf(1, own.z)};
    bone.position.y += work->rig->ground;
    const lmb_transform placed = {
        lmb_quat_rotate(stage, bone.position),
        lmb_quat_normalize(lmb_quat_mul(lmb_quat_mul(stage, bone.rotation),
                                        lmb_quat_inverse(body->frames[joint]))),
        lmb_vec3_mul(work->joints[joint].scale, unmirror)};
    const lmb_matrix model_from_joint = lmb_matrix_from_transform(&placed);
    lmb_matrix parent_from_model;
    lmb_matrix_invert(model_from_parent, &parent_from_model);
    const lmb_matrix matrix = lmb_matrix_mul(&parent_from_model, &model_from_joint);
    lmb_transform local = lmb_transform_from_matrix(&matrix);
    local.scale = own;
    return local;
}

void lmb_record_key(lmb_recorder *recorder, int key, const lmb_placement *pose) {
    const lmb_rig *rig = recorder->rig;
    const lmb_source *source = rig->body->topology.source;
    const lmb_matrix identity = LMB_MATRIX_IDENTITY;
    for (int joint = 0; joint < source->joint_count; joint++) {
        joint_keys *keys = &recorder->joints[joint];
        if (!keys->is_needed) {
            continue;
        }
        const int parent = source->joints[joint].parent;
        const lmb_matrix *above = parent < 0 ? &identity : &recorder->matrices[parent];
        const lmb_transform *rest = &source->joints[joint].rest;
        lmb_transform local = *rest;
        if (keys->rotations) {
            local = find_local(recorder, joint, pose[rig->bone_of[joint]], above);
            const lmb_quat before = key ? keys->rotations[key - 1] : rest->rotation;
            const lmb_vec3 shift =
                lmb_matrix_direction(above, lmb_vec3_sub(local.translation, rest->translation));
            keys->rotations[key] =
                lmb_quat_scale(local.rotation, lmb_quat_dot(local.rotation, before) < 0 ? -1 : 1);
            keys->translations[key] = local.translation;
            keys->is_rotated =
                keys->is_rotated || !(lmb_quat_angle(local.rotation, rest->rotation) < 2e-5F);
            /* Far from the origin, floats are coarser than a bone is steady. */
            const float noise =
                1e-4F * rig->size + 2e-6F * lmb_vec3_length(lmb_matrix_column(above, 3));
            keys->is_moved |= !(lmb_vec3_length(shift) < noise);
        }
        const lmb_matrix matrix = lmb_matrix_from_transform(&local);
        recorder->matrices[joint] = lmb_matrix_mul(above, &matrix);
    }
}

bool lmb_add_recorded_tracks(const lmb_recorder *recorder, const float *times,
                             const lmb_source *culprit, lmb_source *source, lmb_source_clip *clip) {
    for (int i = 0; i < 2 * source->joint_count; i++) {
        const joint_keys *keys = &recorder->joints[i / 2];
        if (!(i % 2 ? keys->is_moved : keys->is_rotated)) {
            continue;
        }
        const lmb_channel channel = i % 2 ? LMB_CHANNEL_TRANSLATION : LMB_CHANNEL_ROTATION;
        const void *values =
            i % 2 ? (const void *)keys->translations : (const void *)keys->rotations;
        const size_t count = (size_t)recorder->key_count * (size_t)lmb_channel_width(channel);
        if (!lmb_all_finite(values, count)) {
            return lmb_source_fail(culprit, LMB_ERROR_DAMAGED,
                                   "clip \"%s\" moves joint \"%s\" out of the range of numbers",
                                   clip->name, source->joints[i / 2].name);
        }
        const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, recorder->key_count, times,
                                 lmb_arena_copy(&source->arena, values, count, sizeof(float))};
        if (!curve.values || !lmb_source_add_track(source, clip, i / 2, curve)) {
            return false;
        }
    }
    return true;
}

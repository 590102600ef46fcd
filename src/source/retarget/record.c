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
    bool is_even; /* every scale is, so that `composed` will do in place of `matrices` */
    lmb_transform *composed;
    lmb_matrix *matrices;
};

lmb_recorder *lmb_make_recorder(lmb_arena *scratch, const lmb_rig *rig, const bool *is_driven,
                                int key_count) {
    const lmb_topology *topology = &rig->body->topology;
    const int count = topology->source->joint_count;
    lmb_recorder made = {rig,
                         key_count,
                         LMB_NEW(scratch, joint_keys, count),
                         true,
                         LMB_NEW(scratch, lmb_transform, count),
                         LMB_NEW(scratch, lmb_matrix, count)};
    if (!made.joints || !made.composed || !made.matrices) {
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
        made.is_even &=
            !keys->is_needed || lmb_is_even_scale(topology->source->joints[joint].rest.scale);
        const int parent = topology->source->joints[joint].parent;
        if (parent >= 0) {
            made.joints[parent].is_needed |= keys->is_needed;
        }
    }
    return lmb_arena_copy(scratch, &made, 1, sizeof made);
}

/* Where a bone's joint is in model space. */
static lmb_transform place_joint(const lmb_recorder *work, int joint, const lmb_placement *pose) {
    const lmb_body *body = work->rig->body;
    const lmb_quat stage = body->record.model_from_stage;
    lmb_placement bone = pose[work->rig->bone_of[joint]];
    bone.position.y += work->rig->ground;
    const lmb_quat rotation =
        lmb_quat_mul(lmb_quat_mul(stage, bone.rotation), lmb_quat_inverse(body->frames[joint]));
    return (lmb_transform){lmb_quat_rotate(stage, bone.position), lmb_quat_normalize(rotation),
                           work->joints[joint].scale};
}

/* `shift` is how far the joint is from where its parent would carry it. */
static void keep_key(const lmb_recorder *work, int joint, int key, const lmb_transform *local,
                     float shift, lmb_vec3 position) {
    const lmb_transform *rest = &work->rig->body->topology.source->joints[joint].rest;
    joint_keys *keys = &work->joints[joint];
    const lmb_quat before = key ? keys->rotations[key - 1] : rest->rotation;
    keys->rotations[key] =
        lmb_quat_scale(local->rotation, lmb_quat_dot(local->rotation, before) < 0 ? -1 : 1);
    keys->translations[key] = local->translation;
    keys->is_rotated =
        keys->is_rotated || !(lmb_quat_angle(local->rotation, rest->rotation) < 2e-5F);
    /* Far from the origin, floats are coarser than a bone is steady. */
    keys->is_moved |=
        !(shift < 1e-4F * work->rig->size +
                      2e-6F * (fabsf(position.x) + fabsf(position.y) + fabsf(position.z)));
}

/* These two find the transform, with the joint's own scale, that puts a bone where the pose has it.
 * So whatever lies between two bones, and wherever one hangs in the hierarchy, it ends up in its
 * place. */

static void record_even_joint(const lmb_recorder *work, int joint, int key,
                              const lmb_placement *pose) {
    const lmb_source_joint *own = &work->rig->body->topology.source->joints[joint];
    const lmb_transform above =
        own->parent < 0 ? LMB_TRANSFORM_IDENTITY : work->composed[own->parent];
    if (!work->joints[joint].rotations) {
        work->composed[joint] = lmb_compose_even(&above, &own->rest);
        return;
    }
    const lmb_transform placed = work->composed[joint] = place_joint(work, joint, pose);
    const lmb_quat back = lmb_quat_inverse(above.rotation);
    const lmb_vec3 offset =
        lmb_quat_rotate(back, lmb_vec3_sub(placed.translation, above.translation));
    const lmb_transform local = {lmb_vec3_scale(offset, 1 / above.scale.x),
                                 lmb_quat_mul(back, placed.rotation), own->rest.scale};
    keep_key(work, joint, key, &local,
             above.scale.x * lmb_vec3_distance(local.translation, own->rest.translation),
             placed.translation);
}

static void record_any_joint(const lmb_recorder *work, int joint, int key,
                             const lmb_placement *pose) {
    const lmb_source_joint *own = &work->rig->body->topology.source->joints[joint];
    const lmb_matrix above = own->parent < 0 ? LMB_MATRIX_IDENTITY : work->matrices[own->parent];
    lmb_transform local = own->rest;
    if (work->joints[joint].rotations) {
        const lmb_vec3 unmirror = {copysignf(1, local.scale.x), copysignf(1, local.scale.y),
                                   copysignf(1, local.scale.z)};
        lmb_transform placed = place_joint(work, joint, pose);
        placed.scale = lmb_vec3_mul(placed.scale, unmirror);
        const lmb_matrix model_from_joint = lmb_matrix_from_transform(&placed);
        lmb_matrix parent_from_model;
        lmb_matrix_invert(&above, &parent_from_model);
        const lmb_matrix matrix = lmb_matrix_mul(&parent_from_model, &model_from_joint);
        local = lmb_transform_from_matrix(&matrix);
        local.scale = own->rest.scale;
        const lmb_vec3 shift =
            lmb_matrix_direction(&above, lmb_vec3_sub(local.translation, own->rest.translation));
        keep_key(work, joint, key, &local, lmb_vec3_length(shift), placed.translation);
    }
    const lmb_matrix matrix = lmb_matrix_from_transform(&local);
    work->matrices[joint] = lmb_matrix_mul(&above, &matrix);
}

void lmb_record_key(lmb_recorder *recorder, int key, const lmb_placement *pose) {
    for (int joint = 0; joint < recorder->rig->body->topology.source->joint_count; joint++) {
        if (recorder->joints[joint].is_needed) {
            (recorder->is_even ? record_even_joint : record_any_joint)(recorder, joint, key, pose);
        }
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

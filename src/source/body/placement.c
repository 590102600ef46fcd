#include "source/body/placement.h"

#include "source/evaluate.h"

void lmb_place_matrices(const lmb_matrix *model_from_joint, int count, lmb_placement *placements) {
    for (int i = 0; i < count; i++) {
        const lmb_transform transform = lmb_transform_from_matrix(&model_from_joint[i]);
        placements[i] = (lmb_placement){transform.rotation, transform.translation};
    }
}

bool lmb_make_placer(lmb_arena *arena, const lmb_source *source, lmb_placer *placer) {
    *placer = (lmb_placer){source, LMB_NEW(arena, lmb_transform, source->joint_count),
                           LMB_NEW(arena, lmb_transform, source->joint_count),
                           LMB_NEW(arena, lmb_matrix, source->joint_count),
                           LMB_NEW(arena, lmb_placement, source->joint_count)};
    return placer->locals && placer->composed && placer->matrices && placer->placements;
}

static bool place_evenly(const lmb_placer *placer) {
    const lmb_source *source = placer->source;
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        if (!lmb_is_even_scale(placer->locals[i].scale)) {
            return false;
        }
        placer->composed[i] = parent < 0
                                  ? placer->locals[i]
                                  : lmb_compose_even(&placer->composed[parent], &placer->locals[i]);
        placer->placements[i] =
            (lmb_placement){placer->composed[i].rotation, placer->composed[i].translation};
    }
    return true;
}

const lmb_placement *lmb_place_joints(const lmb_placer *placer, const lmb_source_clip *clip,
                                      float seconds) {
    lmb_source_sample(placer->source, clip, seconds, placer->locals, NULL);
    if (!place_evenly(placer)) {
        lmb_source_joint_matrices(placer->source, placer->locals, placer->matrices);
        lmb_place_matrices(placer->matrices, placer->source->joint_count, placer->placements);
    }
    return placer->placements;
}

lmb_quat lmb_rotation_from_axes(lmb_vec3 left, lmb_vec3 up) {
    const lmb_vec3 y = lmb_vec3_normalize(up, LMB_Y_AXIS);
    const lmb_vec3 z = lmb_vec3_normalize(lmb_vec3_cross(left, y), lmb_vec3_perpendicular(y));
    return lmb_quat_from_axes(lmb_vec3_cross(y, z), y, z);
}

lmb_quat lmb_swing_onto(lmb_quat rotation, lmb_vec3 axis, lmb_vec3 direction) {
    const lmb_vec3 now = lmb_quat_rotate(rotation, axis);
    return lmb_quat_mul(lmb_quat_between(now, lmb_vec3_normalize(direction, now)), rotation);
}

float lmb_twist_towards(lmb_quat rotation, lmb_vec3 axis, lmb_vec3 side, lmb_vec3 direction) {
    const lmb_vec3 seen = lmb_quat_rotate(lmb_quat_inverse(rotation), direction);
    return atan2f(lmb_vec3_dot(seen, lmb_vec3_cross(axis, side)), lmb_vec3_dot(seen, side));
}

lmb_vec3 lmb_snap_to_axis(lmb_vec3 v, float degrees) {
    v = lmb_vec3_normalize(v, LMB_Y_AXIS);
    const float most = lmb_max(fabsf(v.x), lmb_max(fabsf(v.y), fabsf(v.z)));
    if (!(most > cosf(lmb_radians(degrees)))) {
        return v;
    }
    return fabsf(v.x) == most   ? (lmb_vec3){copysignf(1, v.x), 0, 0}
           : fabsf(v.y) == most ? (lmb_vec3){0, copysignf(1, v.y), 0}
                                : (lmb_vec3){0, 0, copysignf(1, v.z)};
}

/* The standard pose is an estimate, which is some degrees off. But riggers give opposite joints the
 * same axes, apart from their order and their signs. Where the estimate is near to that, this makes
 * it exactly so, and the mirror then does not depend on the estimate at all. */
#include "source/edit/t_pose.h"

static const float SNAP_DEGREES = 35;

static const lmb_vec3 AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/* The nearest of the 24 rotations of a cube, if it is near. */
static lmb_quat snap_rotation(lmb_quat rotation) {
    lmb_vec3 axes[3];
    for (int i = 0; i < 3; i++) {
        axes[i] = lmb_snap_to_axis(lmb_quat_rotate(rotation, AXES[i]), SNAP_DEGREES);
        if (lmb_max(fabsf(axes[i].x), lmb_max(fabsf(axes[i].y), fabsf(axes[i].z))) < 1) {
            return rotation;
        }
    }
    return lmb_quat_from_axes(axes[0], axes[1], axes[2]);
}

/* On the stage, where the mirror is minus a half turn about X. */
static lmb_quat stage_rotation(const lmb_body *body, int joint, int partner) {
    const lmb_quat own = lmb_quat_inverse(body->frames[joint]);
    if (partner == joint) {
        const lmb_vec3 left = lmb_quat_rotate(body->frames[joint], AXES[0]);
        return lmb_swing_onto(own, lmb_snap_to_axis(left, SNAP_DEGREES), AXES[0]);
    }
    const lmb_quat image =
        lmb_quat_mul((lmb_quat){1, 0, 0, 0}, lmb_quat_inverse(body->frames[partner]));
    return partner > joint
               ? own
               : lmb_quat_mul(image, snap_rotation(lmb_quat_mul(lmb_quat_inverse(image), own)));
}

lmb_matrix *lmb_make_t_pose(const lmb_body *body, const int *partners, lmb_arena *arena) {
    const lmb_topology *topology = &body->topology;
    const lmb_source *source = topology->source;
    lmb_matrix *pose = LMB_NEW(arena, lmb_matrix, source->joint_count);
    const int hips = body->record.roles.joints[LMB_ROLE_HIPS];
    for (int i = 0; pose && i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        lmb_transform world = lmb_transform_from_matrix(&topology->rest[i]);
        if (i == hips || lmb_is_below(topology, i, hips) || partners[i] != i) {
            world.rotation =
                lmb_quat_mul(body->record.model_from_stage, stage_rotation(body, i, partners[i]));
        }
        if (joint->parent >= 0) {
            world.translation = lmb_matrix_point(&pose[joint->parent], joint->rest.translation);
        }
        /* In a file that rests in a frame, the trunk has stepped aside from what it hangs from. */
        if (i == hips || (partners[i] == i && joint->kind == LMB_JOINT_BONE &&
                          lmb_is_below(topology, hips, i))) {
            const lmb_vec3 left = lmb_quat_rotate(body->record.model_from_stage, AXES[0]);
            const lmb_vec3 above = joint->parent < 0 ? (lmb_vec3){0, 0, 0}
                                                     : lmb_matrix_column(&pose[joint->parent], 3);
            const float aside = lmb_vec3_dot(lmb_vec3_sub(world.translation, above), left);
            world.translation = lmb_vec3_sub(world.translation, lmb_vec3_scale(left, aside));
        }
        pose[i] = lmb_matrix_from_transform(&world);
    }
    return pose;
}

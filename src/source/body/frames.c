#include "source/body/frames.h"

lmb_vec3 lmb_mean_span(const lmb_frames *frames, int in, int from, int to) {
    lmb_vec3 sum = LMB_VEC3_ZERO;
    for (int i = 0; i < frames->pose_count; i++) {
        const lmb_role_pose *pose = &frames->poses[i];
        sum = lmb_vec3_add(sum, lmb_direction_in(&pose->roles[in], lmb_role_span(pose, from, to)));
    }
    const float least = 1e-3F * frames->stance->leg_length * (float)frames->pose_count;
    return lmb_vec3_length(sum) > least ? lmb_vec3_normalize(sum, LMB_VEC3_ZERO) : LMB_VEC3_ZERO;
}

lmb_vec3 lmb_mean_bone(const lmb_frames *frames, int in) {
    const lmb_roles *roles = frames->stance->roles;
    const int next = in + 1;
    if (next < LMB_ROLE_COUNT && lmb_has_role(roles, next) && lmb_role_parent(roles, next) == in) {
        return lmb_mean_span(frames, in, in, next);
    }
    const lmb_topology *topology = frames->stance->topology;
    const int joint = roles->joints[in];
    lmb_vec3 sum = LMB_VEC3_ZERO;
    for (int child = topology->joints[joint].first_child; child >= 0;
         child = topology->joints[child].next_sibling) {
        sum = lmb_vec3_add(sum, lmb_vec3_sub(topology->rest_pose[child].position,
                                             topology->rest_pose[joint].position));
    }
    const bool has_length = lmb_vec3_length(sum) > 1e-3F * frames->stance->leg_length;
    return has_length ? lmb_vec3_normalize(lmb_direction_in(&topology->rest_pose[joint], sum),
                                           LMB_VEC3_ZERO)
                      : LMB_VEC3_ZERO;
}

/* Rotations that are near each other can be averaged as vectors, once their signs agree. */
lmb_quat lmb_follow_frame(const lmb_frames *frames, int role, int leader, lmb_vec3 axis,
                          lmb_vec3 bone) {
    lmb_quat sum = {0, 0, 0, 0};
    for (int i = 0; i < frames->pose_count; i++) {
        const lmb_placement *at = frames->poses[i].roles;
        const lmb_quat joint_from_leader =
            lmb_quat_mul(lmb_quat_inverse(at[role].rotation), at[leader].rotation);
        lmb_quat one =
            lmb_swing_onto(lmb_quat_mul(joint_from_leader, frames->of[leader]), axis, bone);
        one = lmb_quat_scale(one, lmb_quat_dot(one, sum) < 0 ? -1 : 1);
        sum = lmb_quat_add(sum, one);
    }
    return lmb_swing_onto(lmb_quat_normalize(sum), axis, bone);
}

lmb_vec3 lmb_snap_if_tidy(const lmb_frames *frames, lmb_vec3 v, float degrees) {
    return lmb_snap_to_axis(v, frames->has_tidy_axes ? degrees : 0);
}

lmb_frames lmb_begin_frames(const lmb_stance *stance) {
    static const int long_bones[] = {LMB_ROLE_THIGH, LMB_ROLE_SHIN, LMB_ROLE_UPPER_ARM};
    lmb_frames frames = {.stance = stance,
                         .poses = stance->is_neutral ? &stance->reference : stance->samples,
                         .pose_count = stance->is_neutral ? 1 : stance->sample_count,
                         .has_tidy_axes = !stance->is_neutral};
    for (int i = 0; i < LMB_COUNT_OF(long_bones); i++) {
        const lmb_vec3 bone = lmb_mean_bone(&frames, long_bones[i]);
        frames.has_tidy_axes &= lmb_vec3_dot(lmb_snap_to_axis(bone, 90), bone) > 0.995F;
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        frames.of[role] = LMB_QUAT_IDENTITY;
    }
    return frames;
}

#include "anim/legs.h"

#include "anim/joints.h"
#include "anim/pose.h"
#include "base/maths.h"
#include "limber/ik.h"

/* Of a leg's length. A knee snaps as its leg comes straight. */
static const float LONGEST_REACH = 0.995F;

static lmb_vec3 position_of(const lmb_pose *pose, int joint) {
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, joint);
    return lmb_matrix_column(&model_from_joint, 3);
}

/* The most that the body can be raised by with the foothold in reach, by Pythagoras. */
static float highest_rise(const lmb_pose *pose, const lmb_foothold *hold) {
    const int knee = lmb_true_parent(pose->skeleton, hold->ankle);
    const int hip = knee >= 0 ? lmb_true_parent(pose->skeleton, knee) : -1;
    if (hip < 0) {
        return FLT_MAX;
    }
    const lmb_vec3 top = position_of(pose, hip);
    const lmb_vec3 middle = position_of(pose, knee);
    const lmb_vec3 end = position_of(pose, hold->ankle);
    const float length = lmb_vec3_distance(top, middle) + lmb_vec3_distance(middle, end);
    const float reach = lmb_max(LONGEST_REACH * length, lmb_vec3_distance(top, end));
    const lmb_vec3 way = lmb_vec3_sub(hold->position, top);
    return way.y + sqrtf(lmb_max(reach * reach - way.x * way.x - way.z * way.z, 0));
}

float lmb_fit_legs(lmb_pose *pose, const lmb_foothold *footholds, int count, float rise,
                   float deepest_dip) {
    const float lowest = rise - deepest_dip;
    for (int i = 0; i < count; i++) {
        rise = lmb_max(lmb_min(rise, highest_rise(pose, &footholds[i])), lowest);
    }
    for (int i = 0; i < count; i++) {
        const lmb_foothold *hold = &footholds[i];
        const lmb_ik_two_bone_desc leg = {
            .end = hold->ankle,
            .target = {hold->position.x, hold->position.y - rise, hold->position.z},
            .keep_end_rotation = true};
        lmb_ik_two_bone(pose, &leg, 1);
        const lmb_vec3 axis = lmb_vec3_cross(LMB_UP, hold->normal);
        lmb_rotate_in_model_space(pose, hold->ankle, LMB_UP, hold->yaw_radians);
        lmb_rotate_in_model_space(pose, hold->ankle, axis,
                                  atan2f(lmb_vec3_length(axis), hold->normal.y));
    }
    return rise;
}

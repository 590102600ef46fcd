/* Two-bone IK: bend the middle joint until the limb is as long as the way to the target, swing the
 * limb onto that way, and roll it about it to face the pole. two_bone_kernel.c does that in closed
 * form for nearly every limb. The rest are solved here, by iteration. */
#include "anim/ik_two_bone.h"

#include "anim/joints.h"
#include "anim/limb.h"
#include "base/assert.h"

/* About the line from the limb's top to its end. A straight limb has no knee to see, so the roll
 * dies away as it straightens. */
static lmb_quat roll_to_pole(lmb_vec3 upper, lmb_vec3 whole, lmb_vec3 pole) {
    const lmb_vec3 axis = lmb_vec3_normalize(whole, LMB_VEC3_ZERO);
    const lmb_vec3 from = lmb_vec3_reject(lmb_vec3_normalize(upper, LMB_VEC3_ZERO), axis);
    const lmb_vec3 to = lmb_vec3_reject(lmb_vec3_normalize(pole, LMB_VEC3_ZERO), axis);
    const float share =
        lmb_min(lmb_min(lmb_vec3_length(from), lmb_vec3_length(to)) / LMB_STRAIGHT_SINE, 1);
    const float angle =
        atan2f(lmb_vec3_dot(lmb_vec3_cross(from, to), axis), lmb_vec3_dot(from, to));
    return lmb_quat_from_axis_angle(axis, angle * share);
}

static void solve_by_iteration(const lmb_two_bone_job *job, const lmb_reach *reach) {
    lmb_limb limb = {reach->pose, 2, .joints = {job->upper, job->middle, job->end}};
    if (!lmb_limb_begin(&limb, reach->weight)) {
        return;
    }
    const lmb_vec3 pole = lmb_matrix_direction(&limb.base_from_model, job->pole);
    const lmb_vec3 target =
        job->is_relative ? lmb_vec3_add(lmb_limb_position(&limb, job->end),
                                        lmb_matrix_direction(&limb.base_from_model, reach->target))
                         : lmb_matrix_point(&limb.base_from_model, reach->target);
    const int above_end = job->skeleton->parents[job->end];
    const lmb_matrix base_from_old_parent = lmb_limb_matrix(&limb, above_end);
    lmb_limb_reach(&limb, job->middle, target, pole);
    if (job->faces_pole) {
        const lmb_vec3 top = lmb_limb_position(&limb, job->upper);
        const lmb_vec3 upper = lmb_vec3_sub(lmb_limb_position(&limb, job->middle), top);
        const lmb_vec3 whole = lmb_vec3_sub(lmb_limb_position(&limb, job->end), top);
        lmb_limb_rotate(&limb, job->upper, roll_to_pole(upper, whole, pole));
    }
    lmb_limb_finish(&limb, reach->weight);
    const lmb_matrix base_from_parent = lmb_limb_matrix(&limb, above_end);
    lmb_matrix parent_from_base;
    if (job->keeps_end_rotation && lmb_matrix_invert(&base_from_parent, &parent_from_base)) {
        const lmb_matrix back = lmb_matrix_mul(&parent_from_base, &base_from_old_parent);
        lmb_limb_rotate(&limb, job->end, lmb_transform_from_matrix(&back).rotation);
    }
}

static bool find_limb(const lmb_pose *pose, const lmb_ik_two_bone_desc *desc,
                      lmb_two_bone_job *job) {
    const lmb_skeleton *skeleton = job->skeleton;
    if (!lmb_pose_has_joint(pose, desc->end)) {
        return false;
    }
    if (desc->upper == 0 && desc->middle == 0) {
        job->middle = lmb_true_parent(skeleton, desc->end);
        job->upper = job->middle >= 0 ? lmb_true_parent(skeleton, job->middle) : -1;
        return job->upper >= 0;
    }
    return desc->upper >= 0 && lmb_pose_has_joint(pose, desc->middle) &&
           lmb_descends_from(skeleton, desc->end, desc->middle) &&
           lmb_descends_from(skeleton, desc->middle, desc->upper);
}

bool lmb_reach_two_bones(const lmb_ik_two_bone_desc *desc, bool is_relative,
                         const lmb_reach *reaches, int count) {
    LMB_ASSERT(count >= 1 && count <= LMB_ROW_LANES);
    const bool has_pole = !lmb_vec3_is_zero(desc->pole);
    lmb_two_bone_job job = {.skeleton = reaches->pose->skeleton,
                            .upper = desc->upper,
                            .middle = desc->middle,
                            .end = desc->end,
                            .pole = has_pole ? desc->pole : LMB_FORWARD,
                            .faces_pole = has_pole,
                            .keeps_end_rotation = desc->keep_end_rotation,
                            .is_relative = is_relative};
    if (!lmb_vec3_is_finite(desc->pole) || !find_limb(reaches->pose, desc, &job)) {
        return false;
    }
    if (count == 1 && !(reaches->weight > 0)) {
        return true;
    }
    const unsigned solved =
        LMB_KERNEL_FOR(job.skeleton->isa, lmb_solve_two_bones)(&job, reaches, count);
    for (int i = 0; i < count; i++) {
        if (!(solved >> i & 1) && lmb_vec3_is_finite(reaches[i].target)) {
            solve_by_iteration(&job, &reaches[i]);
        }
    }
    return true;
}

bool lmb_ik_two_bone(lmb_pose *pose, const lmb_ik_two_bone_desc *desc, float weight) {
    return pose && desc && lmb_vec3_is_finite(desc->target) &&
           lmb_reach_two_bones(desc, false, &(lmb_reach){pose, desc->target, weight}, 1);
}

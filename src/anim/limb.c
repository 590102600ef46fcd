#include "anim/limb.h"

#include "anim/joints.h"
#include "base/assert.h"

enum {
    MOST_ROUNDS = 16 /* one is exact, unless a joint inside the limb is scaled unevenly */
};

static const float NEAR_ENOUGH = 1e-5F; /* as a share of the chain's length */

bool lmb_limb_list(lmb_limb *limb, int last, int count) {
    if (count < 1 || count > LMB_MAX_IK_JOINTS + 1 || !lmb_pose_has_joint(limb->pose, last)) {
        return false;
    }
    limb->joints[count - 1] = last;
    for (int i = count - 2; i >= 0; i--) {
        limb->joints[i] = lmb_true_parent(limb->pose->skeleton, limb->joints[i + 1]);
        if (limb->joints[i] < 0) {
            return false;
        }
    }
    return true;
}

bool lmb_limb_begin(lmb_limb *limb, float weight) {
    LMB_ASSERT(limb->count >= 1 && limb->count <= LMB_MAX_IK_JOINTS);
    for (int i = 0; i < limb->count; i++) {
        limb->rotations[i] = lmb_read_rotation(limb->pose->rows, limb->joints[i]);
    }
    limb->base = limb->pose->skeleton->parents[limb->joints[0]];
    const lmb_matrix model_from_base = lmb_pose_joint_matrix(limb->pose, limb->base);
    return weight > 0 && lmb_matrix_invert(&model_from_base, &limb->base_from_model);
}

void lmb_limb_finish(const lmb_limb *limb, float weight) {
    for (int i = 0; i < limb->count && weight < 1; i++) {
        const lmb_quat solved = lmb_read_rotation(limb->pose->rows, limb->joints[i]);
        lmb_write_rotation(limb->pose->rows, limb->joints[i],
                           lmb_quat_slerp(limb->rotations[i], solved, weight));
    }
}

lmb_matrix lmb_limb_matrix(const lmb_limb *limb, int joint) {
    return lmb_ancestor_from_joint(limb->pose->skeleton, limb->pose->rows, limb->base, joint);
}

lmb_vec3 lmb_limb_position(const lmb_limb *limb, int joint) {
    const lmb_matrix matrix = lmb_limb_matrix(limb, joint);
    return lmb_matrix_column(&matrix, 3);
}

void lmb_limb_rotate(const lmb_limb *limb, int joint, lmb_quat rotation) {
    const lmb_quat rotated = lmb_quat_mul(rotation, lmb_read_rotation(limb->pose->rows, joint));
    if (isfinite(lmb_quat_dot(rotated, rotated))) {
        lmb_write_rotation(limb->pose->rows, joint, lmb_quat_normalize(rotated));
    }
}

void lmb_limb_swing(const lmb_limb *limb, int joint, lmb_vec3 from, lmb_vec3 to) {
    const lmb_matrix base_from_parent = lmb_limb_matrix(limb, limb->pose->skeleton->parents[joint]);
    lmb_matrix parent_from_base;
    lmb_matrix_invert(&base_from_parent, &parent_from_base);
    lmb_limb_rotate(limb, joint,
                    lmb_shortest_arc(lmb_matrix_direction(&parent_from_base, from),
                                     lmb_matrix_direction(&parent_from_base, to)));
}

void lmb_limb_point_at(const lmb_limb *limb, int joint, int below, lmb_vec3 point) {
    const lmb_vec3 pivot = lmb_limb_position(limb, joint);
    lmb_limb_swing(limb, joint, lmb_vec3_sub(lmb_limb_position(limb, below), pivot),
                   lmb_vec3_sub(point, pivot));
}

/* The law of cosines. The bones and the reach make a triangle, and if the lower bone leaves the
 * line of the upper by an angle B, then reach^2 = upper^2 + lower^2 + 2 upper lower cos B. */
lmb_vec3 lmb_bend_bones(lmb_vec3 upper, lmb_vec3 lower, float reach, lmb_vec3 pole) {
    const float upper_length = lmb_vec3_length(upper);
    const float lower_length = lmb_vec3_length(lower);
    if (!(upper_length * lower_length > 0)) {
        return lmb_vec3_normalize(lower, LMB_VEC3_ZERO);
    }
    const lmb_vec3 along = lmb_vec3_scale(upper, 1 / upper_length);
    lmb_vec3 aside = lmb_vec3_reject(lower, along);
    if (lmb_vec3_length(aside) < LMB_STRAIGHT_SINE * lower_length) {
        aside = lmb_vec3_reject(lmb_vec3_normalize(lmb_vec3_scale(pole, -1), LMB_VEC3_ZERO), along);
        aside = lmb_vec3_length(aside) < LMB_STRAIGHT_SINE ? lmb_vec3_perpendicular(along) : aside;
    }
    const float cosine =
        lmb_clamp((reach * reach - upper_length * upper_length - lower_length * lower_length) /
                      (2 * upper_length * lower_length),
                  -1, 1);
    return lmb_vec3_add(
        lmb_vec3_scale(along, cosine),
        lmb_vec3_scale(lmb_vec3_normalize(aside, LMB_VEC3_ZERO), sqrtf(1 - cosine * cosine)));
}

static void bend(const lmb_limb *limb, int middle, lmb_vec3 target, lmb_vec3 pole) {
    const lmb_vec3 top = lmb_limb_position(limb, limb->joints[0]);
    const lmb_vec3 knee = lmb_limb_position(limb, middle);
    const lmb_vec3 lower = lmb_vec3_sub(lmb_limb_position(limb, limb->joints[limb->count]), knee);
    lmb_limb_swing(
        limb, middle, lower,
        lmb_bend_bones(lmb_vec3_sub(knee, top), lower, lmb_vec3_distance(top, target), pole));
}

bool lmb_limb_reach(const lmb_limb *limb, int middle, lmb_vec3 target, lmb_vec3 pole) {
    const int end = limb->joints[limb->count];
    float miss = FLT_MAX;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        bend(limb, middle, target, pole);
        lmb_limb_point_at(limb, limb->joints[0], end, target);
        const lmb_vec3 knee = lmb_limb_position(limb, middle);
        const lmb_vec3 tip = lmb_limb_position(limb, end);
        const float slack =
            NEAR_ENOUGH * (lmb_vec3_distance(lmb_limb_position(limb, limb->joints[0]), knee) +
                           lmb_vec3_distance(knee, tip));
        const float miss_before = miss;
        miss = lmb_vec3_distance(tip, target);
        if (miss <= slack || !(fabsf(miss_before - miss) > slack)) {
            return miss <= slack;
        }
    }
    return false;
}

/* Each solver works in the space of the parent of its first joint. There the chain is rigid,
 * whatever scale, shear or mirror lies above it. */
#include "limber/ik.h"

#include "anim/joints.h"
#include "anim/pose.h"
#include "base/maths.h"

enum {
    TWO_BONE_ROUNDS = 16, /* one is exact, unless a joint inside the limb is scaled unevenly */
    CHAIN_ROUNDS = 12
};

static const float NEAR_ENOUGH = 1e-5F; /* as a share of the chain's length */
static const float STRAIGHT_SINE = 0.01F;
static const lmb_vec3 FORWARD = {0, 0, 1};
static const lmb_vec3 ZERO = {0, 0, 0};

typedef struct chain {
    lmb_pose *pose;
    int count;                             /* of joints that turn */
    int joints[LMB_MAX_IK_JOINTS + 1];     /* from the top down, and then the end */
    lmb_quat rotations[LMB_MAX_IK_JOINTS]; /* as they were */
    int base;                              /* the first joint's parent */
    lmb_matrix base_from_model;
} chain;

/* ---- Chains ---- */

static bool is_finite(lmb_vec3 v) {
    return isfinite(lmb_vec3_dot(v, v));
}

static bool is_zero(lmb_vec3 v) {
    return v.x == 0 && v.y == 0 && v.z == 0;
}

/* Lists `count` joints, of which `last` is the lowest. */
static bool list_joints(chain *limb, int last, int count) {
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

/* Returns whether there is anything to do. */
static bool begin(chain *limb, float weight) {
    for (int i = 0; i < limb->count; i++) {
        limb->rotations[i] = lmb_pose_joint(limb->pose, limb->joints[i]).rotation;
    }
    limb->base = limb->pose->skeleton->parents[limb->joints[0]];
    const lmb_matrix model_from_base = lmb_pose_joint_matrix(limb->pose, limb->base);
    return weight > 0 && lmb_matrix_invert(&model_from_base, &limb->base_from_model);
}

static void set_rotation(lmb_pose *pose, int joint, lmb_quat rotation) {
    lmb_transform local = lmb_pose_joint(pose, joint);
    local.rotation = rotation;
    lmb_pose_set_joint(pose, joint, &local);
}

static void finish(const chain *limb, float weight) {
    for (int i = 0; i < limb->count && weight < 1; i++) {
        const lmb_quat solved = lmb_pose_joint(limb->pose, limb->joints[i]).rotation;
        set_rotation(limb->pose, limb->joints[i],
                     lmb_quat_slerp(limb->rotations[i], solved, weight));
    }
}

static lmb_matrix base_from(const chain *limb, int joint) {
    return lmb_ancestor_from_joint(limb->pose->skeleton, limb->pose->rows, limb->base, joint);
}

static lmb_vec3 position_of(const chain *limb, int joint) {
    const lmb_matrix matrix = base_from(limb, joint);
    return lmb_matrix_column(&matrix, 3);
}

/* `turn` is in the parent's space. */
static void turn_joint(const chain *limb, int joint, lmb_quat turn) {
    set_rotation(limb->pose, joint, lmb_quat_mul(turn, lmb_pose_joint(limb->pose, joint).rotation));
}

/* Turns a joint by `share` of the shortest turn that takes one direction to another. */
static void swing(const chain *limb, int joint, lmb_vec3 from, lmb_vec3 to, float share) {
    const lmb_matrix base_from_parent = base_from(limb, limb->pose->skeleton->parents[joint]);
    lmb_matrix parent_from_base;
    lmb_matrix_invert(&base_from_parent, &parent_from_base);
    from = lmb_vec3_normalize(lmb_matrix_direction(&parent_from_base, from), ZERO);
    to = lmb_vec3_normalize(lmb_matrix_direction(&parent_from_base, to), ZERO);
    if (!is_zero(from) && !is_zero(to)) {
        const lmb_quat turn = lmb_quat_between(from, to);
        turn_joint(limb, joint, share < 1 ? lmb_quat_slerp(LMB_QUAT_IDENTITY, turn, share) : turn);
    }
}

/* Turns a joint so that one below it lies on the way to a point. */
static void point_at(const chain *limb, int joint, int below, lmb_vec3 point) {
    const lmb_vec3 pivot = position_of(limb, joint);
    swing(limb, joint, lmb_vec3_sub(position_of(limb, below), pivot), lmb_vec3_sub(point, pivot),
          1);
}

/* What of `v` is at right angles to a unit axis. */
static lmb_vec3 across(lmb_vec3 v, lmb_vec3 axis) {
    return lmb_vec3_sub(v, lmb_vec3_scale(axis, lmb_vec3_dot(v, axis)));
}

/* ---- Two bones ---- */

/* Opens or closes the middle joint in its own plane, until the end is as far from the first joint
 * as the target is. A straight limb has no plane, so it bends towards the pole. */
static void bend(const chain *limb, int middle, lmb_vec3 target, lmb_vec3 pole) {
    const lmb_vec3 top = position_of(limb, limb->joints[0]);
    const lmb_vec3 knee = position_of(limb, middle);
    const lmb_vec3 lower = lmb_vec3_sub(position_of(limb, limb->joints[limb->count]), knee);
    const float a = lmb_vec3_distance(top, knee);
    const float b = lmb_vec3_length(lower);
    const float reach = lmb_vec3_distance(top, target);
    if (!(a * b > 0)) {
        return;
    }
    const lmb_vec3 along = lmb_vec3_scale(lmb_vec3_sub(knee, top), 1 / a);
    lmb_vec3 aside = across(lower, along);
    if (lmb_vec3_length(aside) < STRAIGHT_SINE * b) {
        aside = across(lmb_vec3_normalize(lmb_vec3_scale(pole, -1), ZERO), along);
        aside = lmb_vec3_length(aside) < STRAIGHT_SINE ? lmb_vec3_perpendicular(along) : aside;
    }
    const float cosine = lmb_clamp((reach * reach - a * a - b * b) / (2 * a * b), -1, 1);
    const lmb_vec3 wanted =
        lmb_vec3_add(lmb_vec3_scale(along, cosine),
                     lmb_vec3_scale(lmb_vec3_normalize(aside, ZERO), sqrtf(1 - cosine * cosine)));
    swing(limb, middle, lower, wanted, 1);
}

/* Returns whether the end is on the target. */
static bool reach_with(const chain *limb, int middle, lmb_vec3 target, lmb_vec3 pole) {
    const int end = limb->joints[limb->count];
    float miss = FLT_MAX;
    for (int round = 0; round < TWO_BONE_ROUNDS; round++) {
        bend(limb, middle, target, pole);
        point_at(limb, limb->joints[0], end, target);
        const lmb_vec3 knee = position_of(limb, middle);
        const lmb_vec3 tip = position_of(limb, end);
        const float slack =
            NEAR_ENOUGH * (lmb_vec3_distance(position_of(limb, limb->joints[0]), knee) +
                           lmb_vec3_distance(knee, tip));
        const float miss_before = miss;
        miss = lmb_vec3_distance(tip, target);
        if (miss <= slack || !(fabsf(miss_before - miss) > slack)) {
            return miss <= slack;
        }
    }
    return false;
}

/* Rolls the limb about the line from its top to its end. A straight limb has no knee to see, so
 * the roll dies away as it straightens. */
static void face_pole(const chain *limb, lmb_vec3 pole) {
    const lmb_vec3 top = position_of(limb, limb->joints[0]);
    const lmb_vec3 axis =
        lmb_vec3_normalize(lmb_vec3_sub(position_of(limb, limb->joints[2]), top), ZERO);
    const lmb_vec3 upper = lmb_vec3_sub(position_of(limb, limb->joints[1]), top);
    const lmb_vec3 from = across(lmb_vec3_normalize(upper, ZERO), axis);
    const lmb_vec3 to = across(lmb_vec3_normalize(pole, ZERO), axis);
    const float share =
        lmb_min(lmb_min(lmb_vec3_length(from), lmb_vec3_length(to)) / STRAIGHT_SINE, 1);
    const float angle =
        atan2f(lmb_vec3_dot(lmb_vec3_cross(from, to), axis), lmb_vec3_dot(from, to));
    turn_joint(limb, limb->joints[0], lmb_quat_from_axis_angle(axis, angle * share));
}

/* Undoes in the end joint what its parent has turned by. */
static void keep_rotation(const chain *limb, int end, const lmb_matrix *base_from_old_parent) {
    const lmb_matrix base_from_parent = base_from(limb, limb->pose->skeleton->parents[end]);
    lmb_matrix parent_from_base;
    if (lmb_matrix_invert(&base_from_parent, &parent_from_base)) {
        const lmb_matrix back = lmb_matrix_mul(&parent_from_base, base_from_old_parent);
        turn_joint(limb, end, lmb_transform_from_matrix(&back).rotation);
    }
}

static bool list_limb(chain *limb, const lmb_ik_two_bone_desc *desc) {
    if (desc->upper == 0 && desc->middle == 0) {
        return list_joints(limb, desc->end, 3);
    }
    limb->joints[0] = desc->upper;
    limb->joints[1] = desc->middle;
    limb->joints[2] = desc->end;
    return desc->upper >= 0 && lmb_pose_has_joint(limb->pose, desc->middle) &&
           lmb_pose_has_joint(limb->pose, desc->end) &&
           lmb_descends_from(limb->pose->skeleton, desc->end, desc->middle) &&
           lmb_descends_from(limb->pose->skeleton, desc->middle, desc->upper);
}

bool lmb_ik_two_bone(lmb_pose *pose, const lmb_ik_two_bone_desc *desc, float weight) {
    chain limb = {.pose = pose, .count = 2};
    if (!desc || !is_finite(desc->target) || !is_finite(desc->pole) || !list_limb(&limb, desc)) {
        return false;
    }
    if (!begin(&limb, weight)) {
        return true;
    }
    const lmb_matrix base_from_old_parent = base_from(&limb, pose->skeleton->parents[desc->end]);
    const lmb_vec3 pole =
        lmb_matrix_direction(&limb.base_from_model, is_zero(desc->pole) ? FORWARD : desc->pole);
    reach_with(&limb, limb.joints[1], lmb_matrix_point(&limb.base_from_model, desc->target), pole);
    if (!is_zero(desc->pole)) {
        face_pole(&limb, pole);
    }
    finish(&limb, weight);
    if (desc->keep_end_rotation) {
        keep_rotation(&limb, desc->end, &base_from_old_parent);
    }
    return true;
}

/* ---- Aiming ---- */

static lmb_vec3 axis_to_aim(const lmb_skeleton *skeleton, const lmb_ik_aim_desc *desc) {
    if (!is_zero(desc->axis)) {
        return desc->axis;
    }
    const lmb_matrix rest = lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, desc->joint);
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&rest, &joint_from_model);
    return lmb_matrix_direction(&joint_from_model, FORWARD);
}

/* The target, or the nearest point that is within the limit of the way that the joint faced. */
static lmb_vec3 limit_target(const lmb_pose *pose, const lmb_ik_aim_desc *desc, lmb_vec3 faced) {
    if (!(desc->max_radians > 0)) {
        return desc->target;
    }
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, desc->joint);
    const lmb_vec3 eye = lmb_matrix_column(&model_from_joint, 3);
    const lmb_vec3 sight = lmb_vec3_sub(desc->target, eye);
    const lmb_quat turn = lmb_quat_between(faced, lmb_vec3_normalize(sight, faced));
    const float angle = lmb_quat_angle(LMB_QUAT_IDENTITY, turn);
    if (angle <= desc->max_radians) {
        return desc->target;
    }
    const lmb_quat allowed = lmb_quat_slerp(LMB_QUAT_IDENTITY, turn, desc->max_radians / angle);
    return lmb_vec3_add(eye,
                        lmb_vec3_scale(lmb_quat_rotate(allowed, faced), lmb_vec3_length(sight)));
}

bool lmb_ik_aim(lmb_pose *pose, const lmb_ik_aim_desc *desc, float weight) {
    chain limb = {.pose = pose, .count = desc && desc->joint_count ? desc->joint_count : 1};
    if (!desc || !is_finite(desc->target) || !is_finite(desc->axis) ||
        limb.count > LMB_MAX_IK_JOINTS || !list_joints(&limb, desc->joint, limb.count)) {
        return false;
    }
    if (!begin(&limb, weight)) {
        return true;
    }
    const lmb_vec3 axis = axis_to_aim(pose->skeleton, desc);
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, desc->joint);
    const lmb_vec3 faced =
        lmb_vec3_normalize(lmb_matrix_direction(&model_from_joint, axis), FORWARD);
    for (int i = 0; i < limb.count; i++) {
        /* Each turn moves the eye, and with it the way to the target. */
        const lmb_vec3 target =
            lmb_matrix_point(&limb.base_from_model, limit_target(pose, desc, faced));
        const lmb_matrix eye = base_from(&limb, desc->joint);
        swing(&limb, limb.joints[i], lmb_matrix_direction(&eye, axis),
              lmb_vec3_sub(target, lmb_matrix_column(&eye, 3)), 1 / (float)(limb.count - i));
    }
    finish(&limb, weight);
    return true;
}

/* ---- Longer chains ---- */

/* The point that is `length` from `anchor`, on the way to `point`. */
static lmb_vec3 tethered(lmb_vec3 point, lmb_vec3 anchor, float length) {
    const lmb_vec3 way = lmb_vec3_normalize(lmb_vec3_sub(point, anchor), FORWARD);
    return lmb_vec3_add(anchor, lmb_vec3_scale(way, length));
}

typedef struct outline {
    int count; /* of bones */
    lmb_vec3 points[LMB_MAX_IK_JOINTS + 1];
    float lengths[LMB_MAX_IK_JOINTS];
} outline;

/* FABRIK: drags the chain by its end to the target, and by its top back again. That spreads the
 * bend over all the joints, but it only ever comes close. */
static void drag(outline *line, lmb_vec3 target) {
    lmb_vec3 *points = line->points;
    for (int round = 0; round < CHAIN_ROUNDS; round++) {
        points[line->count] = target;
        for (int i = line->count - 1; i > 0; i--) {
            points[i] = tethered(points[i], points[i + 1], line->lengths[i]);
        }
        for (int i = 0; i < line->count; i++) {
            points[i + 1] = tethered(points[i + 1], points[i], line->lengths[i]);
        }
    }
}

/* Turns every bone `share` of the way to one direction, and returns the distance from end to end.
 */
static float straighten(const outline *line, lmb_vec3 way, float share, lmb_vec3 *points) {
    points[0] = line->points[0];
    for (int i = 0; i < line->count; i++) {
        const lmb_vec3 bone =
            lmb_vec3_normalize(lmb_vec3_sub(line->points[i + 1], line->points[i]), way);
        const lmb_vec3 turned = lmb_vec3_normalize(lmb_vec3_lerp(bone, way, share), way);
        points[i + 1] = lmb_vec3_add(points[i], lmb_vec3_scale(turned, line->lengths[i]));
    }
    return lmb_vec3_distance(points[0], points[line->count]);
}

/* Dragging falls shortest when the chain is nearly straight. This halves its way to the least
 * straightening that is long enough. */
static void stretch(const outline *line, lmb_vec3 target, lmb_vec3 *points) {
    const lmb_vec3 sight = lmb_vec3_sub(target, line->points[0]);
    const lmb_vec3 way = lmb_vec3_normalize(sight, FORWARD);
    float too_little = 0;
    float enough = 1;
    for (int round = 0; round < CHAIN_ROUNDS; round++) {
        const float share = (too_little + enough) / 2;
        if (straighten(line, way, share, points) < lmb_vec3_length(sight)) {
            too_little = share;
        } else {
            enough = share;
        }
    }
    straighten(line, way, enough, points);
}

static void curve_towards(const chain *limb, lmb_vec3 target) {
    outline line = {.count = limb->count, .points = {position_of(limb, limb->joints[0])}};
    for (int i = 0; i < line.count; i++) {
        line.points[i + 1] = position_of(limb, limb->joints[i + 1]);
        line.lengths[i] = lmb_vec3_distance(line.points[i], line.points[i + 1]);
    }
    lmb_vec3 points[LMB_MAX_IK_JOINTS + 1];
    drag(&line, target);
    stretch(&line, target, points);
    for (int i = 0; i < line.count; i++) {
        point_at(limb, limb->joints[i], limb->joints[i + 1], points[i + 1]);
    }
}

bool lmb_ik_chain(lmb_pose *pose, const lmb_ik_chain_desc *desc, float weight) {
    chain limb = {.pose = pose, .count = desc ? desc->joint_count : 0};
    if (limb.count < 1 || limb.count > LMB_MAX_IK_JOINTS || !is_finite(desc->target) ||
        !list_joints(&limb, desc->end, limb.count + 1)) {
        return false;
    }
    if (!begin(&limb, weight)) {
        return true;
    }
    const lmb_vec3 target = lmb_matrix_point(&limb.base_from_model, desc->target);
    curve_towards(&limb, target);
    /* If it is still too long, each joint in turn folds what it can, as the middle of two bones. */
    const lmb_vec3 pole = lmb_matrix_direction(&limb.base_from_model, FORWARD);
    for (int i = 1; i < limb.count; i++) {
        if (reach_with(&limb, limb.joints[i], target, pole)) {
            break;
        }
    }
    finish(&limb, weight);
    return true;
}

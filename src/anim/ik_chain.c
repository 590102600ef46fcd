/* IK for longer chains. */
#include "anim/limb.h"

enum {
    CHAIN_ROUNDS = 12
};

/* The point that is `length` from `anchor`, on the way to `point`. */
static lmb_vec3 tethered(lmb_vec3 point, lmb_vec3 anchor, float length) {
    const lmb_vec3 way = lmb_vec3_normalize(lmb_vec3_sub(point, anchor), LMB_FORWARD);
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

/* Rotates every bone `share` of the way to one direction, and returns the distance from end to end.
 */
static float straighten(const outline *line, lmb_vec3 way, float share, lmb_vec3 *points) {
    points[0] = line->points[0];
    for (int i = 0; i < line->count; i++) {
        const lmb_vec3 bone =
            lmb_vec3_normalize(lmb_vec3_sub(line->points[i + 1], line->points[i]), way);
        const lmb_vec3 rotated = lmb_vec3_normalize(lmb_vec3_lerp(bone, way, share), way);
        points[i + 1] = lmb_vec3_add(points[i], lmb_vec3_scale(rotated, line->lengths[i]));
    }
    return lmb_vec3_distance(points[0], points[line->count]);
}

/* Dragging falls shortest when the chain is nearly straight. This halves its way to the least
 * straightening that is long enough. */
static void stretch(const outline *line, lmb_vec3 target, lmb_vec3 *points) {
    const lmb_vec3 sight = lmb_vec3_sub(target, line->points[0]);
    const lmb_vec3 way = lmb_vec3_normalize(sight, LMB_FORWARD);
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

static void curve_towards(const lmb_limb *limb, lmb_vec3 target) {
    outline line = {.count = limb->count, .points = {lmb_limb_position(limb, limb->joints[0])}};
    for (int i = 0; i < line.count; i++) {
        line.points[i + 1] = lmb_limb_position(limb, limb->joints[i + 1]);
        line.lengths[i] = lmb_vec3_distance(line.points[i], line.points[i + 1]);
    }
    lmb_vec3 points[LMB_MAX_IK_JOINTS + 1];
    drag(&line, target);
    stretch(&line, target, points);
    for (int i = 0; i < line.count; i++) {
        lmb_limb_point_at(limb, limb->joints[i], limb->joints[i + 1], points[i + 1]);
    }
}

bool lmb_ik_chain(lmb_pose *pose, const lmb_ik_chain_desc *desc, float weight) {
    lmb_limb limb = {.pose = pose, .count = desc ? desc->joint_count : 0};
    if (limb.count < 1 || limb.count > LMB_MAX_IK_JOINTS || !lmb_vec3_is_finite(desc->target) ||
        !lmb_limb_list(&limb, desc->end, limb.count + 1)) {
        return false;
    }
    if (!lmb_limb_begin(&limb, weight)) {
        return true;
    }
    const lmb_vec3 target = lmb_matrix_point(&limb.base_from_model, desc->target);
    curve_towards(&limb, target);
    /* If it is still too long, each joint in turn folds what it can, as the middle of two bones. */
    const lmb_vec3 pole = lmb_matrix_direction(&limb.base_from_model, LMB_FORWARD);
    for (int i = 1; i < limb.count; i++) {
        if (lmb_limb_reach(&limb, limb.joints[i], target, pole)) {
            break;
        }
    }
    lmb_limb_finish(&limb, weight);
    return true;
}

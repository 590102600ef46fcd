/* Two-bone IK: bend the middle joint until the limb is as long as the way to the target, swing the
 * limb onto that way, and roll it about it to face the pole. */
#include "anim/joints.h"
#include "anim/limb.h"

static const float EVEN_SCALE = 2e-5F;

/* About the line from the limb's top to its end. A straight limb has no knee to see, so the roll
 * dies away as it straightens. */
static lmb_quat roll_to_pole(lmb_vec3 upper, lmb_vec3 whole, lmb_vec3 pole) {
    const lmb_vec3 axis = lmb_vec3_normalize(whole, LMB_NO_DIRECTION);
    const lmb_vec3 from = lmb_vec3_reject(lmb_vec3_normalize(upper, LMB_NO_DIRECTION), axis);
    const lmb_vec3 to = lmb_vec3_reject(lmb_vec3_normalize(pole, LMB_NO_DIRECTION), axis);
    const float share =
        lmb_min(lmb_min(lmb_vec3_length(from), lmb_vec3_length(to)) / LMB_STRAIGHT_SINE, 1);
    const float angle =
        atan2f(lmb_vec3_dot(lmb_vec3_cross(from, to), axis), lmb_vec3_dot(from, to));
    return lmb_quat_from_axis_angle(axis, angle * share);
}

typedef struct goal {
    lmb_vec3 target, pole;
    bool faces_pole, keeps_end_rotation;
    float weight;
} goal;

/* ---- In closed form, for a limb that is scaled evenly, as nearly all are ---- */

typedef struct similarity {
    lmb_vec3 translation;
    lmb_quat rotation;
    float scale;
} similarity;

static lmb_vec3 apply(const similarity *to, lmb_vec3 point) {
    return lmb_vec3_add(to->translation,
                        lmb_vec3_scale(lmb_quat_rotate(to->rotation, point), to->scale));
}

/* From a joint's space to an ancestor's. False if a scale on the way is uneven or not positive. */
static bool find_similarity(const lmb_pose *pose, int ancestor, int joint, similarity *product) {
    bool is_even = true;
    for (int at = joint; at > ancestor; at = pose->skeleton->parents[at]) {
        const lmb_transform local = lmb_read_joint(pose->rows, at);
        const lmb_vec3 scale = local.scale;
        const similarity own = {local.translation, local.rotation, scale.x};
        is_even &= fabsf(scale.y - scale.x) + fabsf(scale.z - scale.x) < EVEN_SCALE * scale.x;
        *product = at == joint ? own
                               : (similarity){apply(&own, product->translation),
                                              lmb_quat_mul(own.rotation, product->rotation),
                                              own.scale * product->scale};
    }
    return is_even;
}

static bool solve_in_closed_form(const lmb_limb *limb, const goal *aim) {
    const lmb_pose *pose = limb->pose;
    const int above_middle = pose->skeleton->parents[limb->joints[1]];
    const int above_end = pose->skeleton->parents[limb->joints[2]];
    similarity thigh = {.scale = 1}; /* from the middle's parent to the base */
    similarity shin = {.scale = 1};  /* from the end's parent to the middle's */
    if (!find_similarity(pose, limb->base, above_middle, &thigh) ||
        !find_similarity(pose, above_middle, above_end, &shin)) {
        return false;
    }
    const lmb_vec3 top = lmb_read_joint(pose->rows, limb->joints[0]).translation;
    const lmb_vec3 knee = apply(&thigh, lmb_read_joint(pose->rows, limb->joints[1]).translation);
    const lmb_vec3 tip =
        apply(&thigh, apply(&shin, lmb_read_joint(pose->rows, limb->joints[2]).translation));
    const lmb_vec3 upper = lmb_vec3_sub(knee, top);
    const lmb_vec3 lower = lmb_vec3_sub(tip, knee);
    const lmb_vec3 way = lmb_vec3_sub(aim->target, top);

    const lmb_vec3 bent = lmb_bend_bones(upper, lower, lmb_vec3_length(way), aim->pole);
    const lmb_vec3 whole = lmb_vec3_add(upper, lmb_vec3_scale(bent, lmb_vec3_length(lower)));
    lmb_quat swing = lmb_shortest_arc(whole, way);
    if (aim->faces_pole) {
        swing = lmb_quat_mul(
            roll_to_pole(lmb_quat_rotate(swing, upper), lmb_quat_rotate(swing, whole), aim->pole),
            swing);
    }
    const lmb_quat bend = lmb_quat_mul(lmb_shortest_arc(lower, bent), thigh.rotation);
    lmb_limb_rotate(limb, limb->joints[0], swing);
    lmb_limb_rotate(limb, limb->joints[1], lmb_quat_mul(lmb_quat_inverse(thigh.rotation), bend));
    lmb_limb_finish(limb, aim->weight);
    if (aim->keeps_end_rotation) {
        similarity solved = {.rotation = lmb_quat_mul(lmb_quat_mul(swing, bend), shin.rotation)};
        if (aim->weight < 1) {
            find_similarity(pose, limb->base, above_end, &solved);
        }
        lmb_limb_rotate(limb, limb->joints[2],
                        lmb_quat_mul(lmb_quat_inverse(solved.rotation),
                                     lmb_quat_mul(thigh.rotation, shin.rotation)));
    }
    return true;
}

/* ---- By iteration, for any other ---- */

static void solve_by_iteration(const lmb_limb *limb, const goal *aim) {
    const int above_end = limb->pose->skeleton->parents[limb->joints[2]];
    const lmb_matrix base_from_old_parent = lmb_limb_matrix(limb, above_end);
    lmb_limb_reach(limb, limb->joints[1], aim->target, aim->pole);
    if (aim->faces_pole) {
        const lmb_vec3 top = lmb_limb_position(limb, limb->joints[0]);
        const lmb_vec3 upper = lmb_vec3_sub(lmb_limb_position(limb, limb->joints[1]), top);
        const lmb_vec3 whole = lmb_vec3_sub(lmb_limb_position(limb, limb->joints[2]), top);
        lmb_limb_rotate(limb, limb->joints[0], roll_to_pole(upper, whole, aim->pole));
    }
    lmb_limb_finish(limb, aim->weight);
    const lmb_matrix base_from_parent = lmb_limb_matrix(limb, above_end);
    lmb_matrix parent_from_base;
    if (aim->keeps_end_rotation && lmb_matrix_invert(&base_from_parent, &parent_from_base)) {
        const lmb_matrix back = lmb_matrix_mul(&parent_from_base, &base_from_old_parent);
        lmb_limb_rotate(limb, limb->joints[2], lmb_transform_from_matrix(&back).rotation);
    }
}

static bool list_limb(lmb_limb *limb, const lmb_ik_two_bone_desc *desc) {
    if (desc->upper == 0 && desc->middle == 0) {
        return lmb_limb_list(limb, desc->end, 3);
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
    lmb_limb limb; /* too large to clear for each leg */
    limb.pose = pose;
    limb.count = 2;
    if (!desc || !lmb_vec3_is_finite(desc->target) || !lmb_vec3_is_finite(desc->pole) ||
        !list_limb(&limb, desc)) {
        return false;
    }
    if (lmb_limb_begin(&limb, weight)) {
        const bool has_pole = !lmb_vec3_is_zero(desc->pole);
        const goal aim = {
            lmb_matrix_point(&limb.base_from_model, desc->target),
            lmb_matrix_direction(&limb.base_from_model, has_pole ? desc->pole : LMB_FORWARD),
            has_pole, desc->keep_end_rotation, weight};
        if (!solve_in_closed_form(&limb, &aim)) {
            solve_by_iteration(&limb, &aim);
        }
    }
    return true;
}

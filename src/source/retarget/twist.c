#include "source/retarget/twist.h"

/* How far along a limb's bone, from `limb` to `next`, another lies; or -1 if it is off to the side.
 */
static float place_along(const lmb_rig *rig, int limb, int next, int bone) {
    const lmb_placement *pose = rig->body->reference;
    const lmb_vec3 start = pose[rig->bones[limb].joint].position;
    const lmb_vec3 line = lmb_vec3_sub(pose[rig->bones[next].joint].position, start);
    const lmb_vec3 point = lmb_vec3_sub(pose[rig->bones[bone].joint].position, start);
    const float square = lmb_vec3_dot(line, line);
    const bool is_on_line = lmb_vec3_length(lmb_vec3_cross(point, line)) < 0.1F * square;
    return is_on_line ? lmb_clamp(lmb_vec3_dot(point, line) / square, 0, 1) : -1;
}

static bool add_twist(lmb_arena *arena, lmb_twists *twists, lmb_twist twist) {
    twists->list = lmb_arena_grow(arena, twists->list, twists->count, sizeof twist);
    if (twists->list) {
        twists->list[twists->count++] = twist;
    }
    return twists->list != NULL;
}

/* A forearm's joints take on more of the hand's twist the nearer they are to it. An upper arm's
 * give up more of its own the nearer they are to the shoulder. Where they lie between it and the
 * elbow in the hierarchy, the upper arm's own joint is the one nearest to the shoulder. */
static bool find_on_bone(lmb_arena *arena, const lmb_rig *rig, const lmb_link *links, int limb,
                         int next, bool is_upper, lmb_twists *twists) {
    const lmb_topology *topology = &rig->body->topology;
    lmb_twist twist = {.limb = limb,
                       .inner = is_upper ? rig->bones[limb].parent : limb,
                       .outer = is_upper ? limb : next,
                       .axis = lmb_vec3_normalize(rig->bones[next].offset, (lmb_vec3){1, 0, 0})};
    bool ok = true;
    bool has_one_in_line = false;
    for (int bone = limb + 1; ok && bone < rig->bones[limb].end; bone++) {
        const lmb_topology_joint *joint = &topology->joints[rig->bones[bone].joint];
        const bool is_in_line =
            lmb_is_below(topology, rig->bones[next].joint, rig->bones[bone].joint);
        const float place = place_along(rig, limb, next, bone);
        if (!lmb_bone_holds(rig, next, bone) && links[bone].leader < 0 && place >= 0 &&
            (joint->name.is_twist || (is_in_line && joint->skin_weight > 0))) {
            twist.bone = bone;
            twist.share = !is_upper ? (place > 0.1F ? place : 0.5F) : is_in_line ? 0 : place - 1;
            has_one_in_line |= is_upper && is_in_line;
            ok = add_twist(arena, twists, twist);
        }
    }
    twist.bone = limb;
    twist.share = -0.5F;
    return ok && (!has_one_in_line || add_twist(arena, twists, twist));
}

bool lmb_find_twists(lmb_arena *arena, const lmb_rig *rig, const lmb_link *links,
                     lmb_twists *twists) {
    *twists = (lmb_twists){0};
    bool ok = true;
    for (int i = 0; ok && !rig->body->animal && i < rig->limb_count; i++) {
        const lmb_rig_limb *limb = &rig->limbs[i];
        ok = find_on_bone(arena, rig, links, limb->upper, limb->middle, true, twists) &&
             (limb->end < 0 ||
              find_on_bone(arena, rig, links, limb->middle, limb->end, false, twists));
    }
    return ok;
}

/* The swing-twist decomposition: the twist is the part of a quaternion that lies along the axis. */
static float twist_radians(lmb_quat rotation, lmb_vec3 axis) {
    const float along = lmb_vec3_dot((lmb_vec3){rotation.x, rotation.y, rotation.z}, axis);
    return 2 * atan2f(rotation.w < 0 ? -along : along, fabsf(rotation.w));
}

void lmb_share_twists(const lmb_twists *twists, lmb_rig_pose pose) {
    for (int i = 0; i < twists->count; i++) {
        const lmb_twist *twist = &twists->list[i];
        const lmb_placement *at = pose.bones;
        const lmb_quat now =
            lmb_quat_mul(lmb_quat_inverse(at[twist->inner].rotation), at[twist->outer].rotation);
        const float radians =
            twist_radians(now, twist->axis) -
            twist_radians(pose.rig->bones[twist->outer].rest_rotation, twist->axis);
        const lmb_quat rotation = lmb_quat_from_axis_angle(
            lmb_quat_rotate(at[twist->limb].rotation, twist->axis), twist->share * radians);
        pose.bones[twist->bone].rotation = lmb_quat_mul(rotation, at[twist->bone].rotation);
    }
}

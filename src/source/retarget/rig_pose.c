#include "source/retarget/rig_pose.h"

static void place_bones(lmb_rig_pose pose, int first, int end) {
    for (int bone = first; bone < end; bone++) {
        const lmb_placement *parent = &pose.bones[pose.rig->bones[bone].parent];
        pose.bones[bone].position = lmb_vec3_add(
            parent->position, lmb_quat_rotate(parent->rotation, pose.rig->bones[bone].offset));
    }
}

void lmb_assemble_pose(lmb_rig_pose pose) {
    place_bones(pose, 1, pose.rig->bone_count);
}

void lmb_shift_pose(lmb_rig_pose pose, lmb_vec3 shift) {
    for (int bone = 0; bone < pose.rig->bone_count; bone++) {
        pose.bones[bone].position = lmb_vec3_add(pose.bones[bone].position, shift);
    }
}

static void rotate_bones(lmb_rig_pose pose, int first, int end, lmb_quat rotation) {
    for (int bone = first; bone < end; bone++) {
        pose.bones[bone].rotation = lmb_quat_mul(rotation, pose.bones[bone].rotation);
    }
}

void lmb_rotate_branch(lmb_rig_pose pose, int root, lmb_quat rotation) {
    rotate_bones(pose, root, pose.rig->bones[root].end, rotation);
    place_bones(pose, root + 1, pose.rig->bones[root].end);
}

lmb_vec3 lmb_pose_anchor(lmb_rig_pose pose) {
    lmb_vec3 mean = pose.bones[0].position;
    for (int i = 0; i < pose.rig->leg_count; i++) {
        mean =
            lmb_vec3_lerp(mean, pose.bones[pose.rig->limbs[i].upper].position, 1 / (float)(i + 1));
    }
    return mean;
}

/* From the last bone, since what is far out is mostly lowest. */
lmb_lowest lmb_find_lowest(lmb_rig_pose pose, int root, int regions, float bound) {
    lmb_lowest lowest = {bound, -1};
    for (int bone = pose.rig->bones[root].end - 1; bone >= root; bone--) {
        const lmb_rig_bone *own = &pose.rig->bones[bone];
        if (((int)own->region & regions) &&
            pose.bones[bone].position.y - own->outline.furthest < lowest.height) {
            const float height = lmb_outline_lowest(&own->outline, pose.bones, lowest.height);
            lowest = height < lowest.height ? (lmb_lowest){height, bone} : lowest;
        }
    }
    return lowest;
}

float lmb_limb_length(lmb_rig_pose pose, const lmb_rig_limb *limb) {
    const lmb_vec3 middle = pose.bones[limb->middle].position;
    return lmb_vec3_distance(pose.bones[limb->upper].position, middle) +
           lmb_vec3_distance(middle, pose.bones[limb->end].position);
}

/* Rotates the bones of one branch that are not in another within it. */
static void swing_part(lmb_rig_pose pose, int root, int kept, lmb_vec3 from, lmb_vec3 to) {
    const lmb_vec3 down = {0, -1, 0};
    const lmb_quat swing =
        lmb_quat_between(lmb_vec3_normalize(from, down), lmb_vec3_normalize(to, down));
    rotate_bones(pose, root, kept, swing);
    rotate_bones(pose, pose.rig->bones[kept].end, pose.rig->bones[root].end, swing);
}

/* Two-bone IK. The two bones and the line to the goal are a triangle, so the law of cosines gives
 * how far along that line the knee lies, and Pythagoras how far out from it. */
void lmb_reach_for(lmb_rig_pose pose, const lmb_rig_limb *limb, lmb_vec3 goal, lmb_vec3 hinge) {
    const lmb_placement *at = pose.bones;
    if (lmb_vec3_distance(goal, at[limb->end].position) < 2e-4F * pose.rig->size) {
        return; /* a straight limb would make much of a rounding error */
    }
    const lmb_vec3 upper = lmb_vec3_sub(at[limb->middle].position, at[limb->upper].position);
    const lmb_vec3 lower = lmb_vec3_sub(at[limb->end].position, at[limb->middle].position);
    const lmb_vec3 line = lmb_vec3_sub(goal, at[limb->upper].position);
    const float upper_length = lmb_vec3_length(upper);
    const float lower_length = lmb_vec3_length(lower);
    if (!(upper_length * lower_length > 0)) {
        return;
    }
    const float length =
        lmb_clamp(lmb_vec3_length(line), fabsf(upper_length - lower_length) + 1e-4F * upper_length,
                  upper_length + lower_length);

    /* As a limb straightens it loses its plane, and the hinge takes over. */
    hinge = lmb_quat_rotate(at[limb->upper].rotation, hinge);
    const lmb_vec3 plane =
        lmb_vec3_scale(lmb_vec3_cross(upper, lower), 1 / (upper_length * lower_length));
    const lmb_vec3 axis =
        lmb_vec3_add(plane, lmb_vec3_scale(hinge, lmb_max(0.15F - lmb_vec3_dot(plane, hinge), 0)));

    const lmb_vec3 along = lmb_vec3_normalize(line, (lmb_vec3){0, -1, 0});
    const lmb_vec3 out = lmb_vec3_normalize(lmb_vec3_cross(along, axis), (lmb_vec3){0, 0, 1});
    const float down =
        (upper_length * upper_length + length * length - lower_length * lower_length) /
        (2 * length);
    const float aside = sqrtf(lmb_max(upper_length * upper_length - down * down, 0));
    const lmb_vec3 knee = lmb_vec3_add(lmb_vec3_scale(along, down), lmb_vec3_scale(out, aside));
    swing_part(pose, limb->upper, limb->middle, upper, knee);
    swing_part(pose, limb->middle, limb->end, lower,
               lmb_vec3_sub(lmb_vec3_scale(along, length), knee));
    place_bones(pose, limb->upper + 1, pose.rig->bones[limb->upper].end);
}

#include "scene/bone_tree.h"

#include "base/maths.h"
#include "base/text.h"

enum {
    LONGEST_LEG = 8 /* in bones */
};

static lmb_joint_kind shown_kind(const lmb_model *model, int joint_count) {
    for (int joint = 0; joint < joint_count; joint++) {
        if (lmb_model_joint(model, joint).kind == LMB_JOINT_BONE) {
            return LMB_JOINT_BONE;
        }
    }
    return LMB_JOINT_NODE;
}

static bool is_letter(char character) {
    return lmb_lower(character) >= 'a' && lmb_lower(character) <= 'z';
}

/* The whole word anywhere, as in "mixamorig:LeftArm", or its initial alone, as in "hand.L". */
static bool names_side(const char *name, const char *side) {
    for (const char *at = name; *at; at++) {
        size_t same = 0;
        while (side[same] && lmb_lower(at[same]) == side[same]) {
            same++;
        }
        if (!side[same] || (same == 1 && !is_letter(at[1]) && (at == name || !is_letter(at[-1])))) {
            return true;
        }
    }
    return false;
}

bool lmb_bone_tree_find(lmb_bone_tree *skeleton, const lmb_model *model, lmb_arena *arena) {
    const int joint_count = lmb_model_describe(model).joint_count;
    lmb_bone *bones = LMB_NEW(arena, lmb_bone, joint_count);
    int *nearest_bone = LMB_NEW(arena, int, joint_count);
    if (!bones || !nearest_bone) {
        return false;
    }
    const lmb_joint_kind kind = shown_kind(model, joint_count);
    int count = 0;
    for (int index = 0; index < joint_count; index++) {
        const lmb_joint joint = lmb_model_joint(model, index);
        nearest_bone[index] = joint.parent < 0 ? -1 : nearest_bone[joint.parent];
        if (joint.kind == kind) {
            bones[count] =
                (lmb_bone){index, nearest_bone[index],
                           names_side(joint.name, "left") - names_side(joint.name, "right")};
            nearest_bone[index] = count++;
        }
    }
    *skeleton = (lmb_bone_tree){bones, count};
    return true;
}

lmb_box lmb_bone_tree_bounds(const lmb_bone_tree *skeleton, const lmb_matrix *model_from_joint) {
    lmb_box bounds = LMB_BOX_EMPTY;
    for (int i = 0; i < skeleton->bone_count; i++) {
        bounds =
            lmb_box_with_point(bounds, lmb_bone_position(skeleton->bones[i], model_from_joint));
    }
    return bounds;
}

static bool hangs_from(const lmb_bone_tree *skeleton, const lmb_matrix *model_from_joint, int bone,
                       float height) {
    for (int step = 0; bone >= 0 && step < LONGEST_LEG; step++) {
        if (lmb_bone_position(skeleton->bones[bone], model_from_joint).y > height) {
            return true;
        }
        bone = skeleton->bones[bone].parent;
    }
    return false;
}

/* Feet are the bones that lie near the ground at the end of a chain that comes down from above.
 * That needs no names, which some formats do not have. */
static void add_feet(lmb_facing *facing, const lmb_bone_tree *skeleton,
                     const lmb_matrix *model_from_joint) {
    const lmb_box bounds = lmb_bone_tree_bounds(skeleton, model_from_joint);
    const float ankle_height = lmb_lerp(bounds.min.y, bounds.max.y, 0.12F);
    const float knee_height = lmb_lerp(bounds.min.y, bounds.max.y, 0.25F);
    for (int i = 0; i < skeleton->bone_count; i++) {
        const lmb_bone bone = skeleton->bones[i];
        if (bone.parent < 0) {
            continue;
        }
        const lmb_vec3 tip = lmb_bone_position(bone, model_from_joint);
        const lmb_vec3 base = lmb_bone_position(skeleton->bones[bone.parent], model_from_joint);
        if (lmb_max(tip.y, base.y) < ankle_height &&
            hangs_from(skeleton, model_from_joint, bone.parent, knee_height)) {
            /* A foot that points down says little, and may be pushing off backwards. */
            const lmb_vec3 foot = lmb_vec3_sub(tip, base);
            const float flatness = 1 - fabsf(lmb_vec3_normalize(foot, (lmb_vec3){0, 1, 0}).y);
            facing->toewards = lmb_vec3_add(facing->toewards, lmb_vec3_scale(foot, flatness));
            facing->foot_length += lmb_vec3_length(foot) * flatness;
        }
    }
}

static void add_sides(lmb_facing *facing, const lmb_bone_tree *skeleton,
                      const lmb_matrix *model_from_joint) {
    lmb_box sides[3] = {LMB_BOX_EMPTY, LMB_BOX_EMPTY, LMB_BOX_EMPTY};
    for (int i = 0; i < skeleton->bone_count; i++) {
        const lmb_bone bone = skeleton->bones[i];
        sides[1 + bone.side] =
            lmb_box_with_point(sides[1 + bone.side], lmb_bone_position(bone, model_from_joint));
    }
    if (!lmb_box_is_empty(sides[0]) && !lmb_box_is_empty(sides[2])) {
        facing->leftwards = lmb_vec3_add(
            facing->leftwards, lmb_vec3_sub(lmb_box_center(sides[2]), lmb_box_center(sides[0])));
    }
}

void lmb_facing_add(lmb_facing *facing, const lmb_bone_tree *skeleton,
                    const lmb_matrix *model_from_joint) {
    add_sides(facing, skeleton, model_from_joint);
    add_feet(facing, skeleton, model_from_joint);
}

float lmb_facing_radians(const lmb_facing *facing) {
    const lmb_vec3 none = {0, 0, 0};
    lmb_vec3 front =
        lmb_vec3_normalize(lmb_vec3_cross(facing->leftwards, (lmb_vec3){0, 1, 0}), none);
    const float enough = 0.35F * facing->foot_length;
    if (lmb_vec3_length(front) == 0) {
        front = hypotf(facing->toewards.x, facing->toewards.z) > enough ? facing->toewards
                                                                        : (lmb_vec3){0, 0, 1};
    } else if (lmb_vec3_dot(front, facing->toewards) < -enough) {
        front = lmb_vec3_scale(front, -1); /* its sides are named as the artist saw them */
    }
    /* Figures that stand at an angle mostly still act towards +Z, so it gets the widest share. */
    const float radians = atan2f(front.x, front.z);
    return fabsf(radians) > 1.1F ? LMB_PI / 2 * roundf(radians / (LMB_PI / 2)) : 0;
}

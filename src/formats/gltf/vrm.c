#include "formats/gltf/vrm.h"

#include "formats/gltf/vrm_springs.h"

#include <string.h>

typedef struct human_bone {
    const char *name;
    const char *role; /* NULL for a bone that has none in limber */
    int version;      /* 0 or 1 if only that version has the bone in this role, else ANY */
} human_bone;

enum {
    ANY = -1
};

#define BOTH_SIDES(name, role, version)                                                            \
    {"left" name, "left_" role, version}, {                                                        \
        "right" name, "right_" role, version                                                       \
    }
#define FINGER(name, role)                                                                         \
    BOTH_SIDES(name "Proximal", role "_1", ANY), BOTH_SIDES(name "Intermediate", role "_2", ANY),  \
        BOTH_SIDES(name "Distal", role "_3", ANY)

/* Of the bones that can be the chest, the highest comes first. VRM 1 renamed those of the thumb. */
static const human_bone BONES[] = {
    {"hips", "hips", ANY},
    {"upperChest", "chest", ANY},
    {"chest", "chest", ANY},
    {"spine", "chest", ANY},
    {"neck", NULL, ANY},
    {"head", "head", ANY},
    {"jaw", NULL, ANY},
    {"leftEye", NULL, ANY},
    {"rightEye", NULL, ANY},
    BOTH_SIDES("UpperLeg", "thigh", ANY),
    BOTH_SIDES("LowerLeg", "shin", ANY),
    BOTH_SIDES("Foot", "foot", ANY),
    BOTH_SIDES("Toes", "toes", ANY),
    BOTH_SIDES("Shoulder", "collar", ANY),
    BOTH_SIDES("UpperArm", "upper_arm", ANY),
    BOTH_SIDES("LowerArm", "forearm", ANY),
    BOTH_SIDES("Hand", "hand", ANY),
    BOTH_SIDES("ThumbProximal", "thumb_1", 0),
    BOTH_SIDES("ThumbIntermediate", "thumb_2", 0),
    BOTH_SIDES("ThumbMetacarpal", "thumb_1", 1),
    BOTH_SIDES("ThumbProximal", "thumb_2", 1),
    BOTH_SIDES("ThumbDistal", "thumb_3", ANY),
    FINGER("Index", "index"),
    FINGER("Middle", "middle"),
    FINGER("Ring", "ring"),
    FINGER("Little", "little"),
};

/* VRM 0 lists its bones, and VRM 1 has a member for each. */
static lmb_json find_bone(lmb_json bones, const char *name) {
    for (int i = 0; bones.type == LMB_JSON_ARRAY && i < lmb_json_count(bones); i++) {
        if (lmb_json_equals(lmb_json_member(lmb_json_item(bones, i), "bone"), name)) {
            return lmb_json_item(bones, i);
        }
    }
    return lmb_json_member(bones, name);
}

/* A fault in the table must not refuse a file that is sound as glTF. VRM 0 has -1 for no node. */
static lmb_source_joint *joint_of(const gltf_document *gltf, lmb_json entry, const char *name) {
    double node = -1;
    lmb_json_number(lmb_json_member(entry, "node"), &node);
    if (node >= 0 && node < gltf->source->joint_count && node == (int)node) {
        return &gltf->source->joints[(int)node];
    }
    if (node != -1) {
        lmb_source_warn(gltf->source, "feature-not-read",
                        "VRM's \"%s\" names a node that does not exist, and is ignored", name);
    }
    return NULL;
}

static void read_humanoid(const gltf_document *gltf, lmb_json extension, int version) {
    const lmb_json bones = lmb_json_member(lmb_json_member(extension, "humanoid"), "humanBones");
    const char *last_role = NULL;
    for (const human_bone *bone = BONES; bone < BONES + LMB_COUNT_OF(BONES); bone++) {
        lmb_source_joint *joint = bone->version == ANY || bone->version == version
                                      ? joint_of(gltf, find_bone(bones, bone->name), bone->name)
                                      : NULL;
        if (!joint) {
            continue;
        }
        joint->kind = LMB_JOINT_BONE;
        joint->is_scenery = false;
        if (bone->role && !joint->role && !(last_role && strcmp(last_role, bone->role) == 0)) {
            joint->role = last_role = bone->role;
            gltf->source->has_declared_roles = true;
        }
    }
}

/* A .vrma moves a node in place of each expression, and one for where the eyes look. */
static bool pass_over_face(const gltf_document *gltf, lmb_json animation) {
    const lmb_json expressions = lmb_json_member(animation, "expressions");
    const lmb_json groups[] = {lmb_json_member(expressions, "preset"),
                               lmb_json_member(expressions, "custom")};
    lmb_source_joint *joint = joint_of(gltf, lmb_json_member(animation, "lookAt"), "lookAt");
    bool has_face = joint != NULL;
    if (joint) {
        joint->is_scenery = joint->kind != LMB_JOINT_BONE;
    }
    for (int group = 0; group < LMB_COUNT_OF(groups); group++) {
        for (int i = 0; i < lmb_json_count(groups[group]); i++) {
            joint = joint_of(gltf, lmb_json_value(groups[group], i), "expressions");
            if (joint) {
                joint->is_scenery = joint->kind != LMB_JOINT_BONE;
                has_face = true;
            }
        }
    }
    return !has_face ||
           lmb_source_omit(gltf->source, "feature-not-read",
                           "its VRM expressions and gaze are not played, only the body");
}

bool lmb_gltf_read_vrm(const gltf_document *gltf) {
    const lmb_json animation = lmb_gltf_extension(gltf->root, "VRMC_vrm_animation");
    const lmb_json current = lmb_gltf_extension(gltf->root, "VRMC_vrm");
    if (lmb_json_exists(current) || lmb_json_exists(animation)) {
        read_humanoid(gltf, lmb_json_exists(current) ? current : animation, 1);
    } else {
        read_humanoid(gltf, lmb_gltf_extension(gltf->root, "VRM"), 0);
    }
    return pass_over_face(gltf, animation) && lmb_gltf_read_vrm_springs(gltf);
}

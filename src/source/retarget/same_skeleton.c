#include "source/retarget/same_skeleton.h"

#include "source/match.h"
#include "source/pairing.h"

/* From a joint's parent to it, in metres along the parent's axes. */
static lmb_vec3 bone_offset(const lmb_topology *topology, int joint) {
    const int parent = topology->joints[joint].parent;
    return lmb_direction_in(
        &topology->rest_pose[parent],
        lmb_vec3_sub(topology->rest_pose[joint].position, topology->rest_pose[parent].position));
}

/* The long bones must agree closely. The others get more room, since rigs such as Biped slide them
 * about, and a file's rest pose can be any frame. */
static bool is_same_bone(const lmb_body *own, const lmb_body *other, const int *partners,
                         int role) {
    const int32_t *joints = other->record.roles.joints;
    const int left = lmb_role_on_left(role);
    const int joint = joints[role];
    const int partner = partners[joint];
    const bool is_long = left == LMB_ROLE_SHIN || left == LMB_ROLE_FOOT || left == LMB_ROLE_FOREARM;
    if (is_long && partner != own->record.roles.joints[role]) {
        return false;
    }
    if (partner < 0) {
        return left >= LMB_ROLE_HAND || left == LMB_ROLE_TOES;
    }
    const int parent = other->topology.joints[joint].parent;
    const int own_parent = own->topology.joints[partner].parent;
    if (role == LMB_ROLE_HIPS || parent < 0 || own_parent < 0) {
        return true;
    }
    const float thigh =
        lmb_rest_distance(&other->topology, joints[LMB_ROLE_THIGH], joints[LMB_ROLE_SHIN]);
    return partners[parent] == own_parent &&
           lmb_vec3_distance(bone_offset(&other->topology, joint),
                             bone_offset(&own->topology, partner)) <
               (is_long ? 0.005F : 0.1F) * thigh;
}

static bool has_same_tree(const lmb_source *own, const lmb_source *other, const int *partners) {
    for (int i = 0; i < other->joint_count; i++) {
        const int parent = other->joints[i].parent;
        if (partners[i] < 0 ||
            (parent >= 0 && own->joints[partners[i]].parent != partners[parent])) {
            return false;
        }
    }
    return true;
}

static bool is_same_humanoid(const lmb_body *own, const lmb_body *other, const int *partners) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (other->record.roles.joints[role] >= 0 && !is_same_bone(own, other, partners, role)) {
            return false;
        }
    }
    return true;
}

/* At least half of the smaller one, as with clips for the upper body, or a model of only the arms.
 */
static bool share_most_bones(const lmb_source *own, const lmb_source *other, const int *partners) {
    int own_count = 0;
    int other_count = 0;
    int shared = 0;
    for (int i = 0; i < own->joint_count; i++) {
        own_count += own->joints[i].kind == LMB_JOINT_BONE;
    }
    for (int i = 0; i < other->joint_count; i++) {
        other_count += other->joints[i].kind == LMB_JOINT_BONE;
        shared += other->joints[i].kind == LMB_JOINT_BONE && partners[i] >= 0;
    }
    return 2 * shared >= lmb_min_int(own_count, other_count);
}

/* Nearly all of the bones must agree, in any one unit: some rigs slide a few of them about. */
static bool is_same_animal(const lmb_body *own, const lmb_body *other, const lmb_pairing *pairing) {
    const int pelvis = other->record.roles.joints[LMB_ROLE_HIPS];
    int count = 0;
    int same = 0;
    for (int joint = pelvis + 1; joint < other->topology.joints[pelvis].end; joint++) {
        const int partner = pairing->from[joint].partner;
        if (!other->topology.joints[joint].is_left_out && partner >= 0 &&
            own->topology.joints[partner].parent >= 0) {
            const lmb_vec3 offset =
                lmb_vec3_scale(bone_offset(&other->topology, joint), pairing->size);
            same += lmb_vec3_distance(offset, bone_offset(&own->topology, partner)) <=
                    0.02F * lmb_vec3_length(offset);
            count++;
        }
    }
    return 4 * same > 3 * count;
}

bool lmb_would_copy_by_name(lmb_arena *scratch, const lmb_body *own, const lmb_body *other,
                            bool *would) {
    const lmb_source *character = own->topology.source;
    const lmb_source *from = other->topology.source;
    const int *partners = lmb_match_joints(character, from, scratch);
    lmb_pairing pairing;
    if (!partners) {
        return false;
    }
    const int humanoids =
        (lmb_kind_of(own) == LMB_BODY_HUMANOID) + (lmb_kind_of(other) == LMB_BODY_HUMANOID);
    const bool shares_bones = share_most_bones(character, from, partners);
    if (!lmb_can_retarget(other, own)) {
        *would = shares_bones || (humanoids == 0 && !(own->animal && other->animal));
    } else if (from->is_only_motion && has_same_tree(character, from, partners)) {
        *would = true;
    } else if (humanoids == 2) {
        *would = is_same_humanoid(own, other, partners);
    } else if (lmb_pair_sources(character, from, scratch, &pairing)) {
        *would = shares_bones && is_same_animal(own, other, &pairing);
    } else {
        return false;
    }
    return true;
}

#include "source/retarget/rig.h"

#include "base/assert.h"

enum {
    OUTSIDE = -2 /* as a carrier: the joint is no part of the body */
};

/* ---- What carries each joint ---- */

/* The joint of the body proper that a prop is nearest to, or OUTSIDE if it is near none. What hangs
 * near both a hand and the hips is more likely on the belt. */
static int find_prop_carrier(const lmb_body *body, const int *carriers, int prop) {
    const lmb_topology *topology = &body->topology;
    int best = OUTSIDE;
    float least = 0.5F * body->record.leg_length;
    for (int joint = 0; joint < topology->source->joint_count; joint++) {
        const int role = lmb_role_on_left(lmb_role_of(&body->record.roles, joint));
        const bool can_carry =
            body->animal || (role >= 0 && role < LMB_ROLE_FINGER && role != LMB_ROLE_THIGH);
        if (carriers[joint] != OUTSIDE && can_carry) {
            const bool is_foot =
                role == LMB_ROLE_SHIN || role == LMB_ROLE_FOOT || role == LMB_ROLE_TOES;
            const float bias = role == LMB_ROLE_HIPS ? 0.6F : is_foot ? 5.0F : 1;
            const float distance = bias * lmb_rest_distance(topology, prop, joint);
            best = distance < least ? joint : best;
            least = lmb_min(distance, least);
        }
    }
    return best;
}

static bool holds_a_role(const lmb_body *body, int joint) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (lmb_is_below(&body->topology, body->record.roles.joints[role], joint)) {
            return true;
        }
    }
    return false;
}

static void inherit_carriers(const lmb_topology *topology, int first, int end, int *carriers) {
    for (int joint = first; joint < end; joint++) {
        const int parent = topology->joints[joint].parent;
        if (carriers[joint] == OUTSIDE && !topology->joints[joint].is_left_out && parent >= 0 &&
            carriers[parent] != OUTSIDE) {
            carriers[joint] = parent;
        }
    }
}

/* A rigger's IK target lies on its hand or foot but hangs elsewhere, and may carry the fingers. */
static void carry_ik_targets(const lmb_body *body, int *carriers) {
    const lmb_topology *topology = &body->topology;
    const int32_t *joints = body->record.roles.joints;
    for (int limb = 0; limb < 4 && !body->animal; limb++) {
        const int upper = (limb < 2 ? LMB_ROLE_THIGH : LMB_ROLE_UPPER_ARM) + limb % 2 * LMB_RIGHT;
        const int end = joints[upper + 2];
        for (int joint = 0; end >= 0 && joint < topology->source->joint_count; joint++) {
            const float distance =
                lmb_vec3_distance(body->reference[joint].position, body->reference[end].position);
            if (distance < 0.03F * body->record.leg_length && carriers[joint] == OUTSIDE &&
                topology->joints[joint].moves_skin && !topology->joints[joint].is_left_out &&
                !lmb_is_below(topology, joint, joints[upper]) &&
                !lmb_is_below(topology, joint, end) && !holds_a_role(body, joint)) {
                carriers[joint] = end;
                joint = topology->joints[joint].end - 1;
            }
        }
    }
}

/* A prop is a branch of bones with skin that hangs beside the body, from the same root. */
static void find_carriers(const lmb_body *body, int *carriers, bool *is_prop) {
    enum {
        MOST_PROPS = 64
    };
    const lmb_topology *topology = &body->topology;
    const lmb_roles *roles = &body->record.roles;
    const int joint_count = topology->source->joint_count;
    for (int joint = 0; joint < joint_count; joint++) {
        carriers[joint] = OUTSIDE;
    }
    for (int role = 0; role < (body->animal ? 1 : LMB_ROLE_COUNT); role++) {
        if (lmb_has_role(roles, role)) {
            carriers[roles->joints[role]] =
                role == 0 ? -1 : roles->joints[lmb_role_parent(roles, role)];
        }
    }
    carry_ik_targets(body, carriers);
    inherit_carriers(topology, 0, joint_count, carriers);
    for (int joint = 0, tried = 0; joint < joint_count && tried < MOST_PROPS; joint++) {
        const lmb_topology_joint *found = &topology->joints[joint];
        if (carriers[joint] == OUTSIDE && found->moves_skin && !holds_a_role(body, joint) &&
            topology->source->joints[joint].kind == LMB_JOINT_BONE &&
            (found->parent < 0 || holds_a_role(body, found->parent))) {
            carriers[joint] = find_prop_carrier(body, carriers, joint);
            is_prop[joint] = carriers[joint] != OUTSIDE;
            inherit_carriers(topology, joint, found->end, carriers);
            tried++;
        }
    }
}

/* ---- Bones ---- */

/* Numbers the joints depth first by their carriers. `stack` and the two lists have room for each.
 */
static void order_bones(lmb_rig *rig, const int *carriers, int *first_child, int *next_sibling,
                        int *stack) {
    const int joint_count = rig->body->topology.source->joint_count;
    for (int joint = 0; joint < joint_count; joint++) {
        rig->bone_of[joint] = first_child[joint] = -1;
    }
    for (int joint = 0; joint < joint_count; joint++) {
        if (carriers[joint] >= 0) {
            next_sibling[joint] = first_child[carriers[joint]];
            first_child[carriers[joint]] = joint;
        }
    }
    stack[0] = rig->body->record.roles.joints[LMB_ROLE_HIPS];
    for (int depth = 1; depth > 0;) {
        const int joint = stack[--depth];
        const int bone = rig->bone_of[joint] = rig->bone_count++;
        rig->bones[bone] =
            (lmb_rig_bone){joint, carriers[joint] < 0 ? -1 : rig->bone_of[carriers[joint]],
                           .end = bone + 1, .rest_rotation = LMB_QUAT_IDENTITY};
        for (int child = first_child[joint]; child >= 0; child = next_sibling[child]) {
            stack[depth++] = child;
        }
    }
    for (int bone = rig->bone_count - 1; bone > 0; bone--) {
        LMB_ASSERT(rig->bones[bone].parent >= 0 && rig->bones[bone].parent < bone);
        lmb_rig_bone *parent = &rig->bones[rig->bones[bone].parent];
        parent->end = lmb_max_int(parent->end, rig->bones[bone].end);
    }
}

static lmb_quat standard_rotation(const lmb_body *body, const lmb_placement *pose, int joint) {
    return lmb_quat_mul(pose[joint].rotation, body->frames[joint]);
}

/* A joint that the file hangs elsewhere may be anywhere at rest, so the reference pose places it.
 */
static void measure_bone(const lmb_rig *rig, lmb_rig_bone *bone) {
    const lmb_body *body = rig->body;
    const int carrier = rig->bones[bone->parent].joint;
    const lmb_placement *pose = body->topology.joints[bone->joint].parent == carrier
                                    ? body->topology.rest_pose
                                    : body->reference;
    bone->offset = lmb_standard_offset(body, pose, carrier, pose[bone->joint].position);
    bone->rest_rotation = lmb_quat_mul(lmb_quat_inverse(standard_rotation(body, pose, carrier)),
                                       standard_rotation(body, pose, bone->joint));
}

/* ---- Limbs and regions ---- */

static void set_region(lmb_rig *rig, int root, lmb_region region) {
    for (int bone = root; root >= 0 && bone < rig->bones[root].end; bone++) {
        rig->bones[bone].region = region;
    }
}

static void find_human_limbs(lmb_rig *rig) {
    for (int i = 0; i < 4; i++) {
        const int upper = (i < 2 ? LMB_ROLE_THIGH : LMB_ROLE_UPPER_ARM) + i % 2 * LMB_RIGHT;
        rig->limbs[i] = (lmb_rig_limb){lmb_role_bone(rig, upper), lmb_role_bone(rig, upper + 1),
                                       lmb_role_bone(rig, upper + 2),
                                       i < 2 ? lmb_role_bone(rig, upper + 3) : -1};
    }
    rig->leg_count = 2;
    rig->limb_count = 4;
    const int neck = lmb_role_bone(rig, LMB_ROLE_NECK);
    set_region(rig, neck >= 0 ? neck : lmb_role_bone(rig, LMB_ROLE_HEAD), LMB_REGION_HEAD);
}

/* A leg of many joints swings from the first whose bone goes down, and bends where it is most bent.
 */
static lmb_rig_limb find_animal_leg(const lmb_rig *rig, const lmb_chain *leg,
                                    const lmb_foot_record *foot) {
    const lmb_animal *animal = rig->body->animal;
    const lmb_placement *pose = animal->pose;
    const int paw = lmb_find_paw(animal, leg);
    const int32_t *joints = leg->joints;
    int upper = 0;
    for (; upper + 2 < paw; upper++) {
        const lmb_vec3 bone =
            lmb_vec3_sub(pose[joints[upper + 1]].position, pose[joints[upper]].position);
        if (-bone.y > 0.6F * lmb_vec3_length(bone)) {
            break;
        }
    }
    const lmb_vec3 top = pose[joints[upper]].position;
    const lmb_vec3 line = lmb_vec3_sub(pose[joints[paw]].position, top);
    int middle = upper + 1;
    for (int i = middle + 1; i < paw; i++) {
        const float aside =
            lmb_vec3_length(lmb_vec3_cross(lmb_vec3_sub(pose[joints[i]].position, top), line));
        const float best =
            lmb_vec3_length(lmb_vec3_cross(lmb_vec3_sub(pose[joints[middle]].position, top), line));
        middle = aside > best ? i : middle;
    }
    return (lmb_rig_limb){rig->bone_of[joints[upper]], rig->bone_of[joints[middle]],
                          rig->bone_of[joints[paw]],
                          foot->toes < 0 ? -1 : rig->bone_of[foot->toes]};
}

static void find_animal_limbs(lmb_rig *rig) {
    const lmb_animal *animal = rig->body->animal;
    for (int i = 0; i < animal->leg_count; i++) {
        rig->limbs[rig->limb_count++] = find_animal_leg(rig, &animal->legs[i], &rig->body->feet[i]);
    }
    rig->leg_count = rig->limb_count;
    for (int i = 0; i < animal->wing_count; i++) {
        rig->limbs[rig->limb_count++] =
            (lmb_rig_limb){rig->bone_of[animal->wings[i].joints[0]], -1, -1, -1};
    }
    set_region(rig, animal->neck.count > 0 ? rig->bone_of[animal->neck.joints[0]] : -1,
               LMB_REGION_HEAD);
}

static bool leads_to_head_or_limb(const lmb_rig *rig, int bone) {
    bool does = bone == 0 || lmb_role_of(&rig->body->record.roles, rig->bones[bone].joint) >= 0 ||
                lmb_bone_holds(rig, bone, lmb_role_bone(rig, LMB_ROLE_HEAD));
    for (int i = 0; i < rig->limb_count; i++) {
        does |= lmb_bone_holds(rig, bone, rig->limbs[i].upper);
    }
    return does;
}

static void find_regions(lmb_rig *rig, const bool *is_prop) {
    set_region(rig, 0, LMB_REGION_TRUNK);
    (rig->body->animal ? find_animal_limbs : find_human_limbs)(rig);
    for (int i = 0; i < rig->limb_count; i++) {
        set_region(rig, i < rig->leg_count ? rig->limbs[i].middle : rig->limbs[i].upper,
                   LMB_REGION_LIMB);
    }
    for (int bone = 1; bone < rig->bone_count; bone++) {
        const lmb_rig_bone *own = &rig->bones[bone];
        const bool is_long = rig->body->topology.joints[own->joint].reach > 0.2F * rig->size;
        if (is_prop[own->joint]) {
            set_region(rig, bone, LMB_REGION_PROP);
        } else if (own->region <= LMB_REGION_HEAD && is_long && !leads_to_head_or_limb(rig, bone) &&
                   leads_to_head_or_limb(rig, own->parent)) {
            set_region(rig, bone, LMB_REGION_LOOSE);
        }
    }
}

/* ---- The ground ---- */

/* Under the foot whose skin comes lowest when it stands flat. */
static bool find_ground(lmb_arena *arena, lmb_rig *rig) {
    lmb_placement *standard = LMB_NEW(arena, lmb_placement, rig->bone_count);
    for (int bone = 0; standard && bone < rig->bone_count; bone++) {
        const lmb_rig_bone *own = &rig->bones[bone];
        standard[bone] = (lmb_placement){
            LMB_QUAT_IDENTITY,
            lmb_vec3_add(standard[lmb_max_int(own->parent, 0)].position, own->offset)};
    }
    rig->ground = rig->leg_count > 0 ? FLT_MAX : 0;
    for (int i = 0; standard && i < rig->leg_count; i++) {
        const int ankle = rig->limbs[i].end;
        float lowest = standard[ankle].position.y;
        for (int bone = ankle; bone < rig->bones[ankle].end; bone++) {
            lowest = lmb_outline_lowest(&rig->bones[bone].outline, standard, lowest);
        }
        rig->ground =
            lmb_min(rig->body->feet[i].height - standard[ankle].position.y + lowest, rig->ground);
    }
    return standard != NULL;
}

static bool give_outlines(lmb_arena *arena, lmb_rig *rig) {
    lmb_outline *outlines = LMB_NEW(arena, lmb_outline, rig->bone_count);
    if (!outlines || !lmb_outline_skin(arena, rig->body, rig->bone_of, outlines)) {
        return false;
    }
    /* A mesh of a hat or a hand alone says nothing of where the body touches the floor. */
    for (int i = 0; i < rig->leg_count; i++) {
        for (int bone = rig->limbs[i].middle; bone < rig->bones[rig->limbs[i].middle].end; bone++) {
            rig->has_skin |= outlines[bone].point_count > 0;
        }
    }
    if (!rig->has_skin && !lmb_guess_outlines(arena, rig->body, rig->bone_of, outlines)) {
        return false;
    }
    for (int bone = 0; bone < rig->bone_count; bone++) {
        rig->bones[bone].outline = outlines[bone];
    }
    return true;
}

bool lmb_make_rig(lmb_arena *arena, const lmb_body *body, lmb_rig *rig) {
    LMB_ASSERT(lmb_kind_of(body) != LMB_BODY_NONE && body->frames);
    const int count = body->topology.source->joint_count;
    const int pelvis = body->record.roles.joints[LMB_ROLE_HIPS];
    int *lists = LMB_NEW(arena, int, 4 * count);
    bool *is_prop = LMB_NEW(arena, bool, count);
    *rig = (lmb_rig){.body = body,
                     .bones = LMB_NEW(arena, lmb_rig_bone, count),
                     .bone_of = LMB_NEW(arena, int, count),
                     .size = lmb_max(body->foot_count > 0 ? body->record.leg_length
                                                          : body->topology.joints[pelvis].reach,
                                     1e-9F)};
    if (!lists || !is_prop || !rig->bones || !rig->bone_of) {
        return false;
    }
    find_carriers(body, lists, is_prop);
    order_bones(rig, lists, lists + count, lists + 2 * count, lists + 3 * count);
    for (int bone = 1; bone < rig->bone_count; bone++) {
        measure_bone(rig, &rig->bones[bone]);
    }
    find_regions(rig, is_prop);
    return give_outlines(arena, rig) && find_ground(arena, rig);
}

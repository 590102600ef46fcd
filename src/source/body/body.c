#include "source/body/body.h"

#include "source/body/humanoid.h"
#include "source/body/limb_frames.h"
#include "source/body/trunk_frames.h"

#include <string.h>

/* ---- Which kind ---- */

/* A pose that a skin was bound in stands with Y up, unless the figure is rotated as a whole. */
static bool find_animal(lmb_arena *arena, const lmb_body_hints *hints, lmb_body *body) {
    const lmb_topology *topology = &body->topology;
    const lmb_placement *poses[] = {hints->reference, topology->rest_pose, topology->bind_pose};
    lmb_animal *found = LMB_NEW(arena, lmb_animal, 2);
    for (int i = 0; found && i < LMB_COUNT_OF(poses); i++) {
        if (poses[i] && lmb_find_animal(topology, poses[i], &found[1]) &&
            (!body->animal || (!hints->reference && found[1].leg_count > found[0].leg_count))) {
            found[0] = found[1];
            body->animal = found;
        }
    }
    return found != NULL;
}

static bool is_named_as_animal(const lmb_topology *topology, const lmb_roles *roles) {
    const lmb_joint_name *arm = &topology->joints[roles->joints[LMB_ROLE_FOREARM]].name;
    return lmb_name_has_word(arm, "leg foreleg wing fin ");
}

/* Four limbs make a humanoid of most animals too. But their trunk is level while their legs stand.
 */
static bool stands_like_animal(const lmb_animal *animal, const lmb_roles *roles) {
    const lmb_placement *pose = animal->pose;
    const bool has_four = animal->leg_count >= 4;
    const int hind =
        has_four ? animal->legs[animal->leg_count - 1].joints[0] : roles->joints[LMB_ROLE_THIGH];
    const int fore = has_four ? animal->legs[1].joints[0] : roles->joints[LMB_ROLE_UPPER_ARM];
    const lmb_vec3 trunk = lmb_vec3_sub(pose[fore].position, pose[hind].position);
    const float ahead = lmb_vec3_dot(trunk, lmb_quat_rotate(animal->facing, (lmb_vec3){0, 0, 1}));
    const lmb_vec3 leg =
        lmb_vec3_sub(pose[hind].position, pose[roles->joints[LMB_ROLE_FOOT]].position);
    return animal->leg_count > 0 && fabsf(ahead) > fabsf(trunk.y) &&
           (has_four || leg.y > 0.5F * lmb_vec3_length(leg));
}

/* Even a machine can have a head to look with. The shortest name is the plainest. */
static int find_named_head(const lmb_topology *topology) {
    int head = LMB_NO_JOINT;
    for (int joint = 0; joint < topology->source->joint_count; joint++) {
        const char *letters = topology->joints[joint].name.letters;
        if (strstr(letters, "head") &&
            (head < 0 || strlen(letters) < strlen(topology->joints[head].name.letters))) {
            head = joint;
        }
    }
    return head;
}

static lmb_roles roles_of_other(const lmb_topology *topology, const lmb_animal *animal) {
    lmb_roles roles = lmb_undecided_roles();
    if (animal) {
        lmb_offer_role(&roles, LMB_ROLE_HIPS, animal->pelvis);
        roles.joints[LMB_ROLE_HEAD] =
            animal->neck.count > 0 ? animal->neck.joints[animal->neck.count - 1] : LMB_NO_JOINT;
    }
    lmb_offer_role(&roles, LMB_ROLE_HEAD, animal ? LMB_NO_JOINT : find_named_head(topology));
    lmb_close_roles(&roles);
    return roles;
}

bool lmb_identify_body(lmb_arena *arena, const lmb_source *source, const lmb_body_hints *hints,
                       lmb_body *body) {
    *body = (lmb_body){.record = {.model_from_stage = LMB_QUAT_IDENTITY, .roles = hints->roles}};
    if (!lmb_find_topology(arena, source, &body->topology)) {
        return false;
    }
    lmb_roles *roles = &body->record.roles;
    const lmb_body_kind told = hints->kind != LMB_BODY_NONE ? hints->kind
                               : hints->roles.joints[LMB_ROLE_HIPS] != LMB_UNDECIDED
                                   ? LMB_BODY_HUMANOID
                               : source->has_declared_roles ? LMB_BODY_HUMANOID
                               : source->is_declared_animal ? LMB_BODY_ANIMAL
                                                            : LMB_BODY_NONE;
    bool is_humanoid =
        told != LMB_BODY_ANIMAL && lmb_find_humanoid(&body->topology, roles, &body->refusal);
    if (told != LMB_BODY_HUMANOID && !find_animal(arena, hints, body)) {
        return false;
    }
    is_humanoid = is_humanoid && !(body->animal && (is_named_as_animal(&body->topology, roles) ||
                                                    stands_like_animal(body->animal, roles)));
    body->animal = is_humanoid ? NULL : body->animal;
    body->record.kind = is_humanoid    ? LMB_BODY_HUMANOID
                        : body->animal ? LMB_BODY_ANIMAL
                                       : LMB_BODY_NONE;
    *roles = is_humanoid ? *roles : roles_of_other(&body->topology, body->animal);
    if (told == LMB_BODY_ANIMAL && !body->animal) {
        lmb_set_error(&body->refusal, LMB_ERROR_UNSUPPORTED,
                      "%s: at rest it has neither a pair of legs nor a head and a tail",
                      source->path);
    }
    return true;
}

/* ---- Measuring ---- */

void lmb_inherit_frames(lmb_body *body) {
    const lmb_source *source = body->topology.source;
    const bool has_roles = lmb_kind_of(body) == LMB_BODY_HUMANOID;
    for (int joint = 0; joint < source->joint_count; joint++) {
        const int parent = source->joints[joint].parent;
        if (!has_roles || lmb_role_of(&body->record.roles, joint) < 0) {
            const lmb_quat standard =
                parent < 0 ? body->record.model_from_stage
                           : lmb_quat_mul(body->reference[parent].rotation, body->frames[parent]);
            body->frames[joint] = lmb_quat_normalize(
                lmb_quat_mul(lmb_quat_inverse(body->reference[joint].rotation), standard));
        }
    }
}

static lmb_foot_record measure_human_foot(const lmb_body *body, float ankle_height, int side) {
    const int32_t *joints = &body->record.roles.joints[side];
    lmb_foot_record foot = {joints[LMB_ROLE_FOOT], joints[LMB_ROLE_TOES], ankle_height,
                            ankle_height};
    if (foot.toes >= 0) {
        const lmb_placement *ankle = &body->reference[foot.joint];
        const lmb_vec3 bone = lmb_direction_in(
            ankle, lmb_vec3_sub(body->reference[foot.toes].position, ankle->position));
        foot.toes_height += lmb_quat_rotate(lmb_quat_inverse(body->frames[foot.joint]), bone).y;
    }
    return foot;
}

static bool measure_humanoid(lmb_arena *arena, const lmb_body_hints *hints, lmb_body *body) {
    const lmb_roles *roles = &body->record.roles;
    lmb_stance stance;
    if (!lmb_find_stance(arena, &body->topology, roles, hints->reference, &stance)) {
        return false;
    }
    lmb_frames frames = lmb_begin_frames(&stance);
    const bool stands = lmb_find_trunk_frames(&frames);
    lmb_find_limb_frames(&frames);
    body->reference = stance.reference_joints;
    body->evidence = hints->reference    ? LMB_NEUTRAL_GIVEN
                     : stance.is_neutral ? LMB_NEUTRAL_POSE
                     : stands            ? LMB_NEUTRAL_MOTION
                                         : LMB_NEUTRAL_BONES;
    body->is_floor_guessed = stance.is_floor_guessed;
    body->record.model_from_stage = stance.model_from_stage;
    body->record.leg_length = stance.leg_length;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const int joint = roles->joints[role];
        if (joint >= 0) {
            const lmb_quat stated = body->topology.source->joints[joint].joint_from_standard;
            const bool is_stated = !hints->reference && lmb_quat_dot(stated, stated) > 0;
            body->frames[joint] = lmb_quat_normalize(is_stated ? stated : frames.of[role]);
        }
    }
    lmb_inherit_frames(body);
    body->foot_count = 2;
    body->feet[0] = measure_human_foot(body, stance.ankle_height, 0);
    body->feet[1] = measure_human_foot(body, stance.ankle_height, LMB_RIGHT);
    return true;
}

static void measure_animal(lmb_body *body) {
    const lmb_animal *animal = body->animal;
    body->record.model_from_stage = animal->facing;
    body->foot_count = animal->leg_count;
    for (int i = 0; i < animal->leg_count; i++) {
        const lmb_chain *leg = &animal->legs[i];
        const int paw = lmb_find_paw(animal, leg);
        const int toes = paw + 1 < leg->count ? leg->joints[paw + 1] : LMB_NO_JOINT;
        const lmb_vec3 ankle = animal->pose[leg->joints[paw]].position;
        body->feet[i] = (lmb_foot_record){leg->joints[paw], toes, ankle.y,
                                          toes < 0 ? ankle.y : animal->pose[toes].position.y};
        body->record.leg_length += lmb_vec3_distance(animal->pose[leg->joints[0]].position, ankle) /
                                   (float)animal->leg_count;
    }
}

/* What is neither kind faces +Z, unless its joints' names put its left along another axis. */
static lmb_quat face_by_names(const lmb_topology *topology) {
    lmb_box sides[3] = {LMB_BOX_EMPTY, LMB_BOX_EMPTY, LMB_BOX_EMPTY};
    for (int i = 0; i < topology->source->joint_count; i++) {
        lmb_box *side = &sides[1 + topology->joints[i].name.side];
        *side = lmb_box_with_point(*side, topology->joints[i].position);
    }
    if (lmb_box_is_empty(sides[0]) || lmb_box_is_empty(sides[2])) {
        return LMB_QUAT_IDENTITY;
    }
    const lmb_vec3 left =
        lmb_snap_to_axis(lmb_vec3_sub(lmb_box_center(sides[2]), lmb_box_center(sides[0])), 27);
    return fabsf(left.x) == 1 || fabsf(left.z) == 1 ? lmb_rotation_from_axes(left, LMB_Y_AXIS)
                                                    : LMB_QUAT_IDENTITY;
}

bool lmb_measure_body(lmb_arena *arena, const lmb_body_hints *hints, lmb_body *body) {
    const lmb_topology *topology = &body->topology;
    const int joint_count = topology->source->joint_count;
    body->frames = LMB_NEW(arena, lmb_quat, joint_count);
    if (!body->frames) {
        return false;
    }
    if (lmb_kind_of(body) == LMB_BODY_HUMANOID) {
        return measure_humanoid(arena, hints, body);
    }
    if (body->animal) {
        measure_animal(body);
    } else {
        body->record.model_from_stage = face_by_names(topology);
    }
    body->reference = body->animal ? body->animal->pose : topology->rest_pose;
    lmb_inherit_frames(body);
    return true;
}

bool lmb_find_body(lmb_arena *arena, const lmb_source *source, const lmb_body_hints *hints,
                   lmb_body *body) {
    return lmb_identify_body(arena, source, hints, body) && lmb_measure_body(arena, hints, body);
}

void lmb_declare_body(lmb_source *source, const lmb_body_record *record, const lmb_quat *frames) {
    source->has_declared_roles = record->kind == LMB_BODY_HUMANOID;
    source->is_declared_animal = record->kind == LMB_BODY_ANIMAL;
    for (int joint = 0; joint < source->joint_count; joint++) {
        const int role = source->has_declared_roles ? lmb_role_of(&record->roles, joint) : -1;
        source->joints[joint].role = role < 0 ? NULL : lmb_role_name(role);
        source->joints[joint].joint_from_standard =
            role < 0 ? (lmb_quat){0, 0, 0, 0} : frames[joint];
    }
}

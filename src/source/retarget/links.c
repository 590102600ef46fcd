#include "source/retarget/links.h"

#include "base/assert.h"

typedef struct linker {
    const lmb_rig *from, *to;
    lmb_link *links;
} linker;

static void link_bones(const linker *work, int leader, int bone) {
    if (leader >= 0 && bone >= 0 && work->links[bone].leader < 0) {
        work->links[bone] = (lmb_link){leader, leader, 0};
    }
}

/* ---- Chains ---- */

static lmb_chain_shape shape_of(const lmb_rig *rig, const lmb_chain *chain, lmb_vec3 *positions) {
    for (int i = 0; i < chain->count; i++) {
        positions[i] = rig->body->reference[chain->joints[i]].position;
    }
    return (lmb_chain_shape){chain->count, positions, rig->size};
}

/* Each joint rotates as the other chain does at the same place, however many joints that has. */
static void link_chains(const linker *work, const lmb_chain *given, const lmb_chain *wanted) {
    lmb_vec3 positions[2][LMB_CHAIN_JOINTS];
    const lmb_chain_shape from = shape_of(work->from, given, positions[0]);
    const lmb_chain_shape to = shape_of(work->to, wanted, positions[1]);
    const int *leaders = work->from->bone_of;
    for (int i = 0; given->count > 0 && i < wanted->count; i++) {
        const int bone = work->to->bone_of[wanted->joints[i]];
        const lmb_link link = lmb_match_chain(&from, &to, i);
        if (bone >= 0 && work->links[bone].leader < 0) {
            work->links[bone] = (lmb_link){leaders[given->joints[link.leader]],
                                           leaders[given->joints[link.next]], link.share};
        }
    }
}

static lmb_chain part_of(const lmb_chain *chain, int first, int end) {
    lmb_chain part = {0};
    for (int i = first; i < end; i++) {
        part.joints[part.count++] = chain->joints[i];
    }
    return part;
}

/* ---- Humanoids ---- */

/* The joints of the roles up to `high`, from `low` or the nearest role below that. */
static lmb_chain column_of(const lmb_rig *rig, int low, int high) {
    const lmb_roles *roles = &rig->body->record.roles;
    lmb_chain chain = {
        1, {roles->joints[lmb_has_role(roles, low) ? low : lmb_role_parent(roles, low)]}};
    for (int role = low + 1; role <= high; role++) {
        if (lmb_has_role(roles, role)) {
            chain.joints[chain.count++] = roles->joints[role];
        }
    }
    return chain;
}

/* Fingers that the clip lacks keep their own pose. Any other role then goes with its parent. */
static void link_humanoids(const linker *work) {
    const lmb_roles *given = &work->from->body->record.roles;
    static const int columns[2][2] = {{LMB_ROLE_HIPS, LMB_ROLE_CHEST},
                                      {LMB_ROLE_CHEST, LMB_ROLE_HEAD}};
    for (int i = 0; i < 2; i++) {
        const lmb_chain leaders = column_of(work->from, columns[i][0], columns[i][1]);
        const lmb_chain followers = column_of(work->to, columns[i][0], columns[i][1]);
        link_chains(work, &leaders, &followers);
    }
    for (int role = LMB_ROLE_THIGH; role < LMB_ROLE_COUNT; role++) {
        const bool is_own = lmb_has_role(given, role) || lmb_role_on_left(role) >= LMB_ROLE_FINGER;
        link_bones(work, lmb_role_bone(work->from, is_own ? role : lmb_role_parent(given, role)),
                   lmb_role_bone(work->to, role));
    }
}

/* ---- Animals ---- */

/* The paws correspond, however many joints lie above and below them. */
static void link_legs(const linker *work, const lmb_chain *given, const lmb_chain *wanted) {
    if (given->count == wanted->count) {
        link_chains(work, given, wanted);
        return;
    }
    const int given_paw = lmb_find_paw(work->from->body->animal, given);
    const int wanted_paw = lmb_find_paw(work->to->body->animal, wanted);
    const lmb_chain parts[4] = {part_of(given, 0, given_paw), part_of(wanted, 0, wanted_paw),
                                part_of(given, given_paw, given->count),
                                part_of(wanted, wanted_paw, wanted->count)};
    link_chains(work, &parts[0], &parts[1]);
    link_chains(work, &parts[2], &parts[3]);
}

/* The head goes with the head, even on a neck of one joint. */
static void link_animals(const linker *work) {
    const lmb_animal *given = work->from->body->animal;
    const lmb_animal *wanted = work->to->body->animal;
    link_bones(work, lmb_role_bone(work->from, LMB_ROLE_HEAD),
               lmb_role_bone(work->to, LMB_ROLE_HEAD));
    link_chains(work, &given->trunk, &wanted->trunk);
    link_chains(work, &given->neck, &wanted->neck);
    link_chains(work, &given->tail, &wanted->tail);
    for (int i = 0; i < wanted->leg_count; i++) {
        link_legs(work, &given->legs[i], &wanted->legs[i]);
    }
    for (int i = 0; i < lmb_min_int(given->wing_count, wanted->wing_count); i++) {
        link_chains(work, &given->wings[i], &wanted->wings[i]);
    }
}

/* ---- The joints that are left ---- */

static bool has_role(const lmb_rig *rig, int bone) {
    return lmb_role_of(&rig->body->record.roles, rig->bones[bone].joint) >= 0;
}

/* Twist joints are left to follow the limb, since one rig's say little of what another's need. */
static void link_namesakes(const linker *work, const int *partners, int *namesakes) {
    for (int bone = 0; bone < work->to->bone_count; bone++) {
        namesakes[bone] = -1;
    }
    for (int leader = 0; leader < work->from->bone_count; leader++) {
        const int joint = partners[work->from->bones[leader].joint];
        if (joint >= 0 && work->to->bone_of[joint] >= 0 && !has_role(work->from, leader) &&
            !work->to->body->topology.joints[joint].name.is_twist) {
            namesakes[work->to->bone_of[joint]] = leader;
        }
    }
    for (int bone = 1; bone < work->to->bone_count; bone++) {
        const lmb_link above = work->links[work->to->bones[bone].parent];
        const int leader = namesakes[bone];
        if (leader >= 0 && above.leader >= 0 &&
            (lmb_bone_holds(work->from, above.leader, leader) ||
             lmb_bone_holds(work->from, above.next, leader))) {
            link_bones(work, leader, bone);
        }
    }
}

/* The longest way down from the first bone with one of some words in its name, on one side. */
static lmb_chain find_named_chain(const lmb_rig *rig, const char *words, int side) {
    const lmb_topology_joint *joints = rig->body->topology.joints;
    int joint = -1;
    for (int bone = 1; joint < 0 && bone < rig->bone_count; bone++) {
        const lmb_joint_name *name = &joints[rig->bones[bone].joint].name;
        const bool is_loose = rig->bones[bone].region == LMB_REGION_TRUNK ||
                              rig->bones[bone].region == LMB_REGION_LOOSE;
        if (is_loose && name->side == side && lmb_name_has_word(name, words)) {
            joint = rig->bones[bone].joint;
        }
    }
    lmb_chain chain = {0};
    for (; joint >= 0 && chain.count < LMB_CHAIN_JOINTS && rig->bone_of[joint] >= 0;
         joint = joints[joint].main_child) {
        chain.joints[chain.count++] = joint;
    }
    return chain;
}

static void link_named_chains(const linker *work) {
    static const char *const kinds[] = {"tail ", "cape cloak ", "wing "};
    for (int i = 0; i < 3 * LMB_COUNT_OF(kinds); i++) {
        const lmb_chain given = find_named_chain(work->from, kinds[i / 3], i % 3 - 1);
        const lmb_chain wanted = find_named_chain(work->to, kinds[i / 3], i % 3 - 1);
        link_chains(work, &given, &wanted);
    }
}

lmb_link *lmb_link_rigs(lmb_arena *arena, const lmb_rig *from, const lmb_rig *to,
                        const int *partners) {
    LMB_ASSERT(lmb_kind_of(from->body) == lmb_kind_of(to->body) &&
               from->leg_count == to->leg_count);
    const linker work = {from, to, LMB_NEW(arena, lmb_link, to->bone_count)};
    int *namesakes = LMB_NEW(arena, int, to->bone_count);
    if (!work.links || !namesakes) {
        return NULL;
    }
    for (int bone = 0; bone < to->bone_count; bone++) {
        work.links[bone] = (lmb_link){-1, -1, 0};
    }
    if (to->body->animal) {
        link_animals(&work);
    } else {
        link_humanoids(&work);
        link_named_chains(&work);
    }
    link_namesakes(&work, partners, namesakes);
    LMB_ASSERT(work.links[0].leader >= 0);
    return work.links;
}

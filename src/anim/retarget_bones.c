#include "anim/retarget_bones.h"

#include "anim/joints.h"
#include "base/assert.h"
#include "limber/ground.h"

typedef struct column {
    lmb_chain_shape shape;
    int roles[LMB_SPINE_ROLES + 2];
    lmb_vec3 positions[LMB_SPINE_ROLES + 2];
} column;

/* The roles up to `high`, from `low` or the nearest role below that. */
static void find_column(const lmb_rest_rig *rig, int low, int high, column *found) {
    const lmb_roles *roles = &rig->record->roles;
    found->shape = (lmb_chain_shape){0, found->positions, rig->record->leg_length};
    for (int role = lmb_has_role(roles, low) ? low : lmb_role_parent(roles, low); role <= high;
         role++) {
        if (lmb_has_role(roles, role)) {
            LMB_ASSERT(found->shape.count < LMB_COUNT_OF(found->roles));
            found->roles[found->shape.count] = role;
            found->positions[found->shape.count++] = lmb_rig_position(rig, roles->joints[role]);
        }
    }
}

static void link_column(lmb_bone_map *map, int low, int high) {
    column given;
    column wanted;
    find_column(&map->library, low, high, &given);
    find_column(&map->body, low, high, &wanted);
    for (int i = 0; i < wanted.shape.count; i++) {
        const lmb_link link = lmb_match_chain(&given.shape, &wanted.shape, i);
        if (map->links[wanted.roles[i]].leader < 0) {
            map->links[wanted.roles[i]] =
                (lmb_link){lmb_rig_joint(&map->library, given.roles[link.leader]),
                           lmb_rig_joint(&map->library, given.roles[link.next]), link.share};
        }
    }
}

void lmb_link_bones(lmb_bone_map *map) {
    const lmb_roles *given = &map->library.record->roles;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const bool is_own = role < LMB_ROLE_THIGH || lmb_has_role(given, role) ||
                            lmb_role_on_left(role) >= LMB_ROLE_FINGER;
        const int leader = role < LMB_ROLE_THIGH
                               ? -1
                               : given->joints[is_own ? role : lmb_role_parent(given, role)];
        map->links[role] = (lmb_link){leader, leader, 0};
    }
    link_column(map, LMB_ROLE_HIPS, LMB_ROLE_CHEST);
    link_column(map, LMB_ROLE_CHEST, LMB_ROLE_HEAD);
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        map->joints[role] =
            map->links[role].leader < 0 ? LMB_NO_JOINT : lmb_rig_joint(&map->body, role);
    }
    const int root = lmb_model_find_root(map->body.model);
    const bool is_extra =
        lmb_role_of(&map->body.record->roles, root) < 0 &&
        lmb_descends_from(&map->body.model->skeleton, map->joints[LMB_ROLE_HIPS], root);
    map->joints[LMB_ROOT_BONE] = is_extra ? root : LMB_NO_JOINT;
    map->links[LMB_ROOT_BONE] = map->links[LMB_ROLE_HIPS];
}

int lmb_bone_body_parent(const lmb_bone_map *map, int bone) {
    int parent =
        bone == LMB_ROOT_BONE ? LMB_ROLE_HIPS : lmb_role_parent(&map->body.record->roles, bone);
    while (parent != LMB_STAGE && map->joints[parent] < 0) {
        parent = lmb_role_parent(&map->body.record->roles, parent);
    }
    return parent;
}

int lmb_bone_file_parent(const lmb_bone_map *map, int bone) {
    for (int joint = lmb_rig_parent(&map->body, map->joints[bone]); joint >= 0;
         joint = lmb_rig_parent(&map->body, joint)) {
        for (int other = 0; other < LMB_BONE_COUNT; other++) {
            if (map->joints[other] == joint) {
                return other;
            }
        }
    }
    return LMB_STAGE;
}

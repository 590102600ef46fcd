#include "source/body/humanoid.h"

#include "source/body/by_name.h"
#include "source/body/by_shape.h"

#include <stdio.h>
#include <string.h>

/* ---- Judging ---- */

/* The first role of a limb that lies on or above the one that it should hang from, or -1. */
static int find_misplaced(const lmb_topology *topology, const lmb_roles *roles) {
    for (int role = LMB_ROLE_THIGH; role < LMB_ROLE_COUNT; role++) {
        const int joint = roles->joints[role];
        const int parent = lmb_role_parent(roles, role);
        if (joint < 0 || parent < 0) {
            continue;
        }
        const bool needs_length = lmb_is_limb_role(role) && lmb_is_limb_role(parent);
        if (lmb_is_below(topology, roles->joints[parent], joint) ||
            (needs_length && !(lmb_rest_distance(topology, joint, roles->joints[parent]) > 0))) {
            return role;
        }
    }
    return -1;
}

static bool has_limbs(const lmb_topology *topology, const lmb_roles *roles) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (lmb_is_limb_role(role) && roles->joints[role] < 0) {
            return false;
        }
    }
    return find_misplaced(topology, roles) < 0;
}

static lmb_vec3 rest_direction(const lmb_topology *topology, const lmb_roles *roles, int from,
                               int to) {
    return lmb_vec3_normalize(lmb_vec3_sub(topology->joints[roles->joints[to]].position,
                                           topology->joints[roles->joints[from]].position),
                              (lmb_vec3){0, 0, 0});
}

/* Adds to a list in a message, which ends in "..." when it is full. */
static void list_word(char *list, size_t size, const char *word) {
    const size_t used = strlen(list);
    if (used > 0 && strcmp(&list[used < 3 ? 0 : used - 3], "...") == 0) {
        return;
    }
    const bool fits = used + strlen(word) + sizeof ", , ..." <= size;
    snprintf(list + used, size - used, "%s%s", used ? ", " : "", fits ? word : "...");
}

static bool refuse(const lmb_topology *topology, const lmb_roles *roles, lmb_error *refusal) {
    const lmb_source *source = topology->source;
    char missing[100] = "";
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const bool is_needed =
            lmb_is_limb_role(role) || (role == LMB_ROLE_HIPS && has_limbs(topology, roles));
        if (is_needed && roles->joints[role] < 0) {
            list_word(missing, sizeof missing, lmb_role_name(role));
        }
    }
    const int misplaced = find_misplaced(topology, roles);
    if (!*missing && misplaced >= 0) {
        const int parent = roles->joints[lmb_role_parent(roles, misplaced)];
        return lmb_fail(refusal, LMB_ERROR_UNSUPPORTED,
                        "%s: \"%s\" cannot be the %s, since it does not lie beyond \"%s\"",
                        source->path, source->joints[roles->joints[misplaced]].name,
                        lmb_role_name(misplaced), source->joints[parent].name);
    }
    char joints[130] = "";
    for (int i = 0; i < source->joint_count; i++) {
        if (!topology->joints[i].is_left_out && *source->joints[i].name) {
            list_word(joints, sizeof joints, source->joints[i].name);
        }
    }
    return lmb_fail(refusal, LMB_ERROR_UNSUPPORTED,
                    "%s: none of its joints (%s) was recognised as %s", source->path, joints,
                    missing);
}

/* ---- What follows from the rest ---- */

/* Fills the roles between two with the joints on the way up to the higher one's. */
static void fill_between(const lmb_topology *topology, lmb_roles *roles, int low, int high) {
    const int top = roles->joints[high];
    const int base =
        lmb_has_role(roles, low) ? lmb_common_ancestor(topology, roles->joints[low], top) : -1;
    int role = low + 1;
    for (int joint = base + 1; lmb_is_below(topology, top, base) && joint < top; joint++) {
        if (role < high && !topology->joints[joint].is_left_out &&
            lmb_is_below(topology, top, joint)) {
            lmb_offer_role(roles, role, joint);
            role += lmb_has_role(roles, role);
        }
    }
}

static void fill_fingers(const lmb_topology *topology, lmb_roles *roles, int side) {
    int fingers[LMB_FINGERS] = {-1, -1, -1, -1, -1};
    const int hand = roles->joints[LMB_ROLE_HAND + side];
    if (hand >= 0) {
        lmb_find_fingers_by_name(topology, hand, fingers);
        if (fingers[1] < 0 && fingers[2] < 0) {
            fingers[0] = -1; /* a thumb alone is a marker for motion capture */
            lmb_find_fingers_by_shape(topology, hand, fingers);
        }
    }
    for (int finger = 0; finger < LMB_FINGERS; finger++) {
        int joint = fingers[finger];
        for (int link = 0; link < LMB_FINGER_ROLES; link++) {
            const int role = LMB_ROLE_FINGER + side + finger * LMB_FINGER_ROLES + link;
            lmb_offer_role(roles, role, joint);
            joint = roles->joints[role];
            joint = joint < 0 ? joint : topology->joints[joint].main_child;
        }
    }
}

static void fill_limb_ends(const lmb_topology *topology, lmb_roles *roles, int side) {
    const int *joints = &roles->joints[side];
    const int hand = topology->joints[joints[LMB_ROLE_FOREARM]].first_child;
    if (hand >= 0 && topology->joints[hand].next_sibling < 0) {
        lmb_offer_role(roles, LMB_ROLE_HAND + side, hand);
    }
    const int collar = topology->joints[joints[LMB_ROLE_UPPER_ARM]].parent;
    if (!lmb_is_below(topology, roles->joints[LMB_ROLE_UPPER_ARM + LMB_RIGHT - side], collar)) {
        lmb_offer_role(roles, LMB_ROLE_COLLAR + side, collar);
    }
    lmb_offer_role(roles, LMB_ROLE_TOES + side, topology->joints[joints[LMB_ROLE_FOOT]].main_child);
    fill_fingers(topology, roles, side);
}

/* Along a foot: to its toes, or else to the middle of its skin. It is shorter than 1 as far as the
 * foot is too stubby to point anywhere. */
static lmb_vec3 foot_direction(const lmb_topology *topology, const lmb_roles *roles, int foot) {
    if (lmb_has_role(roles, foot + 1)) {
        return rest_direction(topology, roles, foot, foot + 1);
    }
    const lmb_vec3 offset = lmb_skin_offset(topology, roles->joints[foot]);
    const float shin = lmb_rest_distance(topology, roles->joints[foot], roles->joints[foot - 1]);
    return lmb_vec3_scale(offset, 1 / lmb_max(lmb_vec3_length(offset), 0.1F * shin));
}

/* Some riggers name the sides as they see them, and some files are mirrored. Such a figure would
 * have its toes behind it, and no knee in front. */
static bool has_sides_swapped(const lmb_topology *topology, const lmb_roles *roles) {
    const lmb_vec3 left =
        rest_direction(topology, roles, LMB_ROLE_THIGH + LMB_RIGHT, LMB_ROLE_THIGH);
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const int foot = LMB_ROLE_FOOT + side;
        const lmb_vec3 forward =
            lmb_vec3_cross(left, rest_direction(topology, roles, foot, LMB_ROLE_THIGH + side));
        if (lmb_vec3_dot(foot_direction(topology, roles, foot), forward) > -0.4F ||
            lmb_vec3_dot(rest_direction(topology, roles, foot, foot - 1), forward) > 0.1F) {
            return false;
        }
    }
    return true;
}

/* The side that the names call left: 0, or LMB_RIGHT if they are wrong. */
static int find_named_left(const lmb_topology *topology) {
    lmb_roles named = lmb_undecided_roles();
    lmb_find_limbs_by_name(topology, 0, &named);
    return has_limbs(topology, &named) && has_sides_swapped(topology, &named) ? LMB_RIGHT : 0;
}

/* A file that declares its roles has no others. Those that are decided already win over it. */
static void take_declared_roles(const lmb_source *source, lmb_roles *roles) {
    for (int joint = 0; joint < source->joint_count; joint++) {
        const int role =
            source->joints[joint].role ? lmb_find_role(source->joints[joint].role) : -1;
        if (role >= 0) {
            lmb_offer_role(roles, role, joint);
        }
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (roles->joints[role] == LMB_UNDECIDED && lmb_role_name(role)) {
            roles->joints[role] = LMB_NO_JOINT;
        }
    }
}

/* Tries each kind of evidence in turn. If none will do, `roles` is what the names gave. */
static bool find_limbs(const lmb_topology *topology, lmb_roles *roles) {
    lmb_roles declared = *roles;
    if (topology->source->has_declared_roles) {
        take_declared_roles(topology->source, &declared);
        if (has_limbs(topology, &declared) && lmb_has_role(&declared, LMB_ROLE_HIPS)) {
            *roles = declared;
            return true;
        }
    }
    lmb_roles by_shape = *roles;
    lmb_find_limbs_by_name(topology, find_named_left(topology), roles);
    if (has_limbs(topology, roles)) {
        return true;
    }
    lmb_find_limbs_by_shape(topology, &by_shape);
    const bool is_found = has_limbs(topology, &by_shape);
    *roles = is_found ? by_shape : *roles;
    return is_found;
}

bool lmb_find_humanoid(const lmb_topology *topology, lmb_roles *roles, lmb_error *refusal) {
    if (!find_limbs(topology, roles)) {
        return refuse(topology, roles, refusal);
    }
    lmb_find_trunk_by_name(topology, roles);
    lmb_find_trunk_by_shape(topology, roles);
    if (!lmb_has_role(roles, LMB_ROLE_HIPS)) {
        return refuse(topology, roles, refusal);
    }
    fill_between(topology, roles, LMB_ROLE_HIPS, LMB_ROLE_CHEST);
    fill_between(topology, roles, LMB_ROLE_CHEST, LMB_ROLE_HEAD);
    fill_limb_ends(topology, roles, 0);
    fill_limb_ends(topology, roles, LMB_RIGHT);
    lmb_close_roles(roles);
    return true;
}

#include "source/retarget/humanoid.h"

#include <stdio.h>
#include <string.h>

lmb_humanoid lmb_humanoid_make(void) {
    lmb_humanoid humanoid;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        humanoid.joints[role] = LMB_UNDECIDED;
    }
    return humanoid;
}

bool lmb_role_name(int role, char name[LMB_ROLE_NAME_SIZE]) {
    static const char *const parts[LMB_ROLE_FINGER] = {
        [LMB_ROLE_HIPS] = "hips",       [LMB_ROLE_CHEST] = "chest",
        [LMB_ROLE_HEAD] = "head",       [LMB_ROLE_THIGH] = "thigh",
        [LMB_ROLE_SHIN] = "shin",       [LMB_ROLE_FOOT] = "foot",
        [LMB_ROLE_TOES] = "toes",       [LMB_ROLE_COLLAR] = "collar",
        [LMB_ROLE_HAND] = "hand",       [LMB_ROLE_UPPER_ARM] = "upper_arm",
        [LMB_ROLE_FOREARM] = "forearm",
    };
    static const char *const fingers[LMB_FINGERS] = {"thumb", "index", "middle", "ring", "little"};
    const int left = lmb_role_on_left(role);
    const char *side = role < LMB_ROLE_THIGH ? "" : role == left ? "left_" : "right_";
    if (left >= LMB_ROLE_FINGER) {
        const int link = left - LMB_ROLE_FINGER;
        snprintf(name, LMB_ROLE_NAME_SIZE, "%s%s_%c", side, fingers[link / LMB_FINGER_ROLES],
                 '1' + link % LMB_FINGER_ROLES);
        return true;
    }
    const char *between = role < LMB_ROLE_CHEST ? "spine" : "neck";
    snprintf(name, LMB_ROLE_NAME_SIZE, "%s%s", side, parts[left] ? parts[left] : between);
    return parts[left] != NULL;
}

int lmb_role_parent(const lmb_humanoid *humanoid, int role) {
    do {
        const int left = lmb_role_on_left(role);
        if (left == LMB_ROLE_THIGH) {
            role = LMB_ROLE_HIPS;
        } else if (left == LMB_ROLE_COLLAR) {
            role = LMB_ROLE_CHEST;
        } else if (left >= LMB_ROLE_FINGER && (left - LMB_ROLE_FINGER) % LMB_FINGER_ROLES == 0) {
            role -= left - LMB_ROLE_HAND;
        } else {
            role--;
        }
    } while (role >= 0 && humanoid->joints[role] < 0);
    return role;
}

int lmb_role_of(const lmb_humanoid *humanoid, int joint) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (humanoid->joints[role] == joint) {
            return role;
        }
    }
    return -1;
}

void lmb_offer_role(lmb_humanoid *humanoid, int role, int joint) {
    if (joint >= 0 && humanoid->joints[role] == LMB_UNDECIDED && lmb_role_of(humanoid, joint) < 0) {
        humanoid->joints[role] = joint;
    }
}

/* ---- Judging ---- */

static bool is_needed_in_limb(int role) {
    const int left = lmb_role_on_left(role);
    return left == LMB_ROLE_THIGH || left == LMB_ROLE_SHIN || left == LMB_ROLE_FOOT ||
           left == LMB_ROLE_UPPER_ARM || left == LMB_ROLE_FOREARM;
}

/* The first role of a limb that lies on or above the one that it should hang from, or -1. */
static int find_misplaced(const lmb_survey *survey, const lmb_humanoid *humanoid) {
    for (int role = LMB_ROLE_THIGH; role < LMB_ROLE_COUNT; role++) {
        const int joint = humanoid->joints[role];
        const int parent = lmb_role_parent(humanoid, role);
        if (joint < 0 || parent < 0) {
            continue;
        }
        const bool needs_length = is_needed_in_limb(role) && is_needed_in_limb(parent);
        if (lmb_is_below(survey, humanoid->joints[parent], joint) ||
            (needs_length && !(lmb_rest_distance(survey, joint, humanoid->joints[parent]) > 0))) {
            return role;
        }
    }
    return -1;
}

static bool has_limbs(const lmb_survey *survey, const lmb_humanoid *humanoid) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (is_needed_in_limb(role) && humanoid->joints[role] < 0) {
            return false;
        }
    }
    return find_misplaced(survey, humanoid) < 0;
}

static lmb_vec3 rest_direction(const lmb_survey *survey, const lmb_humanoid *humanoid, int from,
                               int to) {
    return lmb_vec3_normalize(lmb_vec3_sub(survey->joints[humanoid->joints[to]].position,
                                           survey->joints[humanoid->joints[from]].position),
                              (lmb_vec3){0, 0, 0});
}

/* All four limbs point down from a level trunk. */
static bool is_on_all_fours(const lmb_survey *survey, const lmb_humanoid *humanoid) {
    bool is = survey->source->mesh_count > 0;
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const int thigh = LMB_ROLE_THIGH + side;
        const int arm = LMB_ROLE_UPPER_ARM + side;
        is = is && fabsf(rest_direction(survey, humanoid, thigh, arm).y) < 0.5F &&
             rest_direction(survey, humanoid, thigh, LMB_ROLE_FOOT + side).y < -0.7F &&
             rest_direction(survey, humanoid, arm, LMB_ROLE_FOREARM + side).y < -0.7F;
    }
    return is;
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

static bool refuse(const lmb_survey *survey, const lmb_humanoid *humanoid) {
    const lmb_source *source = survey->source;
    char name[LMB_ROLE_NAME_SIZE];
    char missing[100] = "";
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const bool is_needed =
            is_needed_in_limb(role) || (role == LMB_ROLE_HIPS && has_limbs(survey, humanoid));
        if (is_needed && humanoid->joints[role] < 0 && lmb_role_name(role, name)) {
            list_word(missing, sizeof missing, name);
        }
    }
    const int misplaced = find_misplaced(survey, humanoid);
    if (!*missing && misplaced >= 0) {
        const int parent = humanoid->joints[lmb_role_parent(humanoid, misplaced)];
        lmb_role_name(misplaced, name);
        return lmb_source_fail(source, LMB_ERROR_UNSUPPORTED,
                               "\"%s\" cannot be the %s, since it does not lie beyond \"%s\"",
                               source->joints[humanoid->joints[misplaced]].name, name,
                               source->joints[parent].name);
    }
    char joints[130] = "";
    for (int i = 0; i < source->joint_count; i++) {
        if (!survey->joints[i].is_left_out && *source->joints[i].name) {
            list_word(joints, sizeof joints, source->joints[i].name);
        }
    }
    if (!*missing) {
        return lmb_source_fail(source, LMB_ERROR_UNSUPPORTED,
                               "its joints (%s) stand on four legs, not two", joints);
    }
    return lmb_source_fail(source, LMB_ERROR_UNSUPPORTED,
                           "none of its joints (%s) was recognised as %s", joints, missing);
}

/* ---- What follows from the rest ---- */

/* Fills the roles between two with the joints between theirs. */
static void fill_between(const lmb_survey *survey, lmb_humanoid *humanoid, int low, int high) {
    const int base = humanoid->joints[low];
    const int top = humanoid->joints[high];
    int role = low + 1;
    for (int joint = base + 1; lmb_is_below(survey, top, base) && joint < top; joint++) {
        if (role < high && !survey->joints[joint].is_left_out && lmb_is_below(survey, top, joint)) {
            lmb_offer_role(humanoid, role++, joint);
        }
    }
}

static void fill_fingers(const lmb_survey *survey, lmb_humanoid *humanoid, int side) {
    int fingers[LMB_FINGERS] = {-1, -1, -1, -1, -1};
    const int hand = humanoid->joints[LMB_ROLE_HAND + side];
    if (hand >= 0) {
        lmb_find_fingers_by_name(survey, hand, fingers);
        if (fingers[1] < 0 && fingers[2] < 0) {
            fingers[0] = -1; /* a thumb alone is a marker for motion capture */
            lmb_find_fingers_by_shape(survey, hand, fingers);
        }
    }
    for (int finger = 0; finger < LMB_FINGERS; finger++) {
        int joint = fingers[finger];
        for (int link = 0; link < LMB_FINGER_ROLES; link++) {
            const int role = LMB_ROLE_FINGER + side + finger * LMB_FINGER_ROLES + link;
            lmb_offer_role(humanoid, role, joint);
            joint = humanoid->joints[role];
            joint = joint < 0 ? joint : survey->joints[joint].main_child;
        }
    }
}

static void fill_limb_ends(const lmb_survey *survey, lmb_humanoid *humanoid, int side) {
    const int *joints = &humanoid->joints[side];
    const int hand = survey->joints[joints[LMB_ROLE_FOREARM]].first_child;
    if (hand >= 0 && survey->joints[hand].next_sibling < 0) {
        lmb_offer_role(humanoid, LMB_ROLE_HAND + side, hand);
    }
    const int collar = survey->joints[joints[LMB_ROLE_UPPER_ARM]].parent;
    if (!lmb_is_below(survey, humanoid->joints[LMB_ROLE_UPPER_ARM + LMB_RIGHT - side], collar)) {
        lmb_offer_role(humanoid, LMB_ROLE_COLLAR + side, collar);
    }
    lmb_offer_role(humanoid, LMB_ROLE_TOES + side,
                   survey->joints[joints[LMB_ROLE_FOOT]].main_child);
    fill_fingers(survey, humanoid, side);
}

/* Some riggers name the sides as they see them, and some files are mirrored. Such a figure would
 * have its toes behind it, and no knee in front. */
static bool has_sides_swapped(const lmb_survey *survey, const lmb_humanoid *humanoid) {
    const lmb_vec3 left =
        rest_direction(survey, humanoid, LMB_ROLE_THIGH + LMB_RIGHT, LMB_ROLE_THIGH);
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const int foot = LMB_ROLE_FOOT + side;
        const lmb_vec3 forward =
            lmb_vec3_cross(left, rest_direction(survey, humanoid, foot, LMB_ROLE_THIGH + side));
        if (humanoid->joints[foot + 1] < 0 ||
            lmb_vec3_dot(rest_direction(survey, humanoid, foot, foot + 1), forward) > -0.4F ||
            lmb_vec3_dot(rest_direction(survey, humanoid, foot, foot - 1), forward) > 0.1F) {
            return false;
        }
    }
    return true;
}

/* The side that the names call left: 0, or LMB_RIGHT if they are wrong. */
static int find_named_left(const lmb_survey *survey) {
    lmb_humanoid named = lmb_humanoid_make();
    lmb_find_limbs_by_name(survey, 0, &named);
    return has_limbs(survey, &named) && has_sides_swapped(survey, &named) ? LMB_RIGHT : 0;
}

bool lmb_find_humanoid(const lmb_survey *survey, lmb_humanoid *humanoid) {
    const lmb_humanoid given = *humanoid;
    lmb_find_limbs_by_name(survey, find_named_left(survey), humanoid);
    if (!has_limbs(survey, humanoid)) {
        lmb_humanoid by_shape = given;
        lmb_find_limbs_by_shape(survey, &by_shape);
        if (!has_limbs(survey, &by_shape)) {
            return refuse(survey, humanoid);
        }
        *humanoid = by_shape;
    }
    lmb_find_trunk_by_name(survey, humanoid);
    lmb_find_trunk_by_shape(survey, humanoid);
    const bool is_guess = given.joints[LMB_ROLE_HIPS] == LMB_UNDECIDED;
    if (humanoid->joints[LMB_ROLE_HIPS] < 0 || (is_guess && is_on_all_fours(survey, humanoid))) {
        return refuse(survey, humanoid);
    }
    fill_between(survey, humanoid, LMB_ROLE_HIPS, LMB_ROLE_CHEST);
    fill_between(survey, humanoid, LMB_ROLE_CHEST, LMB_ROLE_HEAD);
    fill_limb_ends(survey, humanoid, 0);
    fill_limb_ends(survey, humanoid, LMB_RIGHT);
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        humanoid->joints[role] = lmb_max_int(humanoid->joints[role], LMB_NO_JOINT);
    }
    return true;
}

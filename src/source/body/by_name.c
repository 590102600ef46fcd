#include "source/body/by_name.h"

#include <string.h>

enum {
    NO_SIDE = 0,
    ANY_NUMBER = -2
};

typedef struct query {
    const char *endings;
    int side, number;
    int ancestor; /* or -1 for anywhere */
} query;

/* Of the joints with no role that fit: one that moves skin, or else says that it would, or else the
 * topmost. */
static int find(const lmb_topology *topology, const lmb_roles *roles, query wanted) {
    int best = -1;
    int best_score = -1;
    const int end =
        wanted.ancestor < 0 ? topology->source->joint_count : topology->joints[wanted.ancestor].end;
    for (int joint = lmb_max_int(wanted.ancestor + 1, 0); joint < end; joint++) {
        const lmb_joint_name *name = &topology->joints[joint].name;
        const int score = 2 * (topology->joints[joint].skin_weight > 0) + name->is_deforming;
        if (score > best_score && name->side == wanted.side &&
            lmb_name_ends_with(name, wanted.endings) &&
            (wanted.number == ANY_NUMBER || name->number == wanted.number) &&
            lmb_role_of(roles, joint) < 0) {
            best = joint;
            best_score = score;
        }
    }
    return best;
}

/* Where an arm has both an elbow and a forearm, or a shoulder and a bicep below its collarbone, the
 * second of each is a twist joint. */
static void prefer_hinge(const lmb_topology *topology, const lmb_roles *given, lmb_roles *roles,
                         int role, const char *endings) {
    const int parent =
        lmb_has_role(roles, role) ? topology->joints[roles->joints[role]].parent : -1;
    if (given->joints[role] == LMB_UNDECIDED && parent >= 0 && lmb_role_of(roles, parent) < 0 &&
        lmb_name_ends_with(&topology->joints[parent].name, endings)) {
        roles->joints[role] = parent;
    }
}

void lmb_find_limbs_by_name(const lmb_topology *topology, int named_left, lmb_roles *roles) {
    /* The sure names go first. "Leg", "arm" and "shoulder" then mean whatever is still missing. */
    static const struct {
        int role;
        const char *endings;
    } rules[] = {
        {LMB_ROLE_THIGH, "thigh upleg upperleg legupper femur "},
        {LMB_ROLE_SHIN, "shin calf lowerleg lowleg leglower tibia "},
        {LMB_ROLE_SHIN, "knee "},
        {LMB_ROLE_SHIN, "leg "},
        {LMB_ROLE_THIGH, "leg "},
        {LMB_ROLE_THIGH, "hip "},
        {LMB_ROLE_FOOT, "foot ankle "},
        {LMB_ROLE_TOES, "ball toebase "},
        {LMB_ROLE_FOREARM, "forearm lowerarm lowarm armlower radius "},
        {LMB_ROLE_FOREARM, "elbow "},
        {LMB_ROLE_UPPER_ARM, "upperarm uparm armupper humerus bicep "},
        {LMB_ROLE_UPPER_ARM, "arm "},
        {LMB_ROLE_UPPER_ARM, "shoulder shldr "},
        {LMB_ROLE_COLLAR, "clavicle collar collarbone "},
        {LMB_ROLE_COLLAR, "shoulder "},
        {LMB_ROLE_HAND, "hand wrist "},
    };
    const lmb_roles given = *roles;
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const int called = side == named_left ? 1 : -1;
        for (int i = 0; i < LMB_COUNT_OF(rules); i++) {
            if (roles->joints[rules[i].role + side] == LMB_UNDECIDED) {
                const query wanted = {rules[i].endings, called, ANY_NUMBER, -1};
                lmb_offer_role(roles, rules[i].role + side, find(topology, roles, wanted));
            }
        }
        prefer_hinge(topology, &given, roles, LMB_ROLE_FOREARM + side, "elbow ");
        if (lmb_has_role(roles, LMB_ROLE_UPPER_ARM + side) &&
            lmb_name_ends_with(&topology->joints[roles->joints[LMB_ROLE_UPPER_ARM + side]].name,
                               "bicep ")) {
            prefer_hinge(topology, &given, roles, LMB_ROLE_UPPER_ARM + side, "shoulder ");
        }
        const int foot = roles->joints[LMB_ROLE_FOOT + side];
        if (foot >= 0) {
            lmb_offer_role(roles, LMB_ROLE_TOES + side,
                           find(topology, roles, (query){"toe toes ", called, ANY_NUMBER, foot}));
        }
    }
}

/* Rigify numbers the whole trunk: "spine" is the hips, and "spine.006" the head. Its limbs often
 * hang from other joints than these, so the hierarchy would not tell. */
static void find_rigify_trunk(const lmb_topology *topology, lmb_roles *roles) {
    const int head = find(topology, roles, (query){"spine ", NO_SIDE, 6, -1});
    if (head >= 0 && strstr(topology->source->joints[head].name, "006")) {
        lmb_offer_role(roles, LMB_ROLE_HEAD, head);
        lmb_offer_role(roles, LMB_ROLE_CHEST,
                       find(topology, roles, (query){"spine ", NO_SIDE, 3, -1}));
        lmb_offer_role(roles, LMB_ROLE_HIPS,
                       find(topology, roles, (query){"spine ", NO_SIDE, LMB_NO_NUMBER, -1}));
    }
}

/* `joint` or the nearest above it whose name does, or does not, end as in a list; or -1. */
static int climb(const lmb_topology *topology, int joint, const char *endings, bool until_listed) {
    for (; joint >= 0; joint = topology->joints[joint].parent) {
        const lmb_joint_name *name = &topology->joints[joint].name;
        if (lmb_name_ends_with(name, endings) == until_listed) {
            break;
        }
    }
    return joint;
}

/* Skin that is weighted to a joint just above the legs' fork would stay behind if the hips were not
 * that joint. A root on the ground is further off than half a leg. */
static int highest_with_skin_near(const lmb_topology *topology, int fork, int thigh) {
    int highest = fork;
    for (int joint = fork; joint >= 0; joint = topology->joints[joint].parent) {
        if (topology->joints[joint].skin_weight > 0 &&
            lmb_rest_distance(topology, joint, fork) < topology->joints[thigh].reach / 2) {
            highest = joint;
        }
    }
    return highest;
}

/* MikuMikuDance hangs the lower and the upper body side by side from a joint that is neither. */
static int pelvis_beside_spine(const lmb_topology *topology, const lmb_roles *roles, int fork) {
    const int legs = lmb_common_ancestor(topology, roles->joints[LMB_ROLE_THIGH],
                                         roles->joints[LMB_ROLE_THIGH + LMB_RIGHT]);
    const bool is_bare = fork < 0 || topology->joints[fork].skin_weight == 0;
    return is_bare && lmb_has_role(roles, LMB_ROLE_THIGH)
               ? climb(topology, legs, "hips hip pelvis ", true)
               : -1;
}

/* 3ds Max's Biped hangs the thighs from the spine and the collarbones from the neck, so the joints
 * where the limbs part are only where the search starts. */
void lmb_find_trunk_by_name(const lmb_topology *topology, lmb_roles *roles) {
    const int *joints = roles->joints;
    find_rigify_trunk(topology, roles);
    const int arms = lmb_common_ancestor(topology, joints[LMB_ROLE_UPPER_ARM],
                                         joints[LMB_ROLE_UPPER_ARM + LMB_RIGHT]);
    const int fork = lmb_common_ancestor(topology, arms, joints[LMB_ROLE_THIGH]);
    lmb_offer_role(roles, LMB_ROLE_HIPS, climb(topology, fork, "hips hip pelvis ", true));
    lmb_offer_role(roles, LMB_ROLE_HIPS, pelvis_beside_spine(topology, roles, fork));
    lmb_offer_role(roles, LMB_ROLE_HIPS,
                   highest_with_skin_near(topology, fork, joints[LMB_ROLE_THIGH]));
    const int chest = climb(topology, arms, "neck ", false);
    if (lmb_is_below(topology, chest, joints[LMB_ROLE_HIPS]) ||
        (lmb_is_below(topology, chest, fork) &&
         !lmb_is_below(topology, joints[LMB_ROLE_HIPS], chest))) {
        lmb_offer_role(roles, LMB_ROLE_CHEST, chest);
    }
    lmb_offer_role(roles, LMB_ROLE_HEAD,
                   find(topology, roles, (query){"head ", NO_SIDE, ANY_NUMBER, fork}));
}

/* From 0 for the thumb, or -1. */
static int finger_of(const lmb_joint_name *name) {
    static const char *const endings[LMB_FINGERS] = {
        "thumb thumbfinger thumbproximal ", "index indexfinger indexproximal ",
        "middle mid middlefinger middleproximal ", "ring ringfinger ringproximal ",
        "pinky pinkie little pinkyfinger littlefinger littleproximal "};
    for (int i = 0; i < LMB_FINGERS; i++) {
        if (lmb_name_ends_with(name, endings[i])) {
            return i;
        }
    }
    /* Biped's are "Finger0" to "Finger4". */
    const bool is_numbered = name->number >= 0 && name->number < LMB_FINGERS;
    return is_numbered && lmb_name_ends_with(name, "finger ") ? name->number : -1;
}

void lmb_find_fingers_by_name(const lmb_topology *topology, int hand, int fingers[LMB_FINGERS]) {
    for (int joint = hand + 1; joint < topology->joints[hand].end; joint++) {
        const lmb_joint_name *name = &topology->joints[joint].name;
        const int finger = finger_of(name);
        if (finger >= 0 && fingers[finger] < 0) {
            fingers[finger] = joint;
            joint = topology->joints[joint].end - 1;
        }
    }
}

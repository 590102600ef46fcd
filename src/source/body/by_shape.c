/* A pair of limbs is two branches of one joint whose bones are alike, which holds in any pose. */
#include "source/body/by_shape.h"

enum {
    MAX_CHAIN = 24,
    MAX_BRANCHES = 32 /* of one joint that are compared, so that the time stays linear */
};

/* The longest way down from a joint. Of joints at one place it has the last, which turns with all
 * of them. */
typedef struct chain {
    int count;
    int joints[MAX_CHAIN];
} chain;

static chain follow(const lmb_topology *topology, int first) {
    const float tiny = 0.001F * topology->joints[first].reach;
    chain found = {1, {first}};
    for (int steps = 1; steps < MAX_CHAIN; steps++) {
        const int last = found.joints[found.count - 1];
        const int next = topology->joints[last].main_child;
        if (next < 0) {
            break;
        }
        found.count += lmb_rest_distance(topology, last, next) > tiny;
        found.joints[found.count - 1] = next;
    }
    return found;
}

static float bone_length(const lmb_topology *topology, const chain *limb, int bone) {
    return lmb_rest_distance(topology, limb->joints[bone], limb->joints[bone + 1]);
}

/* The place in a chain of the thigh or upper arm, which starts the longest two bones in a row. */
static int find_long_bones(const lmb_topology *topology, const chain *limb) {
    int best = 0;
    for (int i = 1; i + 2 < limb->count; i++) {
        if (bone_length(topology, limb, i) * bone_length(topology, limb, i + 1) >
            bone_length(topology, limb, best) * bone_length(topology, limb, best + 1)) {
            best = i;
        }
    }
    return best;
}

typedef struct limb_pair {
    int roots[2];
    int joints[2][3]; /* the thigh, shin and foot of each, or the like */
    float length;     /* 0 if they are no pair */
} limb_pair;

static limb_pair match_limbs(const lmb_topology *topology, int a, int b) {
    limb_pair pair = {.roots = {a, b}};
    float lengths[2][3];
    for (int side = 0; side < 2; side++) {
        const chain limb = follow(topology, pair.roots[side]);
        if (limb.count < 3) {
            return pair;
        }
        const int first = find_long_bones(topology, &limb);
        for (int i = 0; i < 3; i++) {
            pair.joints[side][i] = limb.joints[first + i];
        }
        lengths[side][0] = bone_length(topology, &limb, first);
        lengths[side][1] = bone_length(topology, &limb, first + 1);
        lengths[side][2] = topology->joints[pair.roots[side]].reach;
    }
    for (int i = 0; i < 3; i++) {
        if (fabsf(lengths[0][i] - lengths[1][i]) > 0.1F * lengths[0][i]) {
            return pair;
        }
    }
    const bool is_apart = lmb_rest_distance(topology, pair.joints[0][0], pair.joints[1][0]) > 0;
    pair.length = is_apart ? lmb_min(lengths[0][0], lengths[0][1]) : 0;
    return pair;
}

static bool overlaps(const lmb_topology *topology, int joint, const limb_pair *pair) {
    bool does = false;
    for (int side = 0; pair->length > 0 && side < 2; side++) {
        const int root = pair->roots[side];
        does |= joint == root || lmb_is_below(topology, joint, root) ||
                lmb_is_below(topology, root, joint);
    }
    return does;
}

/* Chains of controls, which move no skin, are often longer than the limbs that they steer. */
static bool could_be_limbs(const lmb_topology *topology, const limb_pair *pair) {
    return !topology->bind_pose || topology->joints[pair->joints[0][1]].skin_weight > 0;
}

static limb_pair find_longest_pair(const lmb_topology *topology, const limb_pair *taken) {
    const lmb_topology_joint *joints = topology->joints;
    limb_pair best = {0};
    for (int a = 0; a < topology->source->joint_count; a++) {
        int b = joints[a].next_sibling;
        for (int tried = 0; b >= 0 && tried < MAX_BRANCHES; tried++, b = joints[b].next_sibling) {
            const limb_pair pair = match_limbs(topology, a, b);
            if (pair.length > best.length && could_be_limbs(topology, &pair) &&
                !overlaps(topology, a, taken) && !overlaps(topology, b, taken)) {
                best = pair;
            }
        }
    }
    return best;
}

static lmb_vec3 between(const lmb_topology *topology, int from, int to) {
    return lmb_vec3_sub(topology->joints[to].position, topology->joints[from].position);
}

static lmb_vec3 middle(const lmb_topology *topology, const limb_pair *pair) {
    return lmb_vec3_lerp(topology->joints[pair->joints[0][0]].position,
                         topology->joints[pair->joints[1][0]].position, 0.5F);
}

/* Arms hang from further down the hierarchy. If that does not tell, they are higher up. */
static bool are_legs(const lmb_topology *topology, const limb_pair *pair, const limb_pair *other) {
    const int fork = topology->joints[pair->roots[0]].parent;
    const int other_fork = topology->joints[other->roots[0]].parent;
    return lmb_is_below(topology, other_fork, fork) ||
           (!lmb_is_below(topology, fork, other_fork) &&
            middle(topology, pair).y < middle(topology, other).y);
}

/* Toes point forwards, and knees bend that way. A figure with neither faces +Z. */
static lmb_vec3 find_forward(const lmb_topology *topology, const limb_pair *legs) {
    lmb_vec3 forward = {0, 0, 0.01F * legs->length};
    for (int side = 0; side < 2; side++) {
        const int *leg = legs->joints[side];
        const int toes = topology->joints[leg[2]].main_child;
        forward = lmb_vec3_add(forward, lmb_vec3_sub(between(topology, leg[0], leg[1]),
                                                     between(topology, leg[1], leg[2])));
        if (toes >= 0) {
            forward = lmb_vec3_add(forward, lmb_vec3_scale(between(topology, leg[2], toes), 2));
        }
    }
    return forward;
}

static void offer_pair(const lmb_topology *topology, lmb_roles *roles, int first_role,
                       const limb_pair *pair, lmb_vec3 left) {
    const int on_left =
        lmb_vec3_dot(between(topology, pair->joints[0][0], pair->joints[1][0]), left) > 0;
    for (int i = 0; i < 3; i++) {
        lmb_offer_role(roles, first_role + i, pair->joints[on_left][i]);
        lmb_offer_role(roles, first_role + i + LMB_RIGHT, pair->joints[!on_left][i]);
    }
}

void lmb_find_limbs_by_shape(const lmb_topology *topology, lmb_roles *roles) {
    const limb_pair first = find_longest_pair(topology, &(limb_pair){0});
    const limb_pair second = find_longest_pair(topology, &first);
    if (!(second.length > 0.25F * first.length)) {
        return;
    }
    const limb_pair *legs = are_legs(topology, &first, &second) ? &first : &second;
    const limb_pair *arms = legs == &first ? &second : &first;
    const lmb_vec3 up = lmb_vec3_sub(middle(topology, arms), middle(topology, legs));
    const lmb_vec3 left = lmb_vec3_cross(up, find_forward(topology, legs));
    offer_pair(topology, roles, LMB_ROLE_THIGH, legs, left);
    offer_pair(topology, roles, LMB_ROLE_UPPER_ARM, arms, left);
}

/* The branch of the chest that rises highest and holds no arm, or -1. */
static int find_neck(const lmb_topology *topology, const lmb_roles *roles) {
    const int *joints = roles->joints;
    const int fork = lmb_common_ancestor(topology, joints[LMB_ROLE_UPPER_ARM],
                                         joints[LMB_ROLE_UPPER_ARM + LMB_RIGHT]);
    if (fork < 0 || joints[LMB_ROLE_HIPS] < 0) {
        return -1;
    }
    const lmb_vec3 up = between(topology, joints[LMB_ROLE_HIPS], fork);
    int best = -1;
    float best_height = 0;
    for (int i = topology->joints[fork].first_child; i >= 0; i = topology->joints[i].next_sibling) {
        const chain branch = follow(topology, i);
        const float height =
            lmb_vec3_dot(between(topology, fork, branch.joints[branch.count - 1]), up);
        if (height > best_height && !lmb_is_below(topology, joints[LMB_ROLE_FOREARM], i) &&
            !lmb_is_below(topology, joints[LMB_ROLE_FOREARM + LMB_RIGHT], i)) {
            best = i;
            best_height = height;
        }
    }
    return best;
}

/* The head is where the neck forks into a face, or else its last joint, unless that only marks the
 * top of the skull: it moves no skin, at the end of the longest bone. */
void lmb_find_trunk_by_shape(const lmb_topology *topology, lmb_roles *roles) {
    const lmb_topology_joint *joints = topology->joints;
    const int neck = find_neck(topology, roles);
    int head = neck;
    float longest = 0;
    while (head >= 0 && joints[head].first_child >= 0) {
        const int next = joints[head].first_child;
        const float length = lmb_rest_distance(topology, head, next);
        const bool is_marker = joints[next].first_child < 0 && joints[next].skin_weight == 0 &&
                               (topology->bind_pose || (head != neck && length > 0.8F * longest));
        if (is_marker || joints[next].next_sibling >= 0) {
            break;
        }
        longest = lmb_max(longest, length);
        head = next;
    }
    lmb_offer_role(roles, LMB_ROLE_HEAD, head);
}

/* Only a whole hand is beyond doubt. The thumb starts nearest to the wrist, the index finger
 * nearest to the thumb, and so on. */
void lmb_find_fingers_by_shape(const lmb_topology *topology, int hand, int fingers[LMB_FINGERS]) {
    int found[LMB_FINGERS + 1];
    int count = 0;
    for (int i = topology->joints[hand].first_child; i >= 0 && count <= LMB_FINGERS;
         i = topology->joints[i].next_sibling) {
        if (topology->joints[i].first_child >= 0) {
            found[count++] = i;
        }
    }
    for (int finger = 0; finger < LMB_FINGERS && finger + count == LMB_FINGERS; finger++) {
        const int from = finger == 0 ? hand : fingers[finger - 1];
        int nearest = 0;
        for (int i = 1; i < count; i++) {
            if (lmb_rest_distance(topology, from, found[i]) <
                lmb_rest_distance(topology, from, found[nearest])) {
                nearest = i;
            }
        }
        fingers[finger] = found[nearest];
        found[nearest] = found[--count];
    }
}

/* An animal is found by its shape. Limbs are branches that mirror each other, and legs are the
 * limbs that reach the ground. Names say only which end is the head. */
#include "source/body/animal.h"

#include <stdlib.h>

enum {
    MOST_BRANCHES = 32, /* of one joint that are compared, so that the time stays linear */
    MOST_PAIRS = 64
};

typedef struct limb_pair {
    int roots[2];
    float ahead; /* along the body, for sorting */
} limb_pair;

typedef struct search {
    const lmb_topology *topology;
    const lmb_placement *pose;
    bool has_skin;
    lmb_box bounds;
    lmb_vec3 across; /* X or Z; once the front is known, to the left */
    lmb_vec3 front;
    int pair_count, paired_joints;
    limb_pair pairs[MOST_PAIRS];
} search;

/* Controls, which move no skin, are no part of the body. */
static bool is_in_body(const search *work, int joint) {
    const lmb_topology_joint *found = &work->topology->joints[joint];
    return !found->is_left_out && (found->moves_skin || !work->has_skin);
}

static lmb_vec3 position(const search *work, int joint) {
    return work->pose[joint].position;
}

static int tip_of(const search *work, int joint) {
    while (work->topology->joints[joint].main_child >= 0) {
        joint = work->topology->joints[joint].main_child;
    }
    return joint;
}

static bool is_in_limb(const search *work, int joint) {
    for (int i = 0; i < 2 * work->pair_count; i++) {
        const int root = work->pairs[i / 2].roots[i % 2];
        if (joint == root || lmb_is_below(work->topology, joint, root)) {
            return true;
        }
    }
    return false;
}

/* ---- Limbs ---- */

/* How far two branches are from being each other's mirror image, as a share of their length. */
static float mismatch(const search *work, int a, int b) {
    const lmb_topology_joint *joints = work->topology->joints;
    const lmb_vec3 fork = position(work, lmb_common_ancestor(work->topology, a, b));
    const lmb_vec3 tip = lmb_vec3_sub(position(work, tip_of(work, a)), fork);
    const lmb_vec3 other = lmb_vec3_sub(position(work, tip_of(work, b)), fork);
    const float aside = lmb_vec3_dot(tip, work->across);
    const float length = lmb_max(joints[a].reach, lmb_vec3_length(tip));
    if (!(fabsf(aside) > 0.03F * length) || !is_in_body(work, b)) {
        return FLT_MAX;
    }
    const lmb_vec3 mirrored = lmb_vec3_sub(tip, lmb_vec3_scale(work->across, 2 * aside));
    return (lmb_vec3_distance(mirrored, other) + fabsf(joints[a].reach - joints[b].reach)) / length;
}

/* Of `first` and the siblings after it, the one that mirrors a branch best; or -1. */
static int find_twin(const search *work, int branch, int first) {
    int best = -1;
    float least = 0.15F;
    for (int other = first, tried = 0; other >= 0 && tried < MOST_BRANCHES;
         other = work->topology->joints[other].next_sibling, tried++) {
        const float gap = is_in_limb(work, other) ? FLT_MAX : mismatch(work, branch, other);
        best = gap < least ? other : best;
        least = lmb_min(gap, least);
    }
    return best;
}

/* A spider's legs may hang together from one joint on each side, which is then no limb itself. */
static bool is_bunch(const search *work, int joint) {
    const lmb_topology_joint *joints = work->topology->joints;
    int long_branches = 0;
    for (int child = joints[joint].first_child; child >= 0; child = joints[child].next_sibling) {
        long_branches +=
            joints[child].end - child >= 3 && joints[child].reach > 0.55F * joints[joint].reach;
    }
    return long_branches >= 2;
}

static void add_pair(search *work, int a, int b) {
    if (b >= 0 && work->pair_count < MOST_PAIRS) {
        work->pairs[work->pair_count++] = (limb_pair){{a, b}, 0};
        work->paired_joints += work->topology->joints[a].end - a;
    }
}

static void find_pairs(search *work) {
    const lmb_topology_joint *joints = work->topology->joints;
    for (int a = 0; a < work->topology->source->joint_count && work->pair_count < MOST_PAIRS; a++) {
        const bool is_free =
            joints[a].next_sibling >= 0 && is_in_body(work, a) && !is_in_limb(work, a);
        const int b = is_free ? find_twin(work, a, joints[a].next_sibling) : -1;
        if (b < 0 || !is_bunch(work, a)) {
            add_pair(work, a, b);
            continue;
        }
        for (int leg = joints[a].first_child; leg >= 0; leg = joints[leg].next_sibling) {
            add_pair(work, leg, find_twin(work, leg, joints[b].first_child));
        }
    }
}

/* The longest way down from a joint. */
static lmb_chain follow(const search *work, int joint) {
    lmb_chain chain = {0};
    for (; joint >= 0 && chain.count < LMB_CHAIN_JOINTS;
         joint = work->topology->joints[joint].main_child) {
        chain.joints[chain.count++] = joint;
    }
    return chain;
}

static bool is_leg(const search *work, const lmb_chain *limb) {
    const float tip = position(work, limb->joints[limb->count - 1]).y;
    float top = tip;
    for (int i = 0; i < limb->count; i++) {
        top = lmb_max(position(work, limb->joints[i]).y, top);
    }
    if (limb->count < 3 || !(tip - work->bounds.min.y < 0.45F * (top - work->bounds.min.y))) {
        return false;
    }
    const lmb_joint_name *name = &work->topology->joints[limb->joints[1]].name;
    return lmb_name_has_word(name, "leg ") ||
           (top - tip > 0.25F * work->topology->joints[limb->joints[0]].reach &&
            !lmb_name_has_word(name, "fin wing flipper "));
}

static int by_place(const void *a, const void *b) {
    const limb_pair *first = a;
    const limb_pair *second = b;
    return first->ahead != second->ahead ? (first->ahead < second->ahead ? 1 : -1)
                                         : first->roots[0] - second->roots[0];
}

/* What hangs from the head, and what is short, is an ear or the like. */
static void sort_limbs(search *work, int head, lmb_animal *animal) {
    for (int i = 0; i < work->pair_count; i++) {
        work->pairs[i].ahead =
            lmb_vec3_dot(position(work, tip_of(work, work->pairs[i].roots[0])), work->front);
    }
    qsort(work->pairs, (size_t)work->pair_count, sizeof *work->pairs, by_place);
    for (int i = 0; i < work->pair_count; i++) {
        const int *roots = work->pairs[i].roots;
        const lmb_chain limbs[2] = {follow(work, roots[0]), follow(work, roots[1])};
        const lmb_vec3 apart = lmb_vec3_sub(position(work, limbs[0].joints[limbs[0].count / 2]),
                                            position(work, limbs[1].joints[limbs[1].count / 2]));
        const int left = lmb_vec3_dot(apart, work->across) < 0;
        const bool is_long =
            work->topology->joints[roots[0]].reach > 0.1F * lmb_box_longest_side(work->bounds);
        const bool are_legs = is_leg(work, &limbs[0]) && is_leg(work, &limbs[1]);
        lmb_chain *list = are_legs ? animal->legs : animal->wings;
        int *count = are_legs ? &animal->leg_count : &animal->wing_count;
        if (is_long && (are_legs || !lmb_is_below(work->topology, roots[0], head)) &&
            *count < (are_legs ? LMB_MAX_FEET : LMB_MAX_WINGS)) {
            list[(*count)++] = limbs[left];
            list[(*count)++] = limbs[!left];
        }
    }
}

int lmb_find_paw(const lmb_animal *animal, const lmb_chain *leg) {
    const float tip = animal->pose[leg->joints[leg->count - 1]].position.y;
    const float near = lmb_lerp(tip, animal->pose[leg->joints[0]].position.y, 0.15F);
    int paw = leg->count - 1;
    while (paw > 2 && animal->pose[leg->joints[paw - 1]].position.y < near) {
        paw--;
    }
    return paw;
}

/* ---- The middle of the body ---- */

/* The topmost joint between the limbs whose name has one of some words, or -1. */
static int find_named(const search *work, const char *words) {
    for (int joint = 0; joint < work->topology->source->joint_count; joint++) {
        const lmb_joint_name *name = &work->topology->joints[joint].name;
        if (is_in_body(work, joint) && !name->is_control && lmb_name_has_word(name, words) &&
            !is_in_limb(work, joint)) {
            return joint;
        }
    }
    return -1;
}

/* Of the joints between the limbs, the one that lies furthest in a direction; or -1. */
static int find_furthest(const search *work, lmb_vec3 direction) {
    int best = -1;
    for (int joint = 0; joint < work->topology->source->joint_count; joint++) {
        if (is_in_body(work, joint) && !is_in_limb(work, joint) &&
            (best < 0 || lmb_vec3_dot(position(work, joint), direction) >
                             lmb_vec3_dot(position(work, best), direction))) {
            best = joint;
        }
    }
    return best;
}

/* By the head's name, or the tail's, or the names of the sides. Failing those, the head is the
 * highest joint, or the figure faces along its axis. */
static void find_front(search *work, int head, int tail) {
    const lmb_vec3 along = lmb_vec3_cross(work->across, (lmb_vec3){0, 1, 0});
    const lmb_vec3 middle = lmb_box_center(work->bounds);
    const int highest = find_furthest(work, (lmb_vec3){0, 1, 0});
    const int sample = work->pairs[0].roots[0];
    float sign = 0;
    if (head >= 0 || tail >= 0) {
        sign = lmb_vec3_dot(lmb_vec3_sub(head < 0 ? middle : position(work, tip_of(work, head)),
                                         tail < 0 ? middle : position(work, tip_of(work, tail))),
                            along);
    } else if (work->pair_count > 0 && work->topology->joints[sample].name.side != 0) {
        sign =
            (float)work->topology->joints[sample].name.side *
            lmb_vec3_dot(lmb_vec3_sub(position(work, tip_of(work, sample)), middle), work->across);
    } else if (highest >= 0) {
        sign = lmb_vec3_dot(lmb_vec3_sub(position(work, highest), middle), along);
    }
    work->front = lmb_vec3_scale(along, sign < 0 ? -1 : 1);
    work->across = lmb_vec3_scale(work->across, sign < 0 ? -1 : 1);
}

/* Adds the joints from just below `ancestor` to `joint`, in that order or the other way. */
static void add_path(const search *work, int ancestor, int joint, bool is_reversed,
                     lmb_chain *chain) {
    int count = 0;
    int path[LMB_CHAIN_JOINTS];
    for (; lmb_is_below(work->topology, joint, ancestor) && chain->count + count < LMB_CHAIN_JOINTS;
         joint = work->topology->joints[joint].parent) {
        path[count++] = joint;
    }
    for (int i = 0; i < count; i++) {
        chain->joints[chain->count++] = path[is_reversed ? i : count - 1 - i];
    }
}

static int fork_of(const search *work, const lmb_chain *pair) {
    return lmb_common_ancestor(work->topology, pair[0].joints[0], pair[1].joints[0]);
}

/* The trunk may run both ways from the pelvis, which is where the head and the hind legs part. */
static bool find_middle(const search *work, int head, int tail_tip, lmb_animal *animal) {
    const lmb_topology *topology = work->topology;
    const int rump = animal->leg_count > 0 ? fork_of(work, &animal->legs[animal->leg_count - 2])
                                           : lmb_common_ancestor(topology, head, tail_tip);
    int pelvis = lmb_common_ancestor(topology, head, rump);
    int shoulders = -1;
    for (int i = 0; i < animal->leg_count + animal->wing_count; i += 2) {
        const int fork = fork_of(
            work, i < animal->leg_count ? &animal->legs[i] : &animal->wings[i - animal->leg_count]);
        pelvis = lmb_common_ancestor(topology, pelvis, fork);
        shoulders = lmb_max_int(shoulders, lmb_common_ancestor(topology, fork, head));
    }
    if (pelvis < 0) {
        return false;
    }
    shoulders = lmb_max_int(shoulders, pelvis);
    animal->pelvis = pelvis;
    add_path(work, pelvis, rump, true, &animal->trunk);
    animal->trunk.count = lmb_min_int(animal->trunk.count, LMB_CHAIN_JOINTS - 1);
    animal->trunk.joints[animal->trunk.count++] = pelvis;
    add_path(work, pelvis, shoulders, false, &animal->trunk);
    add_path(work, shoulders, head, false, &animal->neck);
    const int tail_base = lmb_max_int(lmb_common_ancestor(topology, tail_tip, rump),
                                      lmb_common_ancestor(topology, tail_tip, head));
    if (tail_base >= pelvis && (head == pelvis || tail_base != head)) {
        add_path(work, tail_base, tail_tip, false, &animal->tail);
    }
    return true;
}

/* With no name to go by, the head is where the foremost branch forks into a face. */
static int guess_head(const search *work) {
    const lmb_topology_joint *joints = work->topology->joints;
    const int foremost = find_furthest(work, lmb_vec3_add(work->front, (lmb_vec3){0, 0.5F, 0}));
    for (int joint = foremost, steps = 0; joint >= 0 && steps < 3;
         joint = joints[joint].parent, steps++) {
        const int child = joints[joint].first_child;
        if (child >= 0 && joints[child].next_sibling >= 0) {
            return joints[joint].reach < 0.3F * lmb_box_longest_side(work->bounds) ? joint
                                                                                   : foremost;
        }
    }
    return foremost;
}

bool lmb_find_animal(const lmb_topology *topology, const lmb_placement *pose, lmb_animal *animal) {
    search work = {topology, pose, topology->source->mesh_count > 0, LMB_BOX_EMPTY,
                   .across = {1, 0, 0}};
    for (int joint = 0; joint < topology->source->joint_count; joint++) {
        /* The joint at a limb's tip often moves no skin. */
        const int parent = topology->joints[joint].parent;
        if (parent >= 0 && is_in_body(&work, parent) && topology->joints[parent].parent >= 0 &&
            (is_in_body(&work, joint) || topology->joints[parent].main_child == joint)) {
            work.bounds = lmb_box_with_point(work.bounds, position(&work, joint));
        }
    }
    search sideways = work;
    sideways.across = (lmb_vec3){0, 0, -1};
    find_pairs(&work);
    find_pairs(&sideways);
    const lmb_vec3 size = lmb_box_size(work.bounds);
    if (sideways.paired_joints > work.paired_joints || (work.pair_count == 0 && size.x > size.z)) {
        work = sideways;
    }
    const int named_head = find_named(&work, "head skull ");
    const int named_tail = find_named(&work, "tail ");
    find_front(&work, named_head, named_tail);
    const int head = named_head >= 0 ? named_head : guess_head(&work);
    const int tail_tip = named_tail >= 0 ? tip_of(&work, named_tail)
                                         : find_furthest(&work, lmb_vec3_scale(work.front, -1));
    *animal = (lmb_animal){.pose = pose,
                           .facing = lmb_rotation_from_axes(work.across, (lmb_vec3){0, 1, 0})};
    sort_limbs(&work, head, animal);
    return head >= 0 && (animal->leg_count > 0 || (named_head >= 0 && named_tail >= 0)) &&
           find_middle(&work, head, tail_tip, animal);
}

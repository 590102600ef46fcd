#include "source/edit/partners.h"

#include "source/body/joint_names.h"
#include "source/sides.h"

#include <string.h>

/* Two branches are each other's image if they are off it by less than the first share of their
 * distance from their parents, and the second of the skeleton's size. */
static const float BRANCH_SHARE = 0.25F;
static const float SIZE_SHARE = 0.005F;

enum {
    MOST_SIBLINGS = 512, /* that are compared with each other */
    MOST_PLANES = 32     /* that are tried, where no names tell the sides */
};

typedef struct node {
    int first_child, next_sibling; /* or -1 */
    int depth;                     /* without helpers */
    int size;                      /* of its branch, without helpers */
    lmb_vec3 center;               /* of the joints of its branch */
    lmb_joint_name name;
} node;

typedef struct skeleton {
    const lmb_source *source;
    const lmb_matrix *pose;
    node *nodes; /* one more at the end is the parent of the roots */
    float size;
} skeleton;

static int parent_of(const skeleton *tree, int joint) {
    const int parent = tree->source->joints[joint].parent;
    return parent < 0 ? tree->source->joint_count : parent;
}

static bool is_helper(const skeleton *tree, int joint) {
    return tree->source->joints[joint].kind == LMB_JOINT_HELPER;
}

static lmb_vec3 position_of(const skeleton *tree, int joint) {
    return joint < tree->source->joint_count ? lmb_matrix_column(&tree->pose[joint], 3)
                                             : (lmb_vec3){0, 0, 0};
}

static void link_nodes(skeleton *tree) {
    const int count = tree->source->joint_count;
    node *nodes = tree->nodes;
    lmb_box box = LMB_BOX_EMPTY;
    nodes[count].first_child = -1;
    for (int i = 0; i < count; i++) {
        nodes[i].first_child = -1;
        nodes[i].name = lmb_read_joint_name(tree->source->joints[i].name);
        nodes[i].depth = nodes[parent_of(tree, i)].depth + !is_helper(tree, i);
        box = lmb_box_with_point(box, position_of(tree, i));
    }
    for (int i = count - 1; i >= 0; i--) {
        node *own = &nodes[i];
        node *parent = &nodes[parent_of(tree, i)];
        if (!is_helper(tree, i) || own->size == 0) {
            own->size++;
            own->center = lmb_vec3_add(own->center, position_of(tree, i));
        }
        own->next_sibling = parent->first_child;
        parent->first_child = i;
        parent->size += own->size;
        parent->center = lmb_vec3_add(parent->center, own->center);
        own->center = lmb_vec3_scale(own->center, 1 / (float)own->size);
    }
    tree->size = lmb_box_longest_side(box);
}

static void pair(int *partners, int a, int b) {
    partners[a] = b;
    partners[b] = a;
}

/* ---- By name ---- */

/* Whether names are for opposite sides, but for the numbers that some exporters put after them. */
static bool have_opposite_names(const node *a, const node *b) {
    return a->name.side * b->name.side < 0 && strcmp(a->name.letters, b->name.letters) == 0;
}

static int *pair_names(const lmb_source *source, lmb_arena *scratch) {
    const char **names = LMB_NEW(scratch, const char *, source->joint_count);
    for (int i = 0; names && i < source->joint_count; i++) {
        names[i] = source->joints[i].name;
    }
    return names ? lmb_pair_names(names, source->joint_count, scratch) : NULL;
}

/* ---- By place ---- */

/* What two partners hang from are partners too, unless they are one joint. */
static void pair_upwards(const skeleton *tree, int *partners) {
    for (int i = tree->source->joint_count - 1; i >= 0; i--) {
        const int a = tree->source->joints[i].parent;
        const int b = tree->source->joints[partners[i]].parent;
        if (a >= 0 && b >= 0 && partners[a] == a && partners[b] == b &&
            is_helper(tree, a) == is_helper(tree, b) &&
            tree->nodes[a].depth == tree->nodes[b].depth) {
            pair(partners, a, b);
        }
    }
}

/* How badly one joint's branch fits the image of another's, or FLT_MAX if it does not at all.
 * With no plane, only names count. */
static float misfit(const skeleton *tree, const lmb_plane *plane, int a, int b) {
    const lmb_source_joint *joints = tree->source->joints;
    const bool is_named = have_opposite_names(&tree->nodes[a], &tree->nodes[b]);
    const bool is_alike = tree->nodes[a].size == tree->nodes[b].size;
    if (!plane) {
        return is_named && is_alike ? 0 : FLT_MAX;
    }
    const lmb_vec3 to_a =
        lmb_vec3_sub(tree->nodes[a].center, position_of(tree, parent_of(tree, a)));
    const lmb_vec3 to_b =
        lmb_vec3_sub(tree->nodes[b].center, position_of(tree, parent_of(tree, b)));
    const lmb_vec3 image = lmb_reflect_direction(*plane, to_a);
    const float gap = lmb_vec3_distance(image, to_b);
    /* A joint in the middle is its own image, however near to it a sibling is. */
    const bool is_central = parent_of(tree, a) == parent_of(tree, b) &&
                            lmb_vec3_distance(image, to_a) <= gap + SIZE_SHARE * tree->size;
    const bool fits = is_alike && !is_central && joints[a].kind == joints[b].kind &&
                      gap <= BRANCH_SHARE * lmb_vec3_length(to_a) + SIZE_SHARE * tree->size;
    return is_named ? gap : fits ? gap + tree->size : FLT_MAX;
}

static bool is_only_child(const skeleton *tree, int joint) {
    return tree->nodes[parent_of(tree, joint)].first_child == joint &&
           tree->nodes[joint].next_sibling < 0;
}

/* The best of the unpaired children of `parent`, or the joint itself. */
static int choose_partner(const skeleton *tree, const lmb_plane *plane, const int *partners,
                          int joint, int parent) {
    int best = joint;
    float least = FLT_MAX;
    int other = tree->nodes[parent].first_child;
    for (int i = 0; other >= 0 && i < MOST_SIBLINGS; i++, other = tree->nodes[other].next_sibling) {
        if (other == joint || partners[other] != other ||
            is_helper(tree, joint) != is_helper(tree, other)) {
            continue;
        }
        const bool continues_limb = is_only_child(tree, joint) && is_only_child(tree, other) &&
                                    tree->source->joints[joint].kind == LMB_JOINT_BONE &&
                                    tree->source->joints[other].kind == LMB_JOINT_BONE;
        const float found = continues_limb ? 0 : misfit(tree, plane, joint, other);
        if (found < least) {
            least = found;
            best = other;
        }
    }
    return best;
}

/* Returns how many joints then have a partner. */
static int pair_downwards(const skeleton *tree, const lmb_plane *plane, int *partners) {
    int count = 0;
    for (int i = 0; i < tree->source->joint_count; i++) {
        if (partners[i] == i) {
            const int parent = parent_of(tree, i);
            const int best = choose_partner(tree, plane, partners, i, partners[parent]);
            if (!plane || best == i || choose_partner(tree, plane, partners, best, parent) == i) {
                pair(partners, i, best);
            }
        }
        count += partners[i] != i;
    }
    return count;
}

/* Any two siblings with branches alike may be left and right. Of the planes between them, this
 * takes the one that pairs most joints. */
static bool guess_plane(const skeleton *tree, const int *partners, int *trial, lmb_plane *best) {
    const int count = tree->source->joint_count;
    int most = 0;
    for (int a = 0, tries = 0; a < count && tries < MOST_PLANES; a++) {
        const node *own = &tree->nodes[a];
        int b = own->next_sibling;
        for (int i = 0; b >= 0 && i < MOST_SIBLINGS && tries < MOST_PLANES;
             i++, b = tree->nodes[b].next_sibling) {
            const lmb_vec3 across = lmb_vec3_sub(own->center, tree->nodes[b].center);
            if (own->size != tree->nodes[b].size ||
                !(lmb_vec3_length(across) > SIZE_SHARE * tree->size)) {
                continue;
            }
            tries++;
            const lmb_plane plane = {lmb_vec3_normalize(across, across), 0};
            memcpy(trial, partners, ((size_t)count + 1) * sizeof *trial);
            const int paired = pair_downwards(tree, &plane, trial);
            if (paired > most) {
                most = paired;
                *best = plane;
            }
        }
    }
    return most > 0;
}

bool lmb_fit_plane(const lmb_source *source, const lmb_matrix *pose, const int *partners,
                   lmb_plane *plane) {
    lmb_vec3 across = {0, 0, 0};
    lmb_vec3 sum = across;
    int count = 0;
    for (int i = 0; i < source->joint_count; i++) {
        if (partners[i] > i) {
            const lmb_vec3 a = lmb_matrix_column(&pose[i], 3);
            const lmb_vec3 b = lmb_matrix_column(&pose[partners[i]], 3);
            const lmb_vec3 step = lmb_vec3_sub(a, b);
            across = lmb_vec3_add(across,
                                  lmb_vec3_scale(step, copysignf(1, lmb_vec3_dot(step, across))));
            sum = lmb_vec3_add(sum, lmb_vec3_add(a, b));
            count += 2;
        }
    }
    plane->normal = lmb_vec3_normalize(across, (lmb_vec3){1, 0, 0});
    plane->offset = count > 0 ? lmb_vec3_dot(plane->normal, sum) / (float)count : 0;
    return lmb_vec3_length(across) > 0;
}

int *lmb_find_partners(const lmb_source *source, const lmb_matrix *pose, lmb_arena *scratch) {
    const int count = source->joint_count;
    skeleton tree = {source, pose, LMB_NEW(scratch, node, count + 1), 0};
    const int *named = pair_names(source, scratch);
    int *partners = LMB_NEW(scratch, int, 2 * (count + 1));
    if (!tree.nodes || !named || !partners) {
        return NULL;
    }
    link_nodes(&tree);
    /* Some rigs number the joints of one arm from the shoulder, and of the other from the hand. So
     * names at different depths are believed last. */
    for (int i = 0; i <= count; i++) {
        partners[i] = i < count && tree.nodes[i].depth == tree.nodes[named[i]].depth ? named[i] : i;
    }
    pair_upwards(&tree, partners);
    lmb_plane plane;
    int *trial = memcpy(partners + count + 1, partners, ((size_t)count + 1) * sizeof *partners);
    pair_downwards(&tree, NULL, trial);
    if (lmb_fit_plane(source, pose, trial, &plane) || guess_plane(&tree, partners, trial, &plane)) {
        pair_downwards(&tree, &plane, partners);
    }
    for (int i = 0; i < count; i++) {
        if (partners[i] == i && partners[named[i]] == named[i]) {
            pair(partners, i, named[i]);
        }
    }
    return partners;
}

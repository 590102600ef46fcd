#include "source/edit/symmetry.h"

#include "source/edit/partners.h"
#include "source/edit/t_pose.h"

/* As shares of the skeleton's size. */
static const float EXACT_SHARE = 1e-4F;
static const float DOUBTFUL_SHARE = 0.005F;
static const float LOPSIDED_SHARE = 0.02F;
static const float POSED_SHARE = 0.15F;

/* The sines of how far off an axis a plane is still taken to be on it. */
static const float LOPSIDED_SINE = 0.05F;
static const float POSED_SINE = 0.5F;

/* How symmetric one pose is. */
typedef struct fit {
    const lmb_matrix *pose;
    lmb_plane plane;
    bool has_sides;
    float size;
    float mean_share, worst_share;
    int worst_joint;
} fit;

static fit fit_pose(const lmb_source *source, const lmb_matrix *pose, const int *partners) {
    fit found = {.pose = pose, .worst_joint = -1};
    found.has_sides = lmb_fit_plane(source, pose, partners, &found.plane);
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < source->joint_count; i++) {
        box = partners[i] == i ? box : lmb_box_with_point(box, lmb_matrix_column(&pose[i], 3));
    }
    found.size = found.has_sides ? lmb_box_longest_side(box) : 0;
    int count = 0;
    for (int i = 0; found.has_sides && i < source->joint_count; i++) {
        const lmb_vec3 image = lmb_reflect_point(found.plane, lmb_matrix_column(&pose[i], 3));
        const float share =
            lmb_vec3_distance(image, lmb_matrix_column(&pose[partners[i]], 3)) / found.size;
        if (partners[i] != i) {
            found.mean_share += (share - found.mean_share) / (float)++count;
        }
        if (partners[i] != i && share > found.worst_share) {
            found.worst_share = share;
            found.worst_joint = i;
        }
    }
    return found;
}

/* Artists model about an axis through the origin, which a plane that was fitted may just miss. */
static lmb_plane tidy_plane(lmb_plane plane, lmb_vec3 through, float sine, float distance) {
    const lmb_vec3 n = plane.normal;
    if (hypotf(n.y, n.z) < sine) {
        plane.normal = (lmb_vec3){copysignf(1, n.x), 0, 0};
    } else if (hypotf(n.x, n.y) < sine) {
        plane.normal = (lmb_vec3){0, 0, copysignf(1, n.z)};
    }
    plane.offset = lmb_vec3_dot(plane.normal, through);
    plane.offset = fabsf(plane.offset) < distance ? 0 : plane.offset;
    return plane;
}

/* The lowest joint that is above every joint with a partner, or -1. */
static int find_center(const lmb_source *source, const int *partners) {
    int first = -1;
    int last = -1;
    for (int i = 0; i < source->joint_count; i++) {
        first = first < 0 && partners[i] != i ? i : first;
        last = partners[i] != i ? i : last;
    }
    while (last > first) {
        last = source->joints[last].parent;
    }
    return last;
}

/* The point of a pose's plane that is nearest to its center. */
static lmb_vec3 pivot_of(const fit *pose, int center) {
    const lmb_vec3 point =
        center < 0 ? (lmb_vec3){0, 0, 0} : lmb_matrix_column(&pose->pose[center], 3);
    return lmb_vec3_lerp(point, lmb_reflect_point(pose->plane, point), 0.5F);
}

static lmb_plane body_plane(const fit *pose, int center) {
    return pose->mean_share < EXACT_SHARE ? pose->plane
                                          : tidy_plane(pose->plane, pivot_of(pose, center),
                                                       LOPSIDED_SINE, LOPSIDED_SHARE * pose->size);
}

/* A character that rests in a pose may lean and twist, but its clips are still mirrored about an
 * upright plane, or else its feet would leave the ground. */
static lmb_plane world_plane(const fit *rest, const fit *reference, int center) {
    lmb_plane plane = body_plane(reference, center);
    const lmb_vec3 level = {plane.normal.x, 0, plane.normal.z};
    const bool is_upright = fabsf(plane.normal.y) < EXACT_SHARE;
    const bool lies_on_side = lmb_vec3_length(level) < POSED_SINE;
    if ((is_upright && rest->mean_share < LOPSIDED_SHARE) || lies_on_side) {
        return plane;
    }
    plane.normal = lmb_vec3_normalize(level, level);
    return tidy_plane(plane, pivot_of(reference, center), POSED_SINE, POSED_SHARE * rest->size);
}

/* The rigid motion that takes one plane onto another, turning about a point of the first. */
static lmb_matrix plane_onto_plane(lmb_plane from, lmb_plane to, lmb_vec3 near_point) {
    const lmb_vec3 pivot = lmb_vec3_lerp(near_point, lmb_reflect_point(from, near_point), 0.5F);
    lmb_transform motion = LMB_TRANSFORM_IDENTITY;
    motion.rotation = lmb_quat_between(from.normal, to.normal);
    motion.translation = lmb_vec3_sub(lmb_vec3_lerp(pivot, lmb_reflect_point(to, pivot), 0.5F),
                                      lmb_quat_rotate(motion.rotation, pivot));
    return lmb_matrix_from_transform(&motion);
}

/* A matrix as a transform whose scales have the signs of the joint's own. */
static lmb_transform decompose_like(const lmb_matrix *matrix, const lmb_transform *rest) {
    const lmb_vec3 signs = {copysignf(1, rest->scale.x), copysignf(1, rest->scale.y),
                            copysignf(1, rest->scale.z)};
    const lmb_matrix flips = {{{signs.x, 0, 0, 0}, {0, signs.y, 0, 0}, {0, 0, signs.z, 0}}};
    const lmb_matrix unflipped = lmb_matrix_mul(matrix, &flips);
    lmb_transform local = lmb_transform_from_matrix(&unflipped);
    local.scale = lmb_vec3_mul(local.scale, signs);
    return local;
}

/* Sets the body, which is the center and all below it, in the reference pose upon the world's
 * plane. What is outside the body stays at rest. */
static bool stand_body(const lmb_source *source, const fit *reference, int center,
                       lmb_arena *scratch, lmb_symmetry *symmetry) {
    lmb_transform *locals = LMB_NEW(scratch, lmb_transform, source->joint_count);
    lmb_matrix *matrices = LMB_NEW(scratch, lmb_matrix, source->joint_count);
    if (!locals || !matrices) {
        return false;
    }
    const lmb_matrix motion = plane_onto_plane(body_plane(reference, center), symmetry->plane,
                                               pivot_of(reference, center));
    bool is_in_body = center < 0;
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        is_in_body = i == center || (is_in_body && joint->parent >= center);
        const lmb_matrix above = joint->parent < 0 ? LMB_MATRIX_IDENTITY : matrices[joint->parent];
        lmb_matrix local;
        locals[i] = joint->rest;
        if (is_in_body && lmb_matrix_invert(&above, &local)) {
            local = lmb_matrix_mul(&local, &motion);
            local = lmb_matrix_mul(&local, &reference->pose[i]);
            if (fabsf(lmb_matrix_determinant(&local)) > 0) {
                locals[i] = decompose_like(&local, &joint->rest);
            }
        }
        local = lmb_matrix_from_transform(&locals[i]);
        matrices[i] = lmb_matrix_mul(&above, &local);
    }
    symmetry->locals = locals;
    symmetry->model_from_joint = matrices;
    return true;
}

/* The partners to measure a pose by, or NULL. Props are left out. So are controls that move no
 * skin, if any do: they have no bind pose, and may rest anywhere. */
static const int *choose_witnesses(const lmb_topology *topology, const int *partners,
                                   lmb_arena *scratch) {
    const lmb_topology_joint *joints = topology->joints;
    const int count = topology->source->joint_count;
    bool has_skin = false;
    for (int i = 0; i < count; i++) {
        has_skin |= partners[i] != i && joints[i].moves_skin && joints[partners[i]].moves_skin;
    }
    int *kept = LMB_NEW(scratch, int, count);
    for (int i = 0; kept && i < count; i++) {
        const lmb_topology_joint *a = &joints[i];
        const lmb_topology_joint *b = &joints[partners[i]];
        const bool counts =
            !a->is_left_out && !b->is_left_out && (!has_skin || (a->moves_skin && b->moves_skin));
        kept[i] = counts ? partners[i] : i;
    }
    return kept;
}

/* Takes a humanoid's T-pose in place of `best`, if that is far more symmetric. */
static bool try_t_pose(const lmb_source *source, const int *partners, const int *witnesses,
                       lmb_arena *scratch, fit *best) {
    const lmb_body_hints hints = lmb_no_body_hints();
    lmb_body *body = LMB_NEW(scratch, lmb_body, 1);
    if (!body || !lmb_find_body(scratch, source, &hints, body)) {
        return false;
    }
    if (lmb_kind_of(body) != LMB_BODY_HUMANOID) {
        return true;
    }
    const lmb_matrix *pose = lmb_make_t_pose(body, partners, scratch);
    if (pose) {
        const fit found = fit_pose(source, pose, witnesses);
        *best = found.mean_share < best->mean_share / 2 ? found : *best;
    }
    return pose != NULL;
}

bool lmb_find_symmetry(const lmb_source *source, lmb_arena *scratch, lmb_symmetry *symmetry) {
    lmb_topology topology;
    if (!lmb_find_topology(scratch, source, &topology)) {
        return false;
    }
    const lmb_matrix *bind_pose = topology.bind ? topology.bind : topology.rest;
    const int *partners = lmb_find_partners(source, bind_pose, scratch);
    const int *witnesses = partners ? choose_witnesses(&topology, partners, scratch) : NULL;
    if (!witnesses) {
        return false;
    }
    /* The bind pose is the one in which the skin is symmetric, so it wins a draw. */
    const fit rest = fit_pose(source, topology.rest, witnesses);
    const fit bound = fit_pose(source, bind_pose, witnesses);
    fit best = bound.mean_share <= rest.mean_share + EXACT_SHARE ? bound : rest;
    if (best.worst_share > DOUBTFUL_SHARE &&
        !try_t_pose(source, partners, witnesses, scratch, &best)) {
        return false;
    }
    const int center = find_center(source, witnesses);
    *symmetry = (lmb_symmetry){.partners = partners,
                               .plane = world_plane(&rest, &best, center),
                               .has_sides = best.has_sides,
                               .worst_joint = best.worst_joint,
                               .worst_share = best.worst_share};
    return stand_body(source, &best, center, scratch, symmetry);
}

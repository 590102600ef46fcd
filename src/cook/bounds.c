/* The size of the figure, and the box of skin that each joint moves. A skinned vertex is a weighted
 * mean of points in those boxes, so they bound both a pose and the error in one. */
#include "base/maths.h"
#include "cook/cooking.h"

/* Larger coordinates overflow a float when they are squared. */
static const float FURTHEST = 1e15F;

typedef struct measures {
    lmb_box *joint_boxes;
    float *morph_reaches;
    lmb_box bounds;
} measures;

/* Where morphs can take a vertex: at rest, and with any weights from 0 to 1. */
typedef struct vertex_range {
    lmb_vec3 rest;
    lmb_box box;
} vertex_range;

static lmb_vec3 skin_at_rest(const lmb_cooking *cooking, int mesh, int vertex, lmb_vec3 v,
                             bool is_point) {
    const lmb_influence *influences = NULL;
    const int count = lmb_vertex_influences(&cooking->source->meshes[mesh], vertex, &influences);
    lmb_vec3 sum = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        const lmb_matrix *matrix =
            &cooking->rest_skinning[cooking->meshes[mesh].binds[influences[i].bind]];
        const lmb_vec3 moved =
            is_point ? lmb_matrix_point(matrix, v) : lmb_matrix_direction(matrix, v);
        sum = lmb_vec3_add(sum, lmb_vec3_scale(moved, influences[i].weight));
    }
    return sum;
}

static void add_shape(const lmb_cooking *cooking, int mesh, const lmb_source_shape *shape,
                      vertex_range *ranges, measures *found) {
    const float rest_weight = cooking->source->morphs[shape->morph].rest_weight;
    float *reach = &found->morph_reaches[shape->morph];
    for (int i = 0; i < shape->count; i++) {
        const int vertex = (int)shape->vertices[i];
        const lmb_vec3 delta = shape->positions[i];
        vertex_range *range = &ranges[vertex];
        range->rest = lmb_vec3_add(range->rest, lmb_vec3_scale(delta, rest_weight));
        range->box = lmb_box_union(range->box, (lmb_box){lmb_vec3_add(range->box.min, delta),
                                                         lmb_vec3_add(range->box.max, delta)});
        *reach =
            lmb_max(lmb_vec3_length(skin_at_rest(cooking, mesh, vertex, delta, false)), *reach);
    }
}

static void add_vertex(const lmb_cooking *cooking, int mesh, int vertex, const vertex_range *range,
                       measures *found) {
    const lmb_source_mesh *source = &cooking->source->meshes[mesh];
    const lmb_influence *influences = NULL;
    const int count = lmb_vertex_influences(source, vertex, &influences);
    for (int i = 0; i < count; i++) {
        const int bind = cooking->meshes[mesh].binds[influences[i].bind];
        const lmb_matrix *joint_from_mesh = &cooking->sections.inverse_binds[bind];
        lmb_box *box = &found->joint_boxes[cooking->sections.bind_joints[bind]];
        *box = lmb_box_with_point(*box, lmb_matrix_point(joint_from_mesh, range->rest));
        if (source->shape_count > 0) {
            *box = lmb_box_union(*box, lmb_box_transform(joint_from_mesh, range->box));
        }
    }
    found->bounds =
        lmb_box_with_point(found->bounds, skin_at_rest(cooking, mesh, vertex, range->rest, true));
}

static bool add_mesh(const lmb_cooking *cooking, int index, measures *found) {
    const lmb_source_mesh *mesh = &cooking->source->meshes[index];
    lmb_arena scratch = lmb_arena_like(&cooking->arena);
    vertex_range *ranges =
        lmb_arena_allocate_block(&scratch, (size_t)mesh->vertex_count * sizeof *ranges);
    if (!ranges) {
        return false;
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        ranges[i] = (vertex_range){mesh->positions[i], {mesh->positions[i], mesh->positions[i]}};
    }
    for (int i = 0; i < mesh->shape_count; i++) {
        add_shape(cooking, index, &mesh->shapes[i], ranges, found);
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        add_vertex(cooking, index, i, &ranges[i], found);
    }
    lmb_arena_release(&scratch);
    return true;
}

/* Of the bones, or of every joint if there are none. */
static lmb_box skeleton_bounds(const lmb_cooking *cooking) {
    lmb_box bones = LMB_BOX_EMPTY;
    lmb_box all = LMB_BOX_EMPTY;
    for (int i = 0; i < cooking->source->joint_count; i++) {
        const lmb_vec3 position = lmb_matrix_column(&cooking->rest_matrices[i], 3);
        all = lmb_box_with_point(all, position);
        if (cooking->source->joints[i].kind == LMB_JOINT_BONE) {
            bones = lmb_box_with_point(bones, position);
        }
    }
    return lmb_box_is_empty(bones) ? all : bones;
}

static bool is_within_reach(lmb_box box) {
    return lmb_vec3_length(box.min) < FURTHEST && lmb_vec3_length(box.max) < FURTHEST;
}

bool lmb_cook_bounds(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    measures found = {LMB_NEW(&cooking->arena, lmb_box, source->joint_count),
                      LMB_NEW(&cooking->arena, float, source->morph_count), LMB_BOX_EMPTY};
    if (!found.joint_boxes || !found.morph_reaches) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        found.joint_boxes[i] = LMB_BOX_EMPTY;
    }
    for (int i = 0; i < source->mesh_count; i++) {
        if (!add_mesh(cooking, i, &found)) {
            return false;
        }
    }
    const lmb_box bounds = source->mesh_count > 0 ? found.bounds : skeleton_bounds(cooking);
    if (!is_within_reach(bounds) ||
        !lmb_all_finite((const float *)cooking->rest_matrices, 12 * (size_t)source->joint_count)) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT,
                               "its rest pose is too large for floating point");
    }
    /* Something long and flat, like a snake, is not as small as its height says. */
    const lmb_vec3 size = lmb_box_size(bounds);
    const float height = lmb_max(size.y, lmb_max(size.x, size.z) / 10);
    cooking->height = height > 1 / FURTHEST ? height : 0;
    cooking->facts.bounds = bounds;
    cooking->morph_reaches = found.morph_reaches;
    cooking->sections.joint_boxes = found.joint_boxes;
    cooking->sections.counts.joint_boxes = source->joint_count;
    return true;
}

#include "cook/bounds.h"

#include "base/maths.h"
#include "source/edit/measure.h"
#include "source/evaluate.h"

/* Larger coordinates overflow a float when they are squared. */
static const float FURTHEST = 1e15F;

typedef struct measures {
    lmb_box *joint_boxes;
    float *morph_reaches;
    lmb_box bounds;
    const float *weight_ranges; /* the lowest and the highest of each morph */
} measures;

/* Where morphs can take a vertex: at rest, and with any weights in their ranges. */
typedef struct vertex_range {
    lmb_vec3 rest;
    lmb_box box;
} vertex_range;

/* A cubic stays between its keys and the control points a third of the way along its tangents. */
static void widen_to_curve(const lmb_curve *curve, float range[2]) {
    const bool is_cubic = curve->interpolation == LMB_INTERPOLATION_CUBIC;
    for (int i = 0; i < curve->key_count; i++) {
        const float *key = lmb_curve_key(curve, i);
        const float before = curve->times[i] - curve->times[lmb_max_int(i - 1, 0)];
        const float after =
            curve->times[lmb_min_int(i + 1, curve->key_count - 1)] - curve->times[i];
        const float points[] = {*key, is_cubic ? *key - key[-1] * before / 3 : *key,
                                is_cubic ? *key + key[1] * after / 3 : *key};
        for (int point = 0; point < LMB_COUNT_OF(points); point++) {
            range[0] = lmb_min(points[point], range[0]);
            range[1] = lmb_max(points[point], range[1]);
        }
    }
}

/* From 0 to 1, for weights set by hand, and as far beyond as the rest pose or any clip goes. */
static const float *find_weight_ranges(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    float *ranges = LMB_NEW(&cooking->arena, float, 2 * source->morph_count);
    for (int i = 0; ranges && i < source->morph_count; i++) {
        ranges[2 * i] = lmb_min(source->morphs[i].rest_weight, 0);
        ranges[2 * i + 1] = lmb_max(source->morphs[i].rest_weight, 1);
    }
    for (int clip = 0; ranges && clip < source->clip_count; clip++) {
        for (int i = 0; i < source->clips[clip].track_count; i++) {
            const lmb_source_track *track = &source->clips[clip].tracks[i];
            if (track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT) {
                widen_to_curve(&track->curve, &ranges[2 * track->target]);
            }
        }
    }
    return ranges;
}

static lmb_vec3 skin_at_rest(const lmb_cooking *cooking, int mesh, int vertex, lmb_vec3 point) {
    const lmb_influence *influences = NULL;
    const int count = lmb_vertex_influences(&cooking->source->meshes[mesh], vertex, &influences);
    lmb_vec3 sum = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        const lmb_matrix *matrix =
            &cooking->rest_skinning[cooking->meshes[mesh].binds[influences[i].bind]];
        sum = lmb_vec3_add(sum,
                           lmb_vec3_scale(lmb_matrix_point(matrix, point), influences[i].weight));
    }
    return sum;
}

/* By rest_scales rather than by the rest pose, in which a mesh may be scaled to nothing. */
static float reach_at_rest(const lmb_cooking *cooking, int mesh, int vertex, lmb_vec3 delta) {
    const lmb_influence *influences = NULL;
    const int count = lmb_vertex_influences(&cooking->source->meshes[mesh], vertex, &influences);
    float reach = 0;
    for (int i = 0; i < count; i++) {
        const int bind = cooking->meshes[mesh].binds[influences[i].bind];
        reach +=
            influences[i].weight * cooking->rest_scales[cooking->sections.bind_joints[bind]] *
            lmb_vec3_length(lmb_matrix_direction(&cooking->sections.inverse_binds[bind], delta));
    }
    return reach;
}

static void add_shape(const lmb_cooking *cooking, int mesh, const lmb_source_shape *shape,
                      vertex_range *ranges, measures *found) {
    const float rest_weight = cooking->source->morphs[shape->morph].rest_weight;
    const float *weights = &found->weight_ranges[2 * shape->morph];
    float *reach = &found->morph_reaches[shape->morph];
    for (int i = 0; i < shape->count; i++) {
        const int vertex = (int)shape->vertices[i];
        const lmb_vec3 delta = shape->positions[i];
        const lmb_vec3 lowest = lmb_vec3_scale(delta, weights[0]);
        const lmb_box travel =
            lmb_box_with_point((lmb_box){lowest, lowest}, lmb_vec3_scale(delta, weights[1]));
        vertex_range *range = &ranges[vertex];
        range->rest = lmb_vec3_add(range->rest, lmb_vec3_scale(delta, rest_weight));
        range->box = (lmb_box){lmb_vec3_add(range->box.min, travel.min),
                               lmb_vec3_add(range->box.max, travel.max)};
        *reach = lmb_max(reach_at_rest(cooking, mesh, vertex, delta), *reach);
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
        lmb_box_with_point(found->bounds, skin_at_rest(cooking, mesh, vertex, range->rest));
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
                      LMB_NEW(&cooking->arena, float, source->morph_count), LMB_BOX_EMPTY,
                      find_weight_ranges(cooking)};
    if (!found.joint_boxes || !found.morph_reaches || !found.weight_ranges) {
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
    const float height = lmb_figure_height(bounds);
    cooking->height = height > 1 / FURTHEST ? height : 0;
    cooking->facts.bounds = bounds;
    cooking->morph_reaches = found.morph_reaches;
    cooking->sections.joint_boxes = found.joint_boxes;
    cooking->sections.counts.joint_boxes = source->joint_count;
    return true;
}

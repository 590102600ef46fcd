#include "formats/gltf/write/rest_correction.h"

#include "base/maths.h"
#include "source/evaluate.h"

#include <string.h>

static const float UNSEEN_FRACTION = 1e-4F; /* of a mesh's size */

/* A skinning matrix as a stretch, followed by a rigid motion as a dual quaternion. */
typedef struct split_matrix {
    lmb_matrix stretch;
    lmb_quat real, dual;
} split_matrix;

static split_matrix split(const lmb_matrix *matrix) {
    const lmb_transform transform = lmb_transform_from_matrix(matrix);
    const lmb_vec3 shift = transform.translation;
    const lmb_quat back = lmb_quat_inverse(transform.rotation);
    return (split_matrix){
        lmb_matrix_from_columns(lmb_quat_rotate(back, lmb_matrix_column(matrix, 0)),
                                lmb_quat_rotate(back, lmb_matrix_column(matrix, 1)),
                                lmb_quat_rotate(back, lmb_matrix_column(matrix, 2)),
                                (lmb_vec3){0, 0, 0}),
        transform.rotation,
        lmb_quat_mul((lmb_quat){shift.x / 2, shift.y / 2, shift.z / 2, 0}, transform.rotation)};
}

static lmb_quat add_scaled(lmb_quat sum, lmb_quat q, float factor) {
    return lmb_quat_add(sum, lmb_quat_scale(q, factor));
}

static lmb_vec3 skin_by_dual_quaternions(const lmb_source_mesh *mesh, int vertex,
                                         const split_matrix *binds) {
    const uint32_t first = mesh->influence_starts[vertex];
    const lmb_quat heaviest = binds[mesh->influences[first].bind].real;
    lmb_vec3 point = {0, 0, 0};
    lmb_quat real = {0, 0, 0, 0};
    lmb_quat dual = {0, 0, 0, 0};
    for (uint32_t i = first; i < mesh->influence_starts[vertex + 1]; i++) {
        const split_matrix *bind = &binds[mesh->influences[i].bind];
        const float weight = mesh->influences[i].weight;
        const float signed_weight = lmb_quat_dot(bind->real, heaviest) < 0 ? -weight : weight;
        point = lmb_vec3_add(
            point,
            lmb_vec3_scale(lmb_matrix_point(&bind->stretch, mesh->positions[vertex]), weight));
        real = add_scaled(real, bind->real, signed_weight);
        dual = add_scaled(dual, bind->dual, signed_weight);
    }
    const lmb_quat shift =
        lmb_quat_scale(lmb_quat_mul(dual, lmb_quat_inverse(real)), 2 / lmb_quat_dot(real, real));
    return lmb_vec3_add(lmb_quat_rotate(lmb_quat_normalize(real), point),
                        (lmb_vec3){shift.x, shift.y, shift.z});
}

/* The change that takes a linearly skinned vertex to where it belongs. There is none where the
 * linear blend has collapsed altogether. */
static lmb_vec3 correct_vertex(const lmb_source_mesh *mesh, int vertex, const split_matrix *binds,
                               const lmb_matrix *model_from_joint) {
    const lmb_matrix linear = lmb_source_vertex_matrix(mesh, vertex, model_from_joint);
    const lmb_vec3 miss = lmb_vec3_sub(skin_by_dual_quaternions(mesh, vertex, binds),
                                       lmb_matrix_point(&linear, mesh->positions[vertex]));
    lmb_matrix inverse;
    const float share =
        lmb_matrix_invert(&linear, &inverse) ? mesh->dual_quaternion_shares[vertex] : 0;
    const lmb_vec3 change = lmb_vec3_scale(lmb_matrix_direction(&inverse, miss), share);
    return isfinite(lmb_vec3_length(change)) ? change : (lmb_vec3){0, 0, 0};
}

/* A copy of a list with one more item, or NULL. */
static void *with_item(lmb_arena *arena, const void *items, int count, const void *item,
                       size_t size) {
    uint8_t *copy = lmb_arena_allocate(arena, (size_t)count + 1, size);
    if (copy && count > 0) {
        memcpy(copy, items, (size_t)count * size);
    }
    if (copy) {
        memcpy(copy + (size_t)count * size, item, size);
    }
    return copy;
}

static bool correct_mesh(lmb_arena *arena, lmb_source_mesh *mesh, int morph,
                         const lmb_matrix *model_from_joint) {
    split_matrix *binds = LMB_NEW(arena, split_matrix, mesh->bind_count);
    uint32_t *vertices = LMB_NEW(arena, uint32_t, mesh->vertex_count);
    lmb_vec3 *changes = LMB_NEW(arena, lmb_vec3, mesh->vertex_count);
    if (!binds || !vertices || !changes) {
        return false;
    }
    for (int i = 0; i < mesh->bind_count; i++) {
        const lmb_bind *bind = &mesh->binds[i];
        const lmb_matrix matrix =
            lmb_matrix_mul(&model_from_joint[bind->joint], &bind->joint_from_mesh);
        binds[i] = split(&matrix);
    }
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < mesh->vertex_count; i++) {
        box = lmb_box_with_point(box, mesh->positions[i]);
    }
    const float unseen = UNSEEN_FRACTION * lmb_vec3_length(lmb_box_size(box));
    lmb_source_shape shape = {.morph = morph, .vertices = vertices, .positions = changes};
    for (int i = 0; i < mesh->vertex_count; i++) {
        vertices[shape.count] = (uint32_t)i;
        changes[shape.count] = correct_vertex(mesh, i, binds, model_from_joint);
        shape.count += lmb_vec3_length(changes[shape.count]) > unseen;
    }
    if (shape.count == 0) {
        return true;
    }
    mesh->shapes = with_item(arena, mesh->shapes, mesh->shape_count++, &shape, sizeof shape);
    return mesh->shapes != NULL;
}

static bool add_morph(lmb_arena *arena, lmb_source *view) {
    static const float zero = 0;
    const lmb_source_morph morph = {"rest_correction", 1};
    const lmb_source_track off = {view->morph_count,
                                  lmb_constant_curve(LMB_CHANNEL_MORPH_WEIGHT, &zero)};
    view->morphs = with_item(arena, view->morphs, view->morph_count++, &morph, sizeof morph);
    view->clips = lmb_arena_copy(arena, view->clips, (size_t)view->clip_count, sizeof *view->clips);
    bool ok = view->morphs && view->clips;
    for (int i = 0; ok && i < view->clip_count; i++) {
        lmb_source_clip *clip = &view->clips[i];
        clip->tracks = with_item(arena, clip->tracks, clip->track_count++, &off, sizeof off);
        ok = clip->tracks != NULL;
    }
    return ok;
}

bool lmb_glb_correct_rest(lmb_source *view, const lmb_matrix *model_from_joint) {
    lmb_arena *arena = &view->arena;
    view->meshes =
        lmb_arena_copy(arena, view->meshes, (size_t)view->mesh_count, sizeof *view->meshes);
    bool ok = view->meshes != NULL;
    bool is_needed = false;
    for (int i = 0; ok && i < view->mesh_count; i++) {
        lmb_source_mesh *mesh = &view->meshes[i];
        const int shape_count = mesh->shape_count;
        ok = !mesh->dual_quaternion_shares ||
             correct_mesh(arena, mesh, view->morph_count, model_from_joint);
        is_needed |= mesh->shape_count > shape_count;
    }
    return ok && (!is_needed || add_morph(arena, view));
}

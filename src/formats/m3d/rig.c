#include "formats/m3d/rig.h"

#include "base/maths.h"
#include "source/evaluate.h"

#include <string.h>

typedef struct rig_builder {
    const lmb_source *source;
    lmb_arena *arena;
    lmb_m3d_rig *rig;
    const lmb_matrix *rest; /* model from joint */
    int *bone_of_joint;     /* or -1 */
    bool *has_offset;       /* by joint: some mesh depends on its bone's offset */
} rig_builder;

/* ---- Bones ---- */

static int add_bone(rig_builder *builder, lmb_m3d_bone bone) {
    lmb_m3d_rig *rig = builder->rig;
    rig->bones = lmb_arena_grow(builder->arena, rig->bones, rig->bone_count, sizeof bone);
    if (!rig->bones) {
        return -1;
    }
    rig->bones[rig->bone_count] = bone;
    return rig->bone_count++;
}

static int count_with_ancestors(const lmb_source *source, bool *is_kept) {
    int count = 0;
    for (int i = source->joint_count - 1; i >= 0; i--) {
        if (is_kept[i] && source->joints[i].parent >= 0) {
            is_kept[source->joints[i].parent] = true;
        }
        count += is_kept[i];
    }
    return count;
}

static void mark_weighted_joints(const lmb_source *source, bool *is_kept) {
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        if (mesh->bind_count == 0) {
            is_kept[mesh->joint] = true;
            continue;
        }
        for (uint32_t k = 0; k < mesh->influence_starts[mesh->vertex_count]; k++) {
            is_kept[mesh->binds[mesh->influences[k].bind].joint] = true;
        }
    }
}

/* The whole skeleton if the book's shaders have room for it, or else only what moves the skin. */
static const bool *choose_joints(const rig_builder *builder) {
    const lmb_source *source = builder->source;
    bool *needed = LMB_NEW(builder->arena, bool, source->joint_count);
    bool *wanted = LMB_NEW(builder->arena, bool, source->joint_count);
    if (!needed || !wanted) {
        return NULL;
    }
    mark_weighted_joints(source, needed);
    for (int i = 0; i < source->joint_count; i++) {
        wanted[i] =
            needed[i] || source->joints[i].kind == LMB_JOINT_BONE || source->mesh_count == 0;
    }
    /* One bone is kept free, for a root that may be added. */
    const bool all_fit = count_with_ancestors(source, wanted) < LMB_M3D_BOOK_BONES;
    return all_fit || count_with_ancestors(source, needed) == 0 ? wanted : needed;
}

/* The book takes bone 0 for the only root. */
static bool add_bones(rig_builder *builder) {
    const lmb_source *source = builder->source;
    const bool *is_kept = choose_joints(builder);
    int root_count = 0;
    for (int i = 0; is_kept && i < source->joint_count; i++) {
        root_count += is_kept[i] && source->joints[i].parent < 0;
    }
    if (!is_kept ||
        (root_count > 1 && add_bone(builder, (lmb_m3d_bone){-1, -1, LMB_MATRIX_IDENTITY}) < 0)) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        lmb_m3d_bone bone = {.joint = i, .parent = root_count > 1 ? 0 : -1};
        bone.parent = parent >= 0 ? builder->bone_of_joint[parent] : bone.parent;
        lmb_matrix_invert(&builder->rest[i], &bone.offset);
        builder->bone_of_joint[i] = is_kept[i] ? add_bone(builder, bone) : -1;
        if (is_kept[i] && builder->bone_of_joint[i] < 0) {
            return false;
        }
    }
    return true;
}

/* ---- Meshes ---- */

typedef struct placed_mesh {
    const lmb_source_mesh *mesh;
    lmb_matrix model_from_mesh;
    lmb_vec3 *positions; /* in the mesh's space, with its morphs at rest */
    lmb_box bounds;      /* in the model's */
    int *bone_of_bind;   /* -1 until a vertex needs it */
    int *written;        /* where each vertex last went in the rig's list, plus one */
} placed_mesh;

/* Whether two offsets put the mesh in the same place, to a small share of its size. */
static bool offsets_agree(const lmb_matrix *a, const lmb_matrix *b, lmb_box bounds) {
    const float reach = 2e-5F * lmb_vec3_length(lmb_box_size(lmb_box_transform(a, bounds)));
    for (int i = 0; i < 8; i++) {
        const lmb_vec3 corner = lmb_box_corner(bounds, 7 - i);
        if (lmb_vec3_distance(lmb_matrix_point(a, corner), lmb_matrix_point(b, corner)) > reach) {
            return false;
        }
    }
    return true;
}

/* A joint that two meshes bind differently gets a further bone. Returns -1 for lack of memory. */
static int find_bone(rig_builder *builder, const placed_mesh *placed, int index) {
    if (placed->bone_of_bind[index] >= 0) {
        return placed->bone_of_bind[index];
    }
    const lmb_bind bind = lmb_mesh_bind(placed->mesh, index);
    lmb_matrix mesh_from_model;
    lmb_matrix_invert(&placed->model_from_mesh, &mesh_from_model);
    const lmb_matrix offset = lmb_matrix_mul(&bind.joint_from_mesh, &mesh_from_model);
    int bone = builder->bone_of_joint[bind.joint];
    if (!builder->has_offset[bind.joint]) {
        builder->has_offset[bind.joint] = true;
        builder->rig->bones[bone].offset = offset;
    } else if (!offsets_agree(&offset, &builder->rig->bones[bone].offset, placed->bounds)) {
        bone = add_bone(builder, (lmb_m3d_bone){-1, bone, offset});
    }
    return placed->bone_of_bind[index] = bone;
}

static bool set_weights(rig_builder *builder, const placed_mesh *placed, uint32_t vertex,
                        lmb_m3d_vertex *out) {
    const lmb_influence *influences = NULL;
    const int count = lmb_vertex_influences(placed->mesh, (int)vertex, &influences);
    builder->rig->overweighted_count += count > LMB_M3D_WEIGHTS;
    float total = 0;
    for (int i = 0; i < lmb_min_int(count, LMB_M3D_WEIGHTS); i++) {
        total += influences[i].weight;
    }
    for (int i = 0; i < lmb_min_int(count, LMB_M3D_WEIGHTS); i++) {
        out->weights[i] = influences[i].weight / total;
        out->bones[i] = find_bone(builder, placed, influences[i].bind);
        if (out->bones[i] < 0) {
            return false;
        }
    }
    return true;
}

/* The soldier is saved for a mirror, which turns his triangles and his tangents' signs over. */
static bool turns_over(const placed_mesh *placed) {
    return lmb_matrix_determinant(&placed->model_from_mesh) >= 0;
}

static bool add_vertex(rig_builder *builder, const placed_mesh *placed, uint32_t vertex) {
    const lmb_source_mesh *mesh = placed->mesh;
    const lmb_matrix *matrix = &placed->model_from_mesh;
    lmb_m3d_vertex *out = &builder->rig->vertices[builder->rig->vertex_count++];
    placed->written[vertex] = builder->rig->vertex_count;
    out->position = lmb_matrix_point(matrix, placed->positions[vertex]);
    out->normal = lmb_matrix_normal(matrix, mesh->normals[vertex]);
    out->uv = mesh->uvs ? mesh->uvs[vertex] : out->uv;
    const lmb_vec4 own = mesh->tangents ? mesh->tangents[vertex] : (lmb_vec4){.w = 1};
    const lmb_vec3 tangent =
        lmb_vec3_normalize(lmb_matrix_direction(matrix, (lmb_vec3){own.x, own.y, own.z}),
                           lmb_vec3_perpendicular(out->normal));
    out->tangent = (lmb_vec4){tangent.x, tangent.y, tangent.z, turns_over(placed) ? -own.w : own.w};
    return builder->rig->bone_count == 0 || set_weights(builder, placed, vertex, out);
}

/* A subset has a run of vertices to itself, here in the order of their first use. */
static bool add_subset(rig_builder *builder, const placed_mesh *placed, lmb_part part) {
    lmb_m3d_rig *rig = builder->rig;
    lmb_m3d_subset subset = {part.material, rig->vertex_count, 0, rig->triangle_count,
                             part.index_count / 3};
    uint32_t *out = rig->indices + 3 * (size_t)rig->triangle_count;
    for (int i = 0; i < part.index_count; i++) {
        const uint32_t vertex = placed->mesh->indices[part.first_index + i];
        if (placed->written[vertex] <= subset.first_vertex &&
            !add_vertex(builder, placed, vertex)) {
            return false;
        }
        const int corner = i % 3;
        out[i - corner + (turns_over(placed) ? (3 - corner) % 3 : corner)] =
            (uint32_t)placed->written[vertex] - 1;
    }
    subset.vertex_count = rig->vertex_count - subset.first_vertex;
    rig->triangle_count += subset.triangle_count;
    rig->subsets[rig->subset_count++] = subset;
    return true;
}

static void apply_morphs(const lmb_source *source, const lmb_source_mesh *mesh,
                         lmb_vec3 *positions) {
    for (int i = 0; i < mesh->shape_count; i++) {
        const lmb_source_shape *shape = &mesh->shapes[i];
        const float weight = source->morphs[shape->morph].rest_weight;
        for (int k = 0; k < shape->count; k++) {
            lmb_vec3 *position = &positions[shape->vertices[k]];
            *position = lmb_vec3_add(*position, lmb_vec3_scale(shape->positions[k], weight));
        }
    }
}

/* Any matrix with an inverse would play the same, since the offsets undo it. This one stands the
 * vertices where the rest pose has them, if that is the bind pose. */
static lmb_matrix place(const rig_builder *builder, const lmb_source_mesh *mesh) {
    const lmb_bind bind = lmb_mesh_bind(mesh, mesh->bind_count > 0 ? mesh->influences[0].bind : 0);
    const lmb_matrix matrix = lmb_matrix_mul(&builder->rest[bind.joint], &bind.joint_from_mesh);
    lmb_matrix inverse;
    return builder->rig->bone_count == 0 || lmb_matrix_invert(&matrix, &inverse)
               ? matrix
               : LMB_MATRIX_IDENTITY;
}

static bool add_mesh(rig_builder *builder, const lmb_source_mesh *mesh, lmb_arena *scratch) {
    const size_t count = (size_t)mesh->vertex_count;
    placed_mesh placed = {mesh,
                          place(builder, mesh),
                          lmb_arena_copy(scratch, mesh->positions, count, sizeof(lmb_vec3)),
                          LMB_BOX_EMPTY,
                          LMB_NEW(scratch, int, mesh->bind_count + 1),
                          LMB_NEW(scratch, int, count)};
    if (!placed.positions || !placed.bone_of_bind || !placed.written) {
        return false;
    }
    memset(placed.bone_of_bind, -1, sizeof(int) * (size_t)(mesh->bind_count + 1));
    apply_morphs(builder->source, mesh, placed.positions);
    for (size_t i = 0; i < count; i++) {
        placed.bounds = lmb_box_with_point(
            placed.bounds, lmb_matrix_point(&placed.model_from_mesh, placed.positions[i]));
    }
    bool added = true;
    for (int i = 0; added && i < mesh->part_count; i++) {
        added = add_subset(builder, &placed, mesh->parts[i]);
    }
    return added;
}

static bool make_room(const lmb_source *source, lmb_arena *arena, lmb_m3d_rig *rig) {
    size_t vertices = 0;
    size_t indices = 0;
    size_t subsets = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        for (int k = 0; k < mesh->part_count; k++) {
            vertices += (size_t)lmb_min_int(mesh->vertex_count, mesh->parts[k].index_count);
        }
        indices += (size_t)mesh->index_count;
        subsets += (size_t)mesh->part_count;
    }
    *rig = (lmb_m3d_rig){.vertices = LMB_NEW(arena, lmb_m3d_vertex, vertices),
                         .indices = LMB_NEW(arena, uint32_t, indices),
                         .subsets = LMB_NEW(arena, lmb_m3d_subset, subsets)};
    return rig->vertices && rig->indices && rig->subsets;
}

static bool needs_bones(const lmb_source *source) {
    bool needs = source->clip_count > 0 || source->mesh_count == 0;
    for (int i = 0; i < source->mesh_count; i++) {
        needs |= source->meshes[i].bind_count > 0;
    }
    return needs;
}

bool lmb_m3d_make_rig(const lmb_source *source, lmb_arena *arena, lmb_m3d_rig *rig) {
    rig_builder builder = {source,
                           arena,
                           rig,
                           lmb_rest_matrices(source, arena),
                           LMB_NEW(arena, int, source->joint_count),
                           LMB_NEW(arena, bool, source->joint_count)};

    if (!builder.rest || !builder.bone_of_joint || !builder.has_offset ||
        !make_room(source, arena, rig)) {
        return false;
    }

    bool made = !needs_bones(source) || add_bones(&builder);
    for (int i = 0; made && i < source->mesh_count; i++) {
        lmb_arena scratch = lmb_arena_like(arena);
        made = add_mesh(&builder, &source->meshes[i], &scratch);
        lmb_arena_release(&scratch);
    }
    return made;
}

#include "formats/limber/meshes.h"

#include "base/limits.h"
#include "base/maths.h"
#include "formats/limber/names.h"
#include "limber/skin.h"
#include "model/model.h"
#include "source/evaluate.h"

typedef struct uncooking {
    lmb_source *source;
    const lmb_model *model;
    int *bind_places;  /* for each of the model's: one more than its index in the mesh, or 0 */
    int *bind_list;    /* the other way round */
    int *morph_places; /* likewise, for shapes */
    int64_t work_left; /* tiny meshes that share a huge block would each go through all of it */
} uncooking;

static bool spend(uncooking *work, int64_t amount) {
    work->work_left -= amount;
    return work->work_left >= 0 ||
           lmb_source_fail(work->source, LMB_ERROR_LIMIT, "its meshes share too many morphs");
}

static bool uncook_vertices(const uncooking *work, lmb_mesh cooked, lmb_source_mesh *mesh) {
    lmb_arena *arena = &work->source->arena;
    const lmb_model *model = work->model;
    const size_t count = (size_t)cooked.vertex_count;
    const bool has_tangents = lmb_model_describe(model).has_tangents;
    const lmb_vec2 *uvs = lmb_model_uvs(model);
    const lmb_vec4 *colors = lmb_model_colors(model);
    const float *shares = lmb_model_dual_quaternion_shares(model);
    const lmb_skin_desc desc = {.positions = LMB_NEW(arena, float, 3 * count),
                                .normals = LMB_NEW(arena, float, 3 * count),
                                .tangents = has_tangents ? LMB_NEW(arena, float, 4 * count) : NULL,
                                .first_vertex = cooked.first_vertex,
                                .vertex_count = cooked.vertex_count};
    mesh->vertex_count = cooked.vertex_count;
    mesh->positions = (const lmb_vec3 *)desc.positions;
    mesh->normals = (const lmb_vec3 *)desc.normals;
    mesh->tangents = (const lmb_vec4 *)desc.tangents;
    mesh->uvs = uvs ? lmb_arena_copy(arena, uvs + cooked.first_vertex, count, sizeof *uvs) : NULL;
    mesh->colors =
        colors ? lmb_arena_copy(arena, colors + cooked.first_vertex, count, sizeof *colors) : NULL;
    mesh->dual_quaternion_shares =
        shares ? lmb_arena_copy(arena, shares + cooked.first_vertex, count, sizeof *shares) : NULL;
    return mesh->positions && mesh->normals && (mesh->tangents || !has_tangents) &&
           (mesh->uvs || !uvs) && (mesh->colors || !colors) &&
           (mesh->dual_quaternion_shares || !shares) && lmb_skin(model, &desc);
}

/* A mesh whose one bind changes nothing is rigid. */
static bool finish_binds(const uncooking *work, lmb_source_mesh *mesh) {
    lmb_bind *binds = LMB_NEW(&work->source->arena, lmb_bind, mesh->bind_count);
    if (!binds) {
        return false;
    }
    for (int i = 0; i < mesh->bind_count; i++) {
        binds[i] = lmb_model_bind(work->model, work->bind_list[i]);
        work->bind_places[work->bind_list[i]] = 0;
    }
    bool is_rigid = mesh->bind_count == 1;
    for (int i = 0; is_rigid && i < 12; i++) {
        is_rigid = binds->joint_from_mesh.m[i / 4][i % 4] == LMB_MATRIX_IDENTITY.m[i / 4][i % 4];
    }
    mesh->binds = binds;
    if (is_rigid || mesh->bind_count == 0) {
        mesh->joint = is_rigid ? binds->joint : -1;
        mesh->bind_count = 0;
        mesh->binds = NULL;
        mesh->influence_starts = NULL;
        mesh->influences = NULL;
        mesh->dual_quaternion_shares = NULL;
    }
    return true;
}

static bool uncook_skin(const uncooking *work, int first_vertex, lmb_source_mesh *mesh) {
    const lmb_sections *sections = &work->model->sections;
    uint32_t *starts = LMB_NEW(&work->source->arena, uint32_t, mesh->vertex_count + 1);
    for (int i = 0; starts && i < mesh->vertex_count; i++) {
        starts[i + 1] =
            starts[i] + (uint32_t)lmb_model_influences(work->model, first_vertex + i, NULL, 0);
    }
    lmb_influence *next =
        starts ? LMB_NEW(&work->source->arena, lmb_influence, starts[mesh->vertex_count]) : NULL;
    if (!next) {
        return false;
    }
    mesh->influence_starts = starts;
    mesh->influences = next;
    for (int vertex = first_vertex; vertex < first_vertex + mesh->vertex_count; vertex++) {
        const uint32_t *block = &sections->block_starts[vertex / LMB_ROW_LANES];
        for (uint32_t i = block[0]; i < block[1]; i++) {
            const float weight = sections->weights[i].lanes[vertex % LMB_ROW_LANES];
            int *place = &work->bind_places[sections->block_binds[i]];
            if (weight > 0 && *place == 0) {
                work->bind_list[mesh->bind_count] = (int)sections->block_binds[i];
                *place = ++mesh->bind_count;
            }
            if (weight > 0) {
                *next++ = (lmb_influence){*place - 1, weight};
            }
        }
    }
    return finish_binds(work, mesh);
}

/* Cooking turned over the triangles that the rest pose mirrors. */
static bool uncook_triangles(const uncooking *work, lmb_mesh cooked, const bool *is_mirrored,
                             lmb_source_mesh *mesh) {
    lmb_part *parts = LMB_NEW(&work->source->arena, lmb_part, cooked.part_count);
    for (int i = 0; parts && i < cooked.part_count; i++) {
        parts[i] = lmb_model_part(work->model, cooked.first_part + i);
        parts[i].first_index = mesh->index_count;
        mesh->index_count += parts[i].index_count;
    }
    uint32_t *indices = parts ? LMB_NEW(&work->source->arena, uint32_t, mesh->index_count) : NULL;
    const int first_index = lmb_model_part(work->model, cooked.first_part).first_index;
    for (int i = 0; indices && i < mesh->index_count; i += 3) {
        const uint32_t *corners = work->model->sections.indices + first_index + i;
        const bool is_flipped = is_mirrored[corners[0]];
        indices[i] = corners[0] - (uint32_t)cooked.first_vertex;
        indices[i + 1] = corners[is_flipped ? 2 : 1] - (uint32_t)cooked.first_vertex;
        indices[i + 2] = corners[is_flipped ? 1 : 2] - (uint32_t)cooked.first_vertex;
    }
    mesh->part_count = cooked.part_count;
    mesh->parts = parts;
    mesh->indices = indices;
    return indices != NULL;
}

/* A shape as it grows. */
typedef struct shape_lists {
    int morph, count;
    uint32_t *vertices;
    lmb_vec3 *deltas[3]; /* of positions, normals and tangents */
} shape_lists;

static bool add_moved_vertex(const uncooking *work, shape_lists *shape, uint32_t vertex,
                             const lmb_row *rows, int lane) {
    lmb_arena *arena = &work->source->arena;
    const int row_count = (int)work->model->facts.delta_rows;
    float values[9] = {0};
    lmb_read_lane(rows, lane, row_count, values);
    bool moves = false;
    for (int i = 0; i < row_count; i++) {
        moves |= values[i] != 0;
    }
    if (!moves) {
        return true;
    }
    shape->vertices = lmb_arena_grow(arena, shape->vertices, shape->count, sizeof vertex);
    if (!shape->vertices) {
        return false;
    }
    shape->vertices[shape->count] = vertex;
    for (int i = 0; i < row_count / 3; i++) {
        shape->deltas[i] = lmb_arena_grow(arena, shape->deltas[i], shape->count, sizeof(lmb_vec3));
        if (!shape->deltas[i]) {
            return false;
        }
        shape->deltas[i][shape->count] =
            (lmb_vec3){values[3 * i], values[3 * i + 1], values[3 * i + 2]};
    }
    shape->count++;
    return true;
}

static bool add_patch(uncooking *work, lmb_mesh cooked, int tile, lmb_patch patch,
                      shape_lists *shape) {
    const int first = lmb_max_int(cooked.first_vertex, tile * LMB_TILE_VERTICES);
    const int end =
        lmb_min_int(cooked.first_vertex + cooked.vertex_count, (tile + 1) * LMB_TILE_VERTICES);
    bool added = spend(work, 1 + end - first);
    for (int vertex = first; added && vertex < end; vertex++) {
        const uint32_t block = 1U << vertex % LMB_TILE_VERTICES / LMB_ROW_LANES;
        const uint32_t before = (uint32_t)lmb_count_lanes(patch.blocks & (block - 1));
        const lmb_row *rows = work->model->sections.deltas + patch.first_delta_row +
                              before * work->model->facts.delta_rows;
        added = !(patch.blocks & block) ||
                add_moved_vertex(work, shape, (uint32_t)(vertex - cooked.first_vertex), rows,
                                 vertex % LMB_ROW_LANES);
    }
    return added;
}

static bool uncook_shapes(uncooking *work, lmb_mesh cooked, shape_lists *lists,
                          lmb_source_mesh *mesh) {
    const lmb_sections *sections = &work->model->sections;
    int count = 0;
    for (int tile = cooked.first_vertex / LMB_TILE_VERTICES;
         tile * LMB_TILE_VERTICES < cooked.first_vertex + cooked.vertex_count; tile++) {
        for (uint32_t i = sections->patch_starts[tile]; i < sections->patch_starts[tile + 1]; i++) {
            int *place = &work->morph_places[sections->patches[i].morph];
            if (*place == 0) {
                lists[count] = (shape_lists){.morph = (int)sections->patches[i].morph};
                *place = ++count;
            }
            if (!add_patch(work, cooked, tile, sections->patches[i], &lists[*place - 1])) {
                return false;
            }
        }
    }
    lmb_source_shape *shapes = LMB_NEW(&work->source->arena, lmb_source_shape, count);
    for (const shape_lists *list = lists; shapes && list < lists + count; list++) {
        work->morph_places[list->morph] = 0;
        if (list->count > 0) {
            shapes[mesh->shape_count++] =
                (lmb_source_shape){list->morph,     list->count,     list->vertices,
                                   list->deltas[0], list->deltas[1], list->deltas[2]};
        }
    }
    mesh->shapes = shapes;
    return shapes != NULL;
}

/* For each vertex, whether its heaviest bind mirrors it at rest. The arithmetic is cooking's own,
 * so the two agree also where a joint is scaled to nothing. */
static const bool *find_mirrored(const lmb_source *source, const lmb_model *model,
                                 lmb_arena *scratch) {
    const lmb_model_info info = lmb_model_describe(model);
    const lmb_matrix *rest = lmb_rest_matrices(source, scratch);
    bool *binds = LMB_NEW(scratch, bool, info.bind_count);
    bool *vertices = LMB_NEW(scratch, bool, info.vertex_count);
    if (!rest || !binds || !vertices) {
        return NULL;
    }
    for (int i = 0; i < info.bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(model, i);
        const lmb_matrix skinning = lmb_matrix_mul(&rest[bind.joint], &bind.joint_from_mesh);
        binds[i] = lmb_matrix_determinant(&skinning) < 0;
    }
    for (int i = 0; i < info.vertex_count; i++) {
        lmb_influence heaviest = {0};
        lmb_model_influences(model, i, &heaviest, 1);
        vertices[i] = binds[heaviest.bind];
    }
    return vertices;
}

bool lmb_uncook_meshes(lmb_source *source, const lmb_model *model, lmb_arena *scratch) {
    const lmb_model_info info = lmb_model_describe(model);
    uncooking work = {source,
                      model,
                      LMB_NEW(scratch, int, info.bind_count),
                      LMB_NEW(scratch, int, info.bind_count),
                      LMB_NEW(scratch, int, info.morph_count),
                      LMB_MAX_VERTICES + 8 * (int64_t)model->size};
    shape_lists *lists = LMB_NEW(scratch, shape_lists, info.morph_count);
    const bool *is_mirrored = find_mirrored(source, model, scratch);
    bool made = work.bind_places && work.bind_list && work.morph_places && lists && is_mirrored;
    for (int i = 0; made && i < info.mesh_count; i++) {
        const lmb_mesh cooked = lmb_model_mesh(model, i);
        if (cooked.vertex_count == 0) {
            continue;
        }
        lmb_source_mesh *mesh = lmb_source_add_mesh(source, lmb_uncook_name(source, cooked.name));
        made = mesh && uncook_vertices(&work, cooked, mesh) &&
               uncook_skin(&work, cooked.first_vertex, mesh) &&
               uncook_triangles(&work, cooked, is_mirrored, mesh) &&
               uncook_shapes(&work, cooked, lists, mesh);
    }
    return made;
}

#include "formats/vertex_pool.h"

#include "base/assert.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/table.h"

/* Each joint waits on a stack for its ancestors. A cycle is cut where it closes, and is reported
 * when the source is repaired. */
bool lmb_bind_pool_at_rest(lmb_source *source, int first_joint, lmb_arena *scratch,
                           lmb_vertex_pool *pool) {
    const int count = source->joint_count - first_joint;
    const lmb_source_joint *joints = source->joints + first_joint;
    lmb_bind *binds = LMB_NEW(&source->arena, lmb_bind, count);
    lmb_matrix *pool_from_joint = LMB_NEW(scratch, lmb_matrix, count);
    bool *is_seen = LMB_NEW(scratch, bool, count);
    int *waiting = LMB_NEW(scratch, int, count);
    if (!binds || !pool_from_joint || !is_seen || !waiting) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        int depth = 0;
        for (int at = i; at >= 0 && !is_seen[at]; at = joints[at].parent - first_joint) {
            is_seen[at] = true;
            waiting[depth++] = at;
        }
        while (depth > 0) {
            const int at = waiting[--depth];
            const int parent = joints[at].parent - first_joint;
            const lmb_matrix local = lmb_matrix_from_transform(&joints[at].rest);
            pool_from_joint[at] =
                parent < 0 ? local : lmb_matrix_mul(&pool_from_joint[parent], &local);
            lmb_matrix inverse;
            lmb_matrix_invert(&pool_from_joint[at], &inverse);
            binds[at] = (lmb_bind){first_joint + at, inverse};
        }
    }
    pool->bind_count = count;
    pool->binds = binds;
    return true;
}

static bool fill_triangles(lmb_source *source, const lmb_vertex_pool *pool, const uint32_t *indices,
                           lmb_arena *scratch, uint32_t *originals, lmb_source_mesh *mesh) {
    uint32_t *own = LMB_NEW(&source->arena, uint32_t, mesh->index_count);
    lmb_table known = {.arena = scratch};
    for (int i = 0; own && i < mesh->index_count; i++) {
        LMB_ASSERT(indices[i] < (uint32_t)pool->count);
        const int vertex =
            pool->welds ? lmb_table_add(&known, &pool->vertices[indices[i]], sizeof *pool->vertices,
                                        (int)known.count)
                        : lmb_table_add(&known, &indices[i], sizeof *indices, (int)known.count);
        if (vertex < 0) {
            return false;
        }
        own[i] = (uint32_t)vertex;
        originals[vertex] = indices[i];
    }
    mesh->indices = own;
    mesh->vertex_count = (int)known.count;
    return own != NULL;
}

static bool fill_vertices(lmb_source *source, const lmb_vertex_pool *pool,
                          const uint32_t *originals, lmb_source_mesh *mesh) {
    const int count = mesh->vertex_count;
    lmb_vec3 *positions = LMB_NEW(&source->arena, lmb_vec3, count);
    lmb_vec3 *normals = LMB_NEW(&source->arena, lmb_vec3, count);
    lmb_vec2 *uvs = LMB_NEW(&source->arena, lmb_vec2, pool->has_uvs ? count : 0);
    lmb_vec4 *colors = LMB_NEW(&source->arena, lmb_vec4, pool->has_colors ? count : 0);
    if (!positions || !normals || !uvs || !colors) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const lmb_pool_vertex *vertex = &pool->vertices[originals[i]];
        positions[i] = vertex->position;
        normals[i] = lmb_vec3_normalize(vertex->normal, (lmb_vec3){0});
        if (pool->has_uvs) {
            uvs[i] = vertex->uv;
        }
        if (pool->has_colors) {
            colors[i] = vertex->color;
        }
    }
    mesh->positions = positions;
    mesh->normals = normals;
    mesh->uvs = pool->has_uvs ? uvs : NULL;
    mesh->colors = pool->has_colors ? colors : NULL;
    return true;
}

static bool fill_skin(lmb_source *source, const lmb_vertex_pool *pool, const uint32_t *originals,
                      lmb_source_mesh *mesh) {
    if (pool->bind_count == 0) {
        return true;
    }
    uint32_t *starts = LMB_NEW(&source->arena, uint32_t, mesh->vertex_count + 1);
    lmb_influence *influences =
        LMB_NEW(&source->arena, lmb_influence, LMB_POOL_WEIGHTS * (size_t)mesh->vertex_count);
    if (!starts || !influences) {
        return false;
    }
    uint32_t count = 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        for (int k = 0; k < LMB_POOL_WEIGHTS; k++) {
            influences[count] = pool->vertices[originals[i]].influences[k];
            count += influences[count].weight != 0;
        }
        starts[i + 1] = count;
    }
    if (count > 0) {
        mesh->bind_count = pool->bind_count;
        mesh->binds = pool->binds;
        mesh->influence_starts = starts;
        mesh->influences = influences;
    }
    return true;
}

bool lmb_fill_mesh_from_pool(lmb_source *source, const lmb_vertex_pool *pool,
                             const uint32_t *indices, int index_count, int material,
                             lmb_arena *scratch, lmb_source_mesh *mesh,
                             const uint32_t **originals) {
    if (index_count > LMB_MAX_INDICES) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT, "has more than the limit of %d indices",
                               LMB_MAX_INDICES);
    }
    lmb_part *part = LMB_NEW(&source->arena, lmb_part, 1);
    uint32_t *used = LMB_NEW(scratch, uint32_t, index_count);
    if (!part || !used) {
        return false;
    }
    *part = (lmb_part){material, 0, index_count};
    mesh->index_count = index_count;
    mesh->parts = part;
    mesh->part_count = 1;
    if (originals) {
        *originals = used;
    }
    return fill_triangles(source, pool, indices, scratch, used, mesh) &&
           fill_vertices(source, pool, used, mesh) && fill_skin(source, pool, used, mesh);
}

/* For formats with one list of vertices, each of up to four weights, that all meshes draw from. */
#ifndef LMB_FORMATS_VERTEX_POOL_H
#define LMB_FORMATS_VERTEX_POOL_H

#include "source/source.h"

enum {
    LMB_POOL_WEIGHTS = 4
};

/* It has no padding, so that it can be a table's key. */
typedef struct lmb_pool_vertex {
    lmb_vec3 position, normal; /* a normal that is zero or not finite is made anew */
    lmb_vec2 uv;
    lmb_vec4 color;
    lmb_influence influences[LMB_POOL_WEIGHTS]; /* one with no weight is unused */
} lmb_pool_vertex;

typedef struct lmb_vertex_pool {
    int count;
    lmb_pool_vertex *vertices;
    bool has_uvs, has_colors;
    bool welds; /* equal vertices become one */
    int bind_count;
    const lmb_bind *binds;
} lmb_vertex_pool;

/* Binds the source's joints from `first_joint` on, as they stand at rest. Those before it
 * count as the vertices' own space. The joints may be in any order. */
bool lmb_bind_pool_at_rest(lmb_source *source, int first_joint, lmb_arena *scratch,
                           lmb_vertex_pool *pool);

/* Fills in a mesh of one part from triangles whose indices are in range. It gets only the vertices
 * that it uses, and a skin only if those have weights. `originals` may be NULL, and otherwise gets
 * each vertex's index in the pool, in `scratch`. */
bool lmb_fill_mesh_from_pool(lmb_source *source, const lmb_vertex_pool *pool,
                             const uint32_t *indices, int index_count, int material,
                             lmb_arena *scratch, lmb_source_mesh *mesh, const uint32_t **originals);

#endif

/* The kernels that work on vertices. Each has a file of its own, which explains its layout. */
#ifndef LMB_SKIN_KERNELS_H
#define LMB_SKIN_KERNELS_H

#include "model/model.h"
#include "skin/dual_quat.h"

/* Where one attribute of the first vertex goes, or NULL. */
typedef struct lmb_stream {
    float *first;
    size_t stride; /* in floats */
} lmb_stream;

typedef struct lmb_streams {
    lmb_stream positions, normals, tangents;
} lmb_streams;

/* Dual quaternions, made when a bind is first met. It lets skinning take plain matrices for any
 * number of binds, and still allocate nothing. */
enum {
    LMB_CACHED_BINDS = 256
};
typedef struct lmb_dual_quat_cache {
    uint32_t binds[LMB_CACHED_BINDS]; /* which bind each place holds, or all ones */
    lmb_cached_bind places[LMB_CACHED_BINDS];
} lmb_dual_quat_cache;

/* Whole blocks, one after the other. Every pointer is at the first block's data. */
typedef struct lmb_skin_job {
    int block_count;
    const lmb_row *surfaces, *tangents;
    const uint32_t *block_starts;

    const uint32_t *block_binds; /* these three are the model's whole arrays */
    const lmb_row *weights;
    const lmb_matrix *matrices; /* NULL leaves the vertices in mesh space */

    lmb_dual_quat_cache *cache; /* NULL for linear skinning */
    const lmb_row *shares;      /* NULL for dual quaternions alone */
    bool has_quick_normals;
    lmb_streams out;
} lmb_skin_job;

typedef void lmb_skin_kernel(const lmb_skin_job *job);
LMB_DECLARE_KERNEL(lmb_skin_kernel, lmb_skin_blocks);

/* The directions are of any length. The normal points inwards where `handedness` is negative. */
typedef struct lmb_skinned_block {
    lmb_row position[3], normal[3];
    lmb_row handedness; /* not written for quick normals */
    lmb_row tangent[LMB_TANGENT_ROWS];
} lmb_skinned_block;

typedef void lmb_vertex_kernel(const lmb_streams *out, size_t first_vertex,
                               const lmb_skinned_block *blocks, int count, bool normalizes);
LMB_DECLARE_KERNEL(lmb_vertex_kernel, lmb_write_vertices);

/* A tile's vertices, copied so that morphs can be added to them. */
typedef struct lmb_tile {
    lmb_row surfaces[LMB_TILE_BLOCKS * LMB_SURFACE_ROWS];
    lmb_row tangents[LMB_TILE_BLOCKS * LMB_TANGENT_ROWS];
} lmb_tile;

typedef void lmb_morph_kernel(const lmb_model *model, const lmb_patch *patch, float weight,
                              lmb_tile *tile);
LMB_DECLARE_KERNEL(lmb_morph_kernel, lmb_add_patch);

#endif

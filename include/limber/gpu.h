/* Vertex and index buffers for skinning on the GPU, with the shaders in shaders/.
 *
 * Upload them once. Each frame, upload the palette: what lmb_skin_matrices() wrote, or what
 * lmb_skin_dual_quats() made of that. Draw each lmb_part as a range of the indices. */
#ifndef LIMBER_GPU_H
#define LIMBER_GPU_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where the shaders read a list from a 2D texture, its rows are this many texels long. */
#define LMB_GPU_ROW_TEXELS 1024

/* In mesh space, with the morphs at their rest weights. To animate morphs, have lmb_skin() write
 * over the first three fields, with no matrices and this struct's size as the stride. */
typedef struct lmb_gpu_vertex {
    lmb_vec3 position;
    lmb_vec3 normal;
    lmb_vec4 tangent; /* zeros if the model has none */
    lmb_vec2 uv;
    lmb_vec4 color;              /* in linear light; white if the model has none */
    float dual_quaternion_share; /* 0 for linear skinning, to 1 */
    uint32_t first_influence;    /* its range of `influences`, heaviest first */
    uint32_t influence_count;
} lmb_gpu_vertex;

/* One texel of two floats. */
typedef struct lmb_gpu_influence {
    float bind; /* a whole number */
    float weight;
} lmb_gpu_influence;

typedef struct lmb_gpu_mesh_desc {
    /* 4 or 8 keeps that many of each vertex's heaviest weights, scaled to add up to 1. The default
     * keeps them all. */
    int weight_count;
    lmb_allocator allocator;
} lmb_gpu_mesh_desc;

/* All of a model's meshes, with vertices and indices in the model's order. */
typedef struct lmb_gpu_mesh {
    int vertex_count, index_count;
    const lmb_gpu_vertex *vertices;
    const uint32_t *indices;

    /* For any number of weights: a buffer or texture that the vertices point into. It is padded to
     * one or more whole rows of LMB_GPU_ROW_TEXELS. */
    int influence_count;
    const lmb_gpu_influence *influences;

    /* For 4 or 8: two more vertex buffers, with that many for each vertex. Otherwise 0 and NULL. */
    int weight_count;
    const uint16_t *binds;
    const float *weights;

    /* What dropping weights costs: how many vertices lost some, and the furthest that this moves
     * one, in metres. It is measured with linear skinning, at rest and at each clip's frames (at
     * 256 evenly spaced times, in a clip that has more). */
    int trimmed_vertex_count;
    float max_error;
} lmb_gpu_mesh;

/* `desc` may be NULL. The result does not point into the model. Returns NULL on failure. */
LMB_API lmb_gpu_mesh *lmb_gpu_mesh_create(const lmb_model *model, const lmb_gpu_mesh_desc *desc,
                                          lmb_error *error);

/* Frees the buffers. NULL is allowed. */
LMB_API void lmb_gpu_mesh_destroy(lmb_gpu_mesh *mesh);

#ifdef __cplusplus
}
#endif
#endif

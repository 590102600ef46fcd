/* Morph targets, which glTF gives for every vertex and a source only for those that move. */
#ifndef LMB_FORMATS_GLTF_SHAPES_H
#define LMB_FORMATS_GLTF_SHAPES_H

#include "formats/gltf/primitives.h"

/* A run of a mesh's vertices, from the primitives that share the same data. */
typedef struct gltf_run {
    const gltf_primitive *primitive; /* the first of them */
    int first_vertex, vertex_count;
    const uint32_t *picks; /* for each vertex, its element in the primitive's arrays */
    bool is_flat;          /* it has no normals, so every three vertices are a triangle */
} gltf_run;

/* How many morph targets a mesh has, without reading it. */
int lmb_gltf_target_count(lmb_json mesh);

/* Adds a shape for each target, in order, to a mesh that has its vertices. */
bool lmb_gltf_read_shapes(gltf_document *gltf, lmb_json json, const gltf_run *runs, int run_count,
                          lmb_source_mesh *mesh);

/* The unit normal of a triangle, or `fallback` if it has no area. */
lmb_vec3 lmb_gltf_flat_normal(const lmb_vec3 corners[3], lmb_vec3 fallback);

#endif

/* Joins the primitives of a glTF mesh into one source mesh. */
#ifndef LMB_FORMATS_GLTF_MESHES_H
#define LMB_FORMATS_GLTF_MESHES_H

#include "formats/gltf/primitives.h"

/* What the nodes that show a mesh share. It has no binds, its influences count within whichever
 * skin a node gives it, and its shapes' morphs count from 0. */
typedef struct gltf_mesh {
    lmb_source_mesh mesh; /* has no name until it is read */
    int binds_needed;
} gltf_mesh;

bool lmb_gltf_read_mesh(gltf_document *gltf, lmb_json json, gltf_mesh *mesh);

/* How many morph targets a mesh has, without reading it. */
int lmb_gltf_target_count(lmb_json mesh);

/* A run of the mesh's vertices, from the primitives that share the same data. */
typedef struct gltf_run {
    const gltf_primitive *primitive; /* the first of them */
    int first_vertex, vertex_count;
    const uint32_t *picks; /* for each vertex, its element in the primitive's arrays */
    bool is_flat;          /* it has no normals, so every three vertices are a triangle */
} gltf_run;

/* Adds the morph targets to a mesh that has its vertices. */
bool lmb_gltf_read_shapes(gltf_document *gltf, lmb_json json, const gltf_run *runs, int run_count,
                          lmb_source_mesh *mesh);

/* The unit normal of a triangle, or `fallback` if it has no area. */
lmb_vec3 lmb_gltf_flat_normal(const lmb_vec3 corners[3], lmb_vec3 fallback);

#endif

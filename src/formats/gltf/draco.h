/* Draco's decoder, whose API is C++. It is in the build if LMB_HAVE_DRACO is defined. */
#ifndef LMB_FORMATS_GLTF_DRACO_H
#define LMB_FORMATS_GLTF_DRACO_H

#include "limber/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Draco takes its memory from the C++ runtime, not from the caller's allocator. */
typedef struct lmb_draco_mesh lmb_draco_mesh;

/* The larger of the numbers of vertices and of triangles that the header states, which the decoder
 * would allocate for unchecked. False if it is not the header of a mesh in glTF's edition of Draco.
 */
bool lmb_draco_stated_count(const void *bytes, size_t size, uint32_t *count);

/* Gives LMB_OK and a mesh to destroy, LMB_ERROR_DAMAGED or LMB_ERROR_MEMORY. */
lmb_status lmb_draco_decode(const void *bytes, size_t size, lmb_draco_mesh **mesh);
void lmb_draco_destroy(lmb_draco_mesh *mesh);

size_t lmb_draco_vertex_count(const lmb_draco_mesh *mesh);
size_t lmb_draco_triangle_count(const lmb_draco_mesh *mesh);
void lmb_draco_copy_triangles(const lmb_draco_mesh *mesh, uint32_t *indices);

/* Writes `width` components of glTF's type `component` for each vertex. False if the mesh has no
 * such attribute, or its values do not fit. */
bool lmb_draco_copy_attribute(const lmb_draco_mesh *mesh, int id, int component, int width,
                              void *out);

#ifdef __cplusplus
}
#endif
#endif

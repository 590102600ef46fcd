/* A .glb file while it is being written: the top-level lists of its JSON, and its binary chunk. */
#ifndef LMB_FORMATS_GLTF_OUTPUT_H
#define LMB_FORMATS_GLTF_OUTPUT_H

#include "base/buffer.h"
#include "base/table.h"
#include "formats/gltf/constants.h"
#include "source/source.h"

typedef enum glb_list {
    GLB_SCENES,
    GLB_NODES,
    GLB_SKINS,
    GLB_MESHES,
    GLB_ANIMATIONS,
    GLB_MATERIALS,
    GLB_TEXTURES,
    GLB_SAMPLERS,
    GLB_IMAGES,
    GLB_ACCESSORS,
    GLB_VIEWS,
    GLB_BUFFERS,
    GLB_LIST_COUNT
} glb_list;

/* A buffer view serves one use. The vertex data of each element size is a use of its own. */
typedef enum glb_use {
    GLB_USE_SPARSE,
    GLB_USE_IMAGE,
    GLB_USE_MATRICES,
    GLB_USE_KEYS,
    GLB_USE_INDICES,
    GLB_USE_VERTICES, /* of 4 bytes, followed by those of 8, 12 and 16 */
    GLB_USE_COUNT = GLB_USE_VERTICES + 4
} glb_use;

typedef struct glb_output {
    const lmb_source *source;
    const lmb_matrix *model_from_joint; /* at rest */
    lmb_arena *arena;
    lmb_buffer lists[GLB_LIST_COUNT]; /* the items, without the brackets */
    int counts[GLB_LIST_COUNT];
    lmb_buffer binary;
    lmb_table view_of_bytes[GLB_USE_COUNT];
    lmb_table accessor_of_text;
    bool uses_emissive_strength;
} glb_output;

/* Starts the next item of a list, for the caller to write. */
lmb_buffer *lmb_glb_add(glb_output *output, glb_list list);

/* The same for an object, up to and including its name. */
lmb_buffer *lmb_glb_add_named(glb_output *output, glb_list list, const char *name);

/* Writes `,"name":[...]`. */
void lmb_glb_numbers(lmb_buffer *json, const char *name, const float *numbers, int count);

/* Fails for a file that limber would not read back. */
bool lmb_glb_check_size(const glb_output *output, uint64_t file_bytes);

/* Zeroed room for data that is bound for the file, or NULL, also if no file could hold it. */
void *lmb_glb_room(const glb_output *output, size_t count, size_t item_size);

/* The next three give an index, or -1 with the error set. What was written before is not written
 * again, so the data must last as long as the output. */

int lmb_glb_view(glb_output *output, lmb_bytes bytes, glb_use use);

typedef struct glb_array {
    const void *data; /* NULL, from a failed allocation, fails the call */
    int count;
    int width;
    gltf_component component;
    glb_use use;
    bool has_bounds; /* for floats */
} glb_array;

int lmb_glb_accessor(glb_output *output, glb_array array);

/* For vectors of which many may be zero. These need not last. */
int lmb_glb_sparse_accessor(glb_output *output, const lmb_vec3 *vectors, int count);

/* ---- The parts of the file ---- */

/* Materials keep their indices. */
bool lmb_glb_write_materials(glb_output *output);

bool lmb_glb_write_mesh(glb_output *output, const lmb_source_mesh *mesh);

/* Joints keep their indices as nodes. Gives the node of each mesh, or -1 if it is left out. */
bool lmb_glb_write_scene(glb_output *output, int *mesh_nodes);

bool lmb_glb_write_clips(glb_output *output, const int *mesh_nodes);

#endif

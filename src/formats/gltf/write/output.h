/* A .glb file while it is being written: its JSON, and the data of the views that are added.
 *
 * The JSON starts as a copy of the source's original, or empty. Each step adds to the lists, or
 * changes an item of the original where the source no longer agrees with it. */
#ifndef LMB_FORMATS_GLTF_WRITE_OUTPUT_H
#define LMB_FORMATS_GLTF_WRITE_OUTPUT_H

#include "base/table.h"
#include "formats/gltf/constants.h"
#include "formats/gltf/document.h"
#include "formats/gltf/meshopt.h"
#include "formats/json_dom.h"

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
    lmb_source *source; /* the writer's own view */
    lmb_arena *arena;
    gltf_document *original;            /* or NULL */
    const lmb_matrix *model_from_joint; /* at rest */

    lmb_dom_pool pool;
    lmb_dom *root;
    lmb_dom *lists[GLB_LIST_COUNT];

    int old_counts[GLB_LIST_COUNT]; /* in the original */
    bool *was_used[GLB_LIST_COUNT]; /* whether anything in the original referred to each item */
    int unpruned_counts[GLB_LIST_COUNT]; /* 0 until the list is pruned */
    int *renumbered[GLB_LIST_COUNT];     /* the new index of each of those items, or -1 */

    int *joint_nodes; /* for each joint of the source */
    int *mesh_nodes;  /* for each mesh of the source, or -1 if it is left out */

    int added_view_count;     /* they follow the original's */
    gltf_stream *added_views; /* one with a stride is to be compressed */
    uint64_t added_bytes;
    lmb_table view_of_bytes[GLB_USE_COUNT];
    lmb_table accessor_of_key;
} glb_output;

/* Makes the JSON, with every list there. `output` has its source and its original. */
bool lmb_glb_begin(glb_output *output);

/* glTF allows no empty list. False if memory ran out at any time. */
bool lmb_glb_end(glb_output *output);

/* The index that the next item of a list will have. */
static inline int lmb_glb_count(const glb_output *output, glb_list list) {
    return lmb_dom_count(output->lists[list]);
}

static inline lmb_dom *lmb_glb_item(const glb_output *output, glb_list list, int index) {
    return lmb_dom_item(output->lists[list], index);
}

/* Adds an object to a list, with a name unless that is NULL. */
lmb_dom *lmb_glb_add(glb_output *output, glb_list list, const char *name);

/* Gives an object of the original a name, unless it has that one, or has none and `name` is "". */
void lmb_glb_rename(lmb_dom *object, const char *name);

static inline lmb_dom *lmb_glb_extension(const lmb_dom *object, const char *name) {
    return lmb_dom_member(lmb_dom_member(object, "extensions"), name);
}

/* Gives an object that extension, which the file then lists as used, and maybe as required. */
lmb_dom *lmb_glb_extend(glb_output *output, lmb_dom *object, const char *name, bool is_required);

void lmb_glb_remove_extension(lmb_dom *object, const char *name);

/* Replaces a node's transform, in whichever form it was. */
void lmb_glb_put_transform(lmb_dom *node, lmb_transform transform);

/* Fails for a file that limber would not read back. */
bool lmb_glb_check_size(const glb_output *output, uint64_t file_bytes);

/* Zeroed room for data that is bound for the file, or NULL, also if no file could hold it. */
void *lmb_glb_room(const glb_output *output, size_t count, size_t item_size);

/* The rest give an index, or -1 with the error set. The data must last as long as the output. */

/* `target` and `stride` may be 0 for none. */
int lmb_glb_add_view(glb_output *output, gltf_stream data, int target, int stride);

/* From here on, what was written before is not written again. */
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

#endif

/* A glTF file while it is being read, and checked access to the members of its JSON. */
#ifndef LMB_FORMATS_GLTF_DOCUMENT_H
#define LMB_FORMATS_GLTF_DOCUMENT_H

#include "base/table.h"
#include "formats/json.h"
#include "formats/reader.h"

/* Which texture coordinates a material uses, and how it moves them. */
typedef struct gltf_uv_mapping {
    int set;
    float rows[2][3]; /* times (u, v, 1) */
} gltf_uv_mapping;

#define GLTF_PLAIN_UV_MAPPING ((gltf_uv_mapping){0, {{1, 0, 0}, {0, 1, 0}}})

/* A node is the source's joint of the same index. */
typedef struct gltf_node {
    int parent; /* or -1 */
    bool is_in_scene;
    bool is_hidden; /* by KHR_node_visibility, on it or above it */
    int first_morph, morph_count;
} gltf_node;

typedef struct gltf_view {
    lmb_bytes bytes; /* NULL until it is first used */
    int stride;      /* 0 if its elements are packed */
} gltf_view;

typedef struct gltf_image {
    const char *name; /* NULL until it is first used */
    lmb_bytes file;   /* NULL if it is missing */
    bool is_needed;   /* by the source, so reading has warned if it is missing */
} gltf_image;

/* Where a primitive's vertices went in a source's mesh. */
typedef struct gltf_vertex_map {
    int primitive, element_count;
    int first_vertex, vertex_count;
    const uint32_t *picks; /* for each of those vertices, its element in the primitive's arrays */
} gltf_vertex_map;

/* What the nodes that show a mesh share. It has no binds, its influences count within whichever
 * skin a node gives it, and its shapes' morphs count from 0. */
typedef struct gltf_mesh {
    lmb_source_mesh mesh; /* has no name until it is read */
    int binds_needed;
    int map_count;
    gltf_vertex_map *maps; /* of the primitives that have weights */
} gltf_mesh;

/* The origin of a source's mesh. */
typedef struct gltf_instance {
    int node; /* -1 in a file with no nodes */
    int mesh;
} gltf_instance;

typedef struct gltf_document {
    const lmb_reader *reader; /* NULL once reading is over */
    lmb_source *source;
    lmb_arena *scratch; /* the source's own if the document is to be its original */

    lmb_json root;
    lmb_json accessors, animations, buffers, views, images, materials, meshes, nodes, samplers,
        scenes, skins, textures;
    lmb_bytes binary_chunk;

    /* One for each item of a list above. */
    lmb_bytes *loaded_buffers;
    gltf_view *loaded_views;
    gltf_node *loaded_nodes;
    gltf_mesh *loaded_meshes;
    gltf_image *loaded_images;
    float *clip_seconds;          /* for each animation */
    gltf_uv_mapping *uv_mappings; /* for each material */

    int instance_count;
    gltf_instance *instances;

    lmb_table buffer_of_path, image_of_path;
    uint64_t input_bytes, spent_bytes; /* see lmb_gltf_spend() */
} gltf_document;

/* Reports a fault with the place of a value before it. lmb_gltf_fail() is false. */
void lmb_gltf_set_error(const gltf_document *gltf, lmb_json at, lmb_status code, const char *format,
                        ...) LMB_PRINTF(4, 5);
#define lmb_gltf_fail(...) (lmb_gltf_set_error(__VA_ARGS__), lmb_false())
#define lmb_gltf_damaged(gltf, at, ...) lmb_gltf_fail(gltf, at, LMB_ERROR_DAMAGED, __VA_ARGS__)

/* Accounts for data that is about to be made. Instances, shared accessors, compression and
 * accessors of zeros let a few bytes stand for gigabytes, so the total is held in proportion to
 * what was read. */
bool lmb_gltf_spend(gltf_document *gltf, lmb_json at, size_t count, size_t item_size);

/* Each of these reads a member of an object, and fails if it is of the wrong kind. A member that is
 * absent leaves the result as it was, so set the default first. */

bool lmb_gltf_require(const gltf_document *gltf, lmb_json object, const char *name);

/* Gives an absent value for an absent member. */
bool lmb_gltf_member(const gltf_document *gltf, lmb_json object, const char *name,
                     lmb_json_type type, lmb_json *member);

/* An array of objects. */
bool lmb_gltf_list(const gltf_document *gltf, lmb_json object, const char *name, lmb_json *list);

/* From 0 to INT_MAX. A default below 0 makes the member required. */
bool lmb_gltf_whole(const gltf_document *gltf, lmb_json object, const char *name, int *whole);

/* An index into `list`. */
bool lmb_gltf_index(const gltf_document *gltf, lmb_json object, const char *name, lmb_json list,
                    int *index);

/* The same for a value that is not a member, or must be there. */
bool lmb_gltf_as_index(const gltf_document *gltf, lmb_json value, lmb_json list, int *index);
bool lmb_gltf_required_index(const gltf_document *gltf, lmb_json object, const char *name,
                             lmb_json list, int *index);

/* A finite number, and an array of just `count` of them. */
bool lmb_gltf_number(const gltf_document *gltf, lmb_json object, const char *name, float *number);
bool lmb_gltf_numbers(const gltf_document *gltf, lmb_json object, const char *name, int count,
                      float *numbers);

/* The position of a string in `words`, which ends with NULL. */
bool lmb_gltf_word(const gltf_document *gltf, lmb_json object, const char *name,
                   const char *const *words, int *position);

/* An object's name in the source's arena, or "". NULL if memory ran out. */
const char *lmb_gltf_name(const gltf_document *gltf, lmb_json object);

static inline lmb_json lmb_gltf_extension(lmb_json object, const char *name) {
    return lmb_json_member(lmb_json_member(object, "extensions"), name);
}

#endif

/* Makes small glTF files. JSON is written here with ' for ". */
#ifndef LMB_TESTS_GLTF_BUILDER_H
#define LMB_TESTS_GLTF_BUILDER_H

#include "base/buffer.h"
#include "formats/gltf/constants.h"
#include "support/support.h"

/* Start one as `{0}`. Accessors and views are numbered as they are added. */
typedef struct gltf_builder {
    lmb_buffer binary, views, accessors;
    int view_count, accessor_count;
} gltf_builder;

/* Starts with accessor 0, the corners (1, 0, 0), (0, 1, 0) and (0, 0, 1), and 1, their normals. */
gltf_builder start_triangle(void);

/* The same, followed by keys. Accessor 2 has the times 0 and 2, and 3 the times 0 and 1. 4 goes
 * from 0 to (2, 4, 6), 5 is the same with tangents of 1, and 6 is the matrix of a shift by (1, 2,
 * 3). */
gltf_builder start_keyed_triangle(void);

#define CHANNEL(sampler, node, path)                                                               \
    "{'sampler':" #sampler ",'target':{'node':" #node ",'path':'" path "'}}"
#define TRIANGLE "'POSITION':0,'NORMAL':1"
#define ONE_NODE "'nodes':[{'mesh':0}]"
#define TRIANGLE_MESH "'meshes':[{'primitives':[{'attributes':{" TRIANGLE "}}]}]"

/* Gives the offset of the bytes in the buffer. */
size_t add_bytes(gltf_builder *builder, const void *bytes, size_t size);

void add_view_json(gltf_builder *builder, const char *format, ...) LMB_PRINTF(2, 3);
void add_accessor_json(gltf_builder *builder, const char *format, ...) LMB_PRINTF(2, 3);

/* Both add a view of the bytes. The second adds an accessor of that view as well. */
void add_view(gltf_builder *builder, const void *bytes, size_t size);
void add_array(gltf_builder *builder, const char *type, gltf_component component,
               bool is_normalized, const void *values, size_t size);

#define ADD_ARRAY(builder, type, component, is_normalized, c_type, ...)                            \
    add_array(builder, type, component, is_normalized, (const c_type[]){__VA_ARGS__},              \
              sizeof((const c_type[]){__VA_ARGS__}))
#define ADD_FLOATS(builder, type, ...)                                                             \
    ADD_ARRAY(builder, type, GLTF_FLOAT, false, float, __VA_ARGS__)
#define ADD_BYTES(builder, type, ...)                                                              \
    ADD_ARRAY(builder, type, GLTF_UINT8, false, uint8_t, __VA_ARGS__)

/* A matrix that only translates, as glTF lists it. */
#define SHIFT(x, y, z) 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1

/* Writes a scratch file with the given members beside the data, frees the builder and returns the
 * path. The name's extension chooses between a .glb and a .gltf with a data URI. */
const char *save_gltf(gltf_builder *builder, const char *name, const char *members);

/* The same for a .glb whose members are formatted. */
const char *save_formatted(gltf_builder *builder, const char *format, ...) LMB_PRINTF(2, 3);

/* The same for members that are `head`, a list of `count` times `item`, and `tail`. */
const char *save_repeated(gltf_builder *builder, const char *head, const char *item, int count,
                          const char *tail);

/* Writes JSON as it is, but for the quotes. */
const char *save_json(const char *name, const char *json);

/* Writes a copy of a .gltf with its first `old` replaced, and returns the path of that. */
const char *edit_gltf(const char *path, const char *old, const char *replacement);

#endif

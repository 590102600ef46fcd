#include "formats/gltf/primitives.h"

#include "base/limits.h"
#include "formats/gltf/buffers.h"
#include "formats/gltf/draco.h"

#include <stdio.h>

typedef struct primitive_reader {
    gltf_document *gltf;
    lmb_arena *arena;
    gltf_primitive *primitive;
    lmb_json attributes;
    lmb_json draco_json;
    lmb_draco_mesh *draco; /* or NULL */
} primitive_reader;

/* ---- KHR_draco_mesh_compression ---- */

#ifdef LMB_HAVE_DRACO

enum {
    DRACO_BYTES_PER_ELEMENT = 32 /* roughly, of the decoder's own tables */
};

static bool open_draco(primitive_reader *reader) {
    gltf_document *gltf = reader->gltf;
    reader->draco_json = lmb_gltf_extension(reader->primitive->json, "KHR_draco_mesh_compression");
    if (!lmb_json_exists(reader->draco_json)) {
        return true;
    }
    gltf_view view;
    uint32_t count = 0;
    if (!lmb_gltf_read_view(gltf, reader->draco_json, &view)) {
        return false;
    }
    if (!lmb_draco_stated_count(view.bytes.data, view.bytes.size, &count)) {
        return lmb_gltf_damaged(gltf, reader->draco_json, "the data is not a Draco 2.2 mesh");
    }
    if (!lmb_gltf_spend(gltf, reader->draco_json, view.bytes.size, 1) ||
        !lmb_gltf_spend(gltf, reader->draco_json, count, DRACO_BYTES_PER_ELEMENT)) {
        return false;
    }
    const lmb_status status = lmb_draco_decode(view.bytes.data, view.bytes.size, &reader->draco);
    return status == LMB_OK ||
           lmb_gltf_fail(gltf, reader->draco_json, status,
                         status == LMB_ERROR_MEMORY ? "out of memory"
                                                    : "the compressed data is damaged");
}

static void close_draco(const primitive_reader *reader) {
    lmb_draco_destroy(reader->draco);
}

static void *make_room(const primitive_reader *reader, size_t count, size_t item_size) {
    return lmb_gltf_spend(reader->gltf, reader->draco_json, count, item_size)
               ? lmb_arena_allocate(reader->arena, count, item_size)
               : NULL;
}

/* Gives a described accessor its data. */
static bool read_draco_attribute(const primitive_reader *reader, lmb_json ids, const char *name,
                                 gltf_array *array) {
    const size_t count = lmb_draco_vertex_count(reader->draco);
    int id = -1;
    array->stride = (size_t)array->width * (size_t)gltf_component_bytes((int)array->component);
    uint8_t *data = lmb_gltf_whole(reader->gltf, ids, name, &id)
                        ? make_room(reader, count, array->stride)
                        : NULL;
    if (!data) {
        return false;
    }
    array->data = data;
    array->count = (int)count;
    return lmb_draco_copy_attribute(reader->draco, id, (int)array->component, array->width, data) ||
           lmb_gltf_damaged(reader->gltf, ids, "the compressed data has no usable %s", name);
}

static bool read_draco_indices(const primitive_reader *reader, gltf_array *array) {
    const size_t count = 3 * lmb_draco_triangle_count(reader->draco);
    uint32_t *indices = make_room(reader, count, sizeof *indices);
    if (!indices) {
        return false;
    }
    lmb_draco_copy_triangles(reader->draco, indices);
    *array = (gltf_array){.json = reader->draco_json,
                          .data = (const uint8_t *)indices,
                          .stride = sizeof *indices,
                          .count = (int)count,
                          .width = 1,
                          .component = GLTF_UINT32};
    return true;
}

#else

/* A file that does not require the extension has plain data as well. */
#define open_draco(reader) true
#define close_draco(reader) (void)0
#define read_draco_attribute(reader, ids, name, array) false
#define read_draco_indices(reader, array) false

#endif

/* ---- Attributes ---- */

bool lmb_gltf_check_covers(const gltf_document *gltf, const gltf_primitive *primitive,
                           const gltf_array *array) {
    const int vertex_count = primitive->attributes[GLTF_POSITION].count;
    return array->count >= vertex_count ||
           lmb_gltf_damaged(gltf, array->json, "has %d elements, for a primitive of %d vertices",
                            array->count, vertex_count);
}

static bool read_attribute(const primitive_reader *reader, const char *name, int least_width,
                           int most_width, gltf_array *array) {
    gltf_document *gltf = reader->gltf;
    int index = -1;
    if (!lmb_gltf_index(gltf, reader->attributes, name, gltf->accessors, &index)) {
        return false;
    }
    if (index < 0) {
        return true;
    }
    const lmb_json ids = lmb_json_member(reader->draco_json, "attributes");
    const bool ok =
        lmb_json_exists(lmb_json_member(ids, name))
            ? lmb_gltf_describe_accessor(gltf, index, least_width, most_width, array) &&
                  read_draco_attribute(reader, ids, name, array)
            : lmb_gltf_read_accessor(gltf, reader->arena, index, least_width, most_width, array);
    return ok && lmb_gltf_check_covers(gltf, reader->primitive, array);
}

static bool read_weight_sets(const primitive_reader *reader) {
    gltf_primitive *primitive = reader->primitive;
    for (int i = 0;; i++) {
        char joints[32];
        char weights[32];
        snprintf(joints, sizeof joints, "JOINTS_%d", i);
        snprintf(weights, sizeof weights, "WEIGHTS_%d", i);
        gltf_weight_set set = {0};
        if (!read_attribute(reader, joints, 4, 4, &set.joints)) {
            return false;
        }
        if (!set.joints.data) {
            return true;
        }
        set.joints.is_normalized = false;
        primitive->weight_sets =
            lmb_arena_grow(reader->arena, primitive->weight_sets, i, sizeof set);
        if (!primitive->weight_sets ||
            !lmb_gltf_require(reader->gltf, reader->attributes, weights) ||
            !read_attribute(reader, weights, 4, 4, &set.weights)) {
            return false;
        }
        primitive->weight_sets[primitive->weight_set_count++] = set;
    }
}

static bool read_attributes(const primitive_reader *reader) {
    gltf_array *arrays = reader->primitive->attributes;
    char uv_name[32];
    snprintf(uv_name, sizeof uv_name, "TEXCOORD_%d", reader->primitive->uv_mapping.set);
    const bool has_set = lmb_json_exists(lmb_json_member(reader->attributes, uv_name));
    /* The specification has tangents ignored where there are no normals. */
    return read_attribute(reader, "POSITION", 3, 3, &arrays[GLTF_POSITION]) &&
           read_attribute(reader, "NORMAL", 3, 3, &arrays[GLTF_NORMAL]) &&
           (!arrays[GLTF_NORMAL].data ||
            read_attribute(reader, "TANGENT", 4, 4, &arrays[GLTF_TANGENT])) &&
           read_attribute(reader, has_set ? uv_name : "TEXCOORD_0", 2, 2, &arrays[GLTF_UV]) &&
           read_attribute(reader, "COLOR_0", 3, 4, &arrays[GLTF_COLOR]) && read_weight_sets(reader);
}

/* ---- Triangles ---- */

/* Where a triangle's corner is in the list of a strip or a fan. */
static size_t corner_position(int mode, size_t triangle, size_t corner) {
    if (mode == GLTF_TRIANGLE_STRIP) {
        return triangle + (corner > 0 && triangle % 2 == 1 ? 3 - corner : corner);
    }
    return corner == 2 ? 0 : triangle + corner + 1;
}

/* A list with no data stands for 0, 1, 2 and so on. */
static bool list_triangles(const primitive_reader *reader, int mode, const gltf_array *list) {
    gltf_primitive *primitive = reader->primitive;
    const size_t count = (size_t)list->count;
    const size_t triangle_count = mode == GLTF_TRIANGLES ? count / 3 : count > 2 ? count - 2 : 0;
    if (triangle_count > LMB_MAX_INDICES / 3) {
        return lmb_gltf_fail(reader->gltf, primitive->json, LMB_ERROR_LIMIT,
                             "has more than the limit of %d triangles", LMB_MAX_INDICES / 3);
    }
    if (!lmb_gltf_spend(reader->gltf, primitive->json, 3 * triangle_count, sizeof(uint32_t))) {
        return false;
    }
    primitive->index_count = (int)(3 * triangle_count);
    primitive->indices = LMB_NEW(reader->arena, uint32_t, primitive->index_count);
    const int vertex_count = primitive->attributes[GLTF_POSITION].count;
    const gltf_array own = *list; /* which the compiler knows that no store changes */
    for (size_t i = 0; primitive->indices && i < 3 * triangle_count; i++) {
        const size_t position = mode == GLTF_TRIANGLES ? i : corner_position(mode, i / 3, i % 3);
        const uint32_t vertex =
            own.data ? lmb_gltf_unsigned_at(&own, position) : (uint32_t)position;
        if (vertex >= (uint32_t)vertex_count) {
            return lmb_gltf_damaged(reader->gltf, list->json,
                                    "element %zu names vertex %u, of only %d", position,
                                    (unsigned)vertex, vertex_count);
        }
        primitive->indices[i] = vertex;
    }
    return primitive->indices != NULL;
}

static bool read_triangles(const primitive_reader *reader, int mode) {
    gltf_document *gltf = reader->gltf;
    gltf_array list = {.count = reader->primitive->attributes[GLTF_POSITION].count};
    if (reader->draco) {
        return read_draco_indices(reader, &list) && list_triangles(reader, GLTF_TRIANGLES, &list);
    }
    int index = -1;
    return lmb_gltf_index(gltf, reader->primitive->json, "indices", gltf->accessors, &index) &&
           (index < 0 || (lmb_gltf_read_accessor(gltf, reader->arena, index, 1, 1, &list) &&
                          lmb_gltf_check_unsigned(gltf, &list))) &&
           list_triangles(reader, mode, &list);
}

bool lmb_gltf_read_primitive(gltf_document *gltf, lmb_arena *arena, lmb_json json,
                             gltf_primitive *primitive) {
    *primitive = (gltf_primitive){.json = json, .material = -1};
    primitive_reader reader = {.gltf = gltf, .arena = arena, .primitive = primitive};
    int mode = GLTF_TRIANGLES;
    if (!lmb_gltf_require(gltf, json, "attributes") ||
        !lmb_gltf_member(gltf, json, "attributes", LMB_JSON_OBJECT, &reader.attributes) ||
        !lmb_gltf_list(gltf, json, "targets", &primitive->targets) ||
        !lmb_gltf_index(gltf, json, "material", gltf->materials, &primitive->material) ||
        !lmb_gltf_whole(gltf, json, "mode", &mode)) {
        return false;
    }
    if (mode > GLTF_TRIANGLE_FAN) {
        return lmb_gltf_damaged(gltf, json, "%d is not a mode of drawing", mode);
    }
    if (mode < GLTF_TRIANGLES || !lmb_json_exists(lmb_json_member(reader.attributes, "POSITION"))) {
        return true;
    }
    primitive->uv_mapping =
        primitive->material < 0 ? GLTF_PLAIN_UV_MAPPING : gltf->uv_mappings[primitive->material];
    const bool ok =
        open_draco(&reader) && read_attributes(&reader) && read_triangles(&reader, mode);
    primitive->is_compressed = reader.draco != NULL;
    close_draco(&reader);
    return ok;
}

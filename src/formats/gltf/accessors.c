#include "formats/gltf/accessors.h"

#include "base/maths.h"
#include "formats/gltf/buffers.h"

#include <string.h>

static size_t element_bytes(const gltf_array *array) {
    return (size_t)array->width * (size_t)gltf_component_bytes((int)array->component);
}

static bool read_component(const gltf_document *gltf, lmb_json object, gltf_array *array) {
    int component = -1;
    if (!lmb_gltf_whole(gltf, object, "componentType", &component)) {
        return false;
    }
    array->component = (gltf_component)component;
    return gltf_component_bytes(component) > 0 ||
           lmb_gltf_damaged(gltf, object, "%d is not a component type", component);
}

bool lmb_gltf_describe_accessor(const gltf_document *gltf, int index, int least_width,
                                int most_width, gltf_array *array) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4",
                                        "MAT4",   "MAT2", "MAT3", NULL};
    static const int widths[] = {1, 2, 3, 4, 16, 0, 0}; /* nothing here is a small matrix */
    const lmb_json json = lmb_json_item(gltf->accessors, index);
    *array = (gltf_array){.json = json,
                          .count = -1,
                          .is_normalized = lmb_json_is_true(lmb_json_member(json, "normalized"))};
    int type = -1;
    if (!lmb_gltf_word(gltf, json, "type", types, &type) || !read_component(gltf, json, array) ||
        !lmb_gltf_whole(gltf, json, "count", &array->count)) {
        return false;
    }
    array->width = widths[type];
    return (array->width >= least_width && array->width <= most_width) ||
           lmb_gltf_damaged(gltf, json, "is of type %s, where %s is needed", types[type],
                            types[lmb_min_int(least_width - 1, 4)]);
}

/* Points an array at the view and offset that `object` names. */
static bool locate(gltf_document *gltf, lmb_json object, gltf_array *array) {
    gltf_view view;
    int offset = 0;
    if (!lmb_gltf_read_view(gltf, object, &view) ||
        !lmb_gltf_whole(gltf, object, "byteOffset", &offset)) {
        return false;
    }
    const size_t size = element_bytes(array);
    array->stride = view.stride ? (size_t)view.stride : size;
    if (array->stride < size) {
        return lmb_gltf_damaged(gltf, object, "has elements of %zu bytes, but a stride of %zu",
                                size, array->stride);
    }
    const uint64_t length = array->count ? (uint64_t)(array->count - 1) * array->stride + size : 0;
    if ((uint64_t)offset + length > view.bytes.size) {
        return lmb_gltf_damaged(gltf, object,
                                "%d elements from byte %d do not fit in a buffer view of %zu bytes",
                                array->count, offset, view.bytes.size);
    }
    array->data = view.bytes.data + offset;
    return true;
}

static bool apply_sparse(gltf_document *gltf, lmb_json sparse, const gltf_array *array,
                         uint8_t *dense) {
    gltf_array indices = {.json = lmb_json_member(sparse, "indices"), .count = -1, .width = 1};
    gltf_array values = *array;
    if (!lmb_gltf_require(gltf, sparse, "indices") || !lmb_gltf_require(gltf, sparse, "values") ||
        !lmb_gltf_whole(gltf, sparse, "count", &indices.count) ||
        !read_component(gltf, indices.json, &indices) || !lmb_gltf_check_unsigned(gltf, &indices) ||
        !locate(gltf, indices.json, &indices)) {
        return false;
    }
    const size_t size = element_bytes(array);
    values.count = indices.count;
    if (!locate(gltf, lmb_json_member(sparse, "values"), &values) ||
        !lmb_gltf_spend(gltf, sparse, (size_t)values.count, size)) {
        return false;
    }
    for (size_t i = 0; i < (size_t)indices.count; i++) {
        const uint32_t element = lmb_gltf_unsigned_at(&indices, i);
        if (element >= (uint32_t)array->count) {
            return lmb_gltf_damaged(gltf, sparse, "replaces element %u, of only %d",
                                    (unsigned)element, array->count);
        }
        memcpy(dense + element * size, values.data + i * values.stride, size);
    }
    return true;
}

bool lmb_gltf_read_accessor(gltf_document *gltf, lmb_arena *arena, int index, int least_width,
                            int most_width, gltf_array *array) {
    lmb_json sparse;
    if (!lmb_gltf_describe_accessor(gltf, index, least_width, most_width, array) ||
        !lmb_gltf_member(gltf, array->json, "sparse", LMB_JSON_OBJECT, &sparse) ||
        (lmb_json_exists(lmb_json_member(array->json, "bufferView")) &&
         !locate(gltf, array->json, array))) {
        return false;
    }
    if (array->data && !lmb_json_exists(sparse)) {
        return true;
    }
    const size_t size = element_bytes(array);
    const size_t count = (size_t)array->count;
    uint8_t *dense = lmb_gltf_spend(gltf, array->json, count, size)
                         ? lmb_arena_allocate(arena, count, size)
                         : NULL;
    if (!dense) {
        return false;
    }
    for (size_t i = 0; array->data && i < count; i++) {
        memcpy(dense + i * size, array->data + i * array->stride, size);
    }
    array->data = dense;
    array->stride = size;
    return !lmb_json_exists(sparse) || apply_sparse(gltf, sparse, array, dense);
}

static void convert_integers(const gltf_array *array, const uint8_t *at, float *out) {
    if (array->component == GLTF_UINT8 && !array->is_normalized) { /* as joints mostly are */
        for (int i = 0; i < array->width; i++) {
            out[i] = at[i];
        }
        return;
    }
    const int size = gltf_component_bytes((int)array->component);
    const bool is_signed = array->component == GLTF_INT8 || array->component == GLTF_INT16;
    const int64_t range = (int64_t)1 << (8 * size);
    const int64_t largest = (is_signed ? range / 2 : range) - 1;
    for (int i = 0; i < array->width; i++) {
        const int64_t bits = lmb_load_small_number(at + i * size, size);
        const float value = (float)(bits > largest ? bits - range : bits);
        out[i] = array->is_normalized ? lmb_max(value / (float)largest, -1) : value;
    }
}

static inline bool convert_floats(const uint8_t *at, int width, float *out) {
    bool is_finite = true;
    for (int i = 0; i < width; i++) {
        const uint32_t bits = lmb_load_small_number(at + 4 * i, 4);
        float value = 0;
        memcpy(&value, &bits, sizeof bits);
        out[i] = value;
        is_finite &= fabsf(value) <= FLT_MAX;
    }
    return is_finite;
}

/* With a constant width the loop unrolls, which makes it several times quicker. */
static bool convert_element(const uint8_t *at, int width, float *out) {
    return width == 3   ? convert_floats(at, 3, out)
           : width == 4 ? convert_floats(at, 4, out)
           : width == 2 ? convert_floats(at, 2, out)
                        : convert_floats(at, width, out);
}

bool lmb_gltf_gather(const gltf_document *gltf, const gltf_array *array, const uint32_t *picks,
                     int count, float *out, int out_width) {
    for (size_t i = 0; i < (size_t)count; i++, out += out_width) {
        const size_t element = picks ? picks[i] : i;
        const uint8_t *at = array->data + element * array->stride;
        if (array->component != GLTF_FLOAT) {
            convert_integers(array, at, out);
        } else if (!convert_element(at, array->width, out)) {
            return lmb_gltf_damaged(gltf, array->json, "element %zu is not a finite number",
                                    element);
        }
    }
    return true;
}

const float *lmb_gltf_floats(gltf_document *gltf, const gltf_array *array) {
    const size_t count = (size_t)array->count * (size_t)array->width;
    if (!lmb_gltf_spend(gltf, array->json, count, sizeof(float))) {
        return NULL;
    }
    const void *data = array->data;
    if (array->component == GLTF_FLOAT && array->stride == element_bytes(array) &&
        (uintptr_t)data % sizeof(float) == 0 && lmb_all_finite(data, count)) {
        return data;
    }
    float *values = LMB_NEW(&gltf->source->arena, float, count);
    return values && lmb_gltf_gather(gltf, array, NULL, array->count, values, array->width) ? values
                                                                                            : NULL;
}

bool lmb_gltf_check_unsigned(const gltf_document *gltf, const gltf_array *array) {
    const gltf_component component = array->component;
    return component == GLTF_UINT8 || component == GLTF_UINT16 || component == GLTF_UINT32 ||
           lmb_gltf_damaged(gltf, array->json, "holds indices, so it needs an unsigned type");
}

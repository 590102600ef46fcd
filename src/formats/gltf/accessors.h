/* Accessors: typed arrays within buffer views. */
#ifndef LMB_FORMATS_GLTF_ACCESSORS_H
#define LMB_FORMATS_GLTF_ACCESSORS_H

#include "formats/byte_order.h"
#include "formats/gltf/constants.h"
#include "formats/gltf/document.h"

/* Elements that are known to lie within their bytes, at any alignment. */
typedef struct gltf_array {
    lmb_json json; /* the accessor, for messages */
    const uint8_t *data;
    size_t stride;
    int count;
    int width; /* components in an element */
    gltf_component component;
    bool is_normalized;
} gltf_array;

/* Fills in all but `data` and `stride`, and checks that the width lies in a range. */
bool lmb_gltf_describe_accessor(const gltf_document *gltf, int index, int least_width,
                                int most_width, gltf_array *array);

/* The same with the data. A sparse accessor is filled out in `arena`. */
bool lmb_gltf_read_accessor(gltf_document *gltf, lmb_arena *arena, int index, int least_width,
                            int most_width, gltf_array *array);

/* Converts the elements that `picks` names, or the first `count` if it is NULL, and writes one at
 * every `out_width` floats. Fails on a number that is not finite. */
bool lmb_gltf_gather(const gltf_document *gltf, const gltf_array *array, const uint32_t *picks,
                     int count, float *out, int out_width);

/* All the elements as packed floats, or NULL. They stay where they are if they are that already,
 * and are otherwise converted into the source's arena. */
const float *lmb_gltf_floats(gltf_document *gltf, const gltf_array *array);

/* Fails unless the components are unsigned integers, as lmb_gltf_unsigned_at() needs. */
bool lmb_gltf_check_unsigned(const gltf_document *gltf, const gltf_array *array);

static inline uint32_t lmb_gltf_unsigned_at(const gltf_array *array, size_t element) {
    return lmb_load_small_number(array->data + element * array->stride,
                                 gltf_component_bytes((int)array->component));
}

#endif

/* A primitive's data as the file has it, plain or compressed by Draco. */
#ifndef LMB_FORMATS_GLTF_PRIMITIVES_H
#define LMB_FORMATS_GLTF_PRIMITIVES_H

#include "formats/gltf/accessors.h"

typedef enum gltf_attribute {
    GLTF_POSITION,
    GLTF_NORMAL,
    GLTF_TANGENT,
    GLTF_UV,
    GLTF_COLOR,
    GLTF_ATTRIBUTE_COUNT,
    GLTF_MORPHED_COUNT = GLTF_UV /* targets move the first three */
} gltf_attribute;

#define GLTF_MORPHED_NAMES "POSITION", "NORMAL", "TANGENT"

typedef struct gltf_weight_set {
    gltf_array joints, weights;
} gltf_weight_set;

typedef struct gltf_primitive {
    lmb_json json, targets;
    int place;    /* in its mesh's list */
    int material; /* or -1 */
    gltf_uv_mapping uv_mapping;

    /* All of at least the positions' count. One that is absent has no data. */
    gltf_array attributes[GLTF_ATTRIBUTE_COUNT];
    int weight_set_count;
    gltf_weight_set *weight_sets;

    int index_count;   /* 0 for points and lines */
    uint32_t *indices; /* a list of triangles, within the positions' count */
    bool is_compressed;
} gltf_primitive;

bool lmb_gltf_read_primitive(gltf_document *gltf, lmb_arena *arena, lmb_json json,
                             gltf_primitive *primitive);

/* Fails unless the array has an element for each of the primitive's vertices. */
bool lmb_gltf_check_covers(const gltf_document *gltf, const gltf_primitive *primitive,
                           const gltf_array *array);

#endif

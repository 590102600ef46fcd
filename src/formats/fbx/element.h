/* Layer elements: values for the points, corners or polygons of a geometry. */
#ifndef LMB_FORMATS_FBX_ELEMENT_H
#define LMB_FORMATS_FBX_ELEMENT_H

#include "formats/fbx/record.h"

typedef enum fbx_mapping {
    FBX_BY_POINT,
    FBX_BY_CORNER,
    FBX_BY_POLYGON,
    FBX_ALL_SAME,
    FBX_MAPPING_COUNT
} fbx_mapping;

/* A corner, by its number in each of the mappings. */
typedef struct fbx_corner {
    int by[FBX_MAPPING_COUNT];
} fbx_corner;

typedef struct fbx_element {
    fbx_mapping mapping;
    int width;
    int count; /* of values; 0 if the geometry has no such element */
    fbx_array values, indices;
} fbx_element;

/* Reads values of `width` floats. `record` may be NULL. `sizes` says how many points, corners and
 * polygons there are. */
bool lmb_fbx_read_element(fbx_file *file, const fbx_record *record, const char *values_name,
                          const char *indices_name, int width, const fbx_corner *sizes,
                          lmb_arena *arena, fbx_element *element);

/* A corner's value, or NULL. Exporters give the index -1 to corners that have none. */
static inline const float *lmb_fbx_element_at(const fbx_element *element,
                                              const fbx_corner *corner) {
    int index = corner->by[element->mapping];
    if (element->indices.count > 0) {
        index = index < element->indices.count ? element->indices.ints[index] : -1;
    }
    return index >= 0 && index < element->count ? &element->values.floats[index * element->width]
                                                : NULL;
}

/* The value of an element of whole numbers from 0 to below `limit`; anything else gives 0. */
static inline int lmb_fbx_element_number(const fbx_element *element, const fbx_corner *corner,
                                         int limit) {
    const float *value = lmb_fbx_element_at(element, corner);
    return value && *value >= 0 && *value < (float)limit ? (int)*value : 0;
}

#endif

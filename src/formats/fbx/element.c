#include "formats/fbx/element.h"

#include <math.h>

/* A mapping that is not stated follows from how many entries there are. */
static fbx_mapping find_mapping(lmb_text name, int entries, const fbx_corner *sizes) {
    if (lmb_fbx_is(name, "ByVertice") || lmb_fbx_is(name, "ByVertex") ||
        lmb_fbx_is(name, "ByControlPoint")) {
        return FBX_BY_POINT;
    }
    if (lmb_fbx_is(name, "ByPolygon")) {
        return FBX_BY_POLYGON;
    }
    if (lmb_fbx_is(name, "AllSame")) {
        return FBX_ALL_SAME;
    }
    if (lmb_fbx_is(name, "ByPolygonVertex") || entries == sizes->by[FBX_BY_CORNER]) {
        return FBX_BY_CORNER;
    }
    return entries == sizes->by[FBX_BY_POINT]     ? FBX_BY_POINT
           : entries == sizes->by[FBX_BY_POLYGON] ? FBX_BY_POLYGON
                                                  : FBX_ALL_SAME;
}

bool lmb_fbx_read_element(fbx_file *file, const fbx_record *record, const char *values_name,
                          const char *indices_name, int width, const fbx_corner *sizes,
                          lmb_arena *arena, fbx_element *element) {
    *element = (fbx_element){.width = width};
    const bool is_direct =
        !indices_name ||
        lmb_fbx_is(lmb_fbx_child_string(file, record, "ReferenceInformationType"), "Direct");
    if (!lmb_fbx_child_array(file, record, values_name, FBX_FLOATS, arena, &element->values) ||
        (!is_direct &&
         !lmb_fbx_child_array(file, record, indices_name, FBX_INTS, arena, &element->indices))) {
        return false;
    }
    /* Exporters do write these for flat polygons, and the rest of the mesh is good. */
    for (int i = 0; i < element->values.count; i++) {
        element->values.floats[i] =
            isfinite(element->values.floats[i]) ? element->values.floats[i] : 0;
    }
    element->count = element->values.count / width;
    element->mapping =
        find_mapping(lmb_fbx_child_string(file, record, "MappingInformationType"),
                     element->indices.count > 0 ? element->indices.count : element->count, sizes);
    return true;
}

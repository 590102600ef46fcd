#include "formats/obj/parts.h"

bool lmb_obj_check_memory(const lmb_obj *obj) {
    const bool failed = obj->positions.failed || obj->normals.failed || obj->colors.failed ||
                        obj->uvs.failed || obj->corners.failed || obj->faces.failed;
    return !failed || lmb_source_fail(obj->reader->source, LMB_ERROR_MEMORY, "out of memory");
}

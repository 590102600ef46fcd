#include "formats/fbx/syntax.h"

/* One by one, each would be padded by a fifth. */
enum {
    RECORDS_AT_ONCE = 32
};

fbx_record *lmb_fbx_add_record(fbx_file *file, fbx_nest *nest, fbx_record record) {
    if (nest->spare_count == 0) {
        nest->spares = LMB_NEW(file->arena, fbx_record, RECORDS_AT_ONCE);
        if (!nest->spares) {
            return NULL;
        }
        nest->spare_count = RECORDS_AT_ONCE;
    }
    nest->spare_count--;
    fbx_record *added = nest->spares++;
    *added = record;
    fbx_record **last = &nest->last_child[nest->depth];
    *(*last ? &(*last)->next : &nest->open[nest->depth]->children) = added;
    *last = added;
    return added;
}

bool lmb_fbx_open_record(const fbx_file *file, fbx_nest *nest, fbx_record *record) {
    if (nest->depth == LMB_MAX_NESTING) {
        return lmb_fbx_fail(file, record->name, LMB_ERROR_LIMIT,
                            "records are nested deeper than the limit of %d", LMB_MAX_NESTING);
    }
    nest->depth++;
    nest->open[nest->depth] = record;
    nest->last_child[nest->depth] = NULL;
    return true;
}

#include "formats/fbx/syntax.h"

fbx_record *lmb_fbx_add_record(fbx_file *file, fbx_nest *nest, fbx_record record) {
    fbx_record *added = lmb_arena_copy(file->arena, &record, 1, sizeof record);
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

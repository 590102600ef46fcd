#include "import/editing.h"

#include "base/limits.h"

bool lmb_begin_edit(lmb_editing *editing, lmb_source *source, lmb_error *error) {
    *editing = (lmb_editing){.handle = lmb_handle_begin(source, error), .error = error};
    if (!editing->handle) {
        return false;
    }
    editing->scratch = lmb_arena_like(&source->arena);
    editing->size_before = source->arena.size;
    /* What an edit replaces may be shared, so it stays until the source is destroyed. */
    return editing->handle->edited_bytes <= (int64_t)LMB_MAX_FILE_BYTES ||
           lmb_fail(
               error, LMB_ERROR_LIMIT,
               "%s: its edits have made more than the limit of %zu MB; write it, and open that",
               source->path, LMB_MAX_FILE_BYTES >> 20);
}

bool lmb_end_edit(lmb_editing *editing, bool done) {
    lmb_handle *handle = editing->handle;
    lmb_source *source = &handle->source;
    lmb_arena_release(&editing->scratch);
    handle->edited_bytes += (int64_t)source->arena.size - (int64_t)editing->size_before;
    handle->is_spoiled = !done && handle->error.code != LMB_ERROR_ARGUMENT;
    if (done) {
        handle->is_edited = true;
        handle->gatherer.is_importing = false;
    }
    if (source->first_added_clip >= source->clip_count) {
        source->first_added_clip = 0;
    }
    return lmb_handle_end_change(handle, done, editing->error);
}

bool lmb_check_text(const lmb_source *source, const char *text, const char *what) {
    return text || lmb_source_fail(source, LMB_ERROR_ARGUMENT, "%s is NULL", what);
}

bool lmb_check_factor(const lmb_source *source, float factor, const char *what) {
    return (factor >= LMB_LEAST_FACTOR && factor <= LMB_MOST_FACTOR) ||
           lmb_source_fail(source, LMB_ERROR_ARGUMENT, "%s must be from a millionth to a million",
                           what);
}

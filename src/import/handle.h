/* What a program's `lmb_source *` points to: the source, and what the public calls remember. */
#ifndef LMB_IMPORT_HANDLE_H
#define LMB_IMPORT_HANDLE_H

#include "base/buffer.h"
#include "base/progress.h"
#include "import/gather.h"
#include "limber/source.h"

typedef struct lmb_handle {
    lmb_source source; /* first, so that a pointer to either is one to the other */
    lmb_import_desc desc;
    lmb_gatherer gatherer;
    lmb_watcher watcher;

    /* A .limber file stays the model that it is, and `source` empty, until a call needs more. */
    lmb_model *cooked;

    bool is_edited;
    int64_t edited_bytes; /* by which edits have grown the source's arena */

    struct lmb_shared_arena *shared; /* what `source` holds in common with copies, or NULL */

    bool is_spoiled; /* a change failed half way */
    lmb_error error; /* the arena's, between lmb_handle_begin() and lmb_handle_end() */
    lmb_buffer glb;  /* lent by lmb_source_glb_bytes() */
} lmb_handle;

/* From `bytes`, which must outlive the result, or else from the path. NULL on failure. */
lmb_handle *lmb_handle_open(const char *path, const lmb_bytes *bytes, const lmb_import_desc *desc,
                            lmb_error *error);

/* Both fail, with the error set, if there is no source or it is spoiled. */
bool lmb_check_handle(const lmb_source *source, lmb_error *error);
lmb_handle *lmb_handle_of(lmb_source *source, lmb_error *error);

/* Every public call that works on the source lies between these two. The first is like
 * lmb_handle_of(), and makes a source of `cooked`. The second passes on the error of work that was
 * not `done`, and returns `done`. */
lmb_handle *lmb_handle_begin(lmb_source *source, lmb_error *error);
bool lmb_handle_end(lmb_handle *handle, bool done, lmb_error *error);

/* The same for work that changes the source. */
bool lmb_handle_end_change(lmb_handle *handle, bool done, lmb_error *error);

#endif

/* What each public edit does before and after its own work. */
#ifndef LMB_IMPORT_EDITING_H
#define LMB_IMPORT_EDITING_H

#include "import/handle.h"

/* The ranges of the edits' numbers, which keep the results well within a float's. */
#define LMB_LEAST_FACTOR 1e-6F
#define LMB_MOST_FACTOR 1e6F

typedef struct lmb_editing {
    lmb_handle *handle;
    lmb_arena scratch;
    lmb_error *error;
    size_t size_before; /* of the source's arena */
} lmb_editing;

/* If this fails, the error is set and there is nothing to end. */
bool lmb_begin_edit(lmb_editing *editing, lmb_source *source, lmb_error *error);

/* Returns `done`. An edit checks its arguments before it changes anything, so any other failure
 * than an LMB_ERROR_ARGUMENT spoils the source. */
bool lmb_end_edit(lmb_editing *editing, bool done);

/* Both fail with an LMB_ERROR_ARGUMENT that names `what`. */
bool lmb_check_text(const lmb_source *source, const char *text, const char *what);
bool lmb_check_factor(const lmb_source *source, float factor, const char *what);

#endif

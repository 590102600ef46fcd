/* A script on disk, and as it is edited: UTF-8 whose lines end in LF. */
#ifndef LMB_EDITOR_SCRIPT_FILE_H
#define LMB_EDITOR_SCRIPT_FILE_H

#include "limber/base.h"

#include <glib.h>

/* What saving puts back. Zeros are plain UTF-8 with LF. */
typedef struct editor_file_style {
    const char *line_end; /* NULL for LF, and for a mixture, which is edited as it is */
    bool has_mark;        /* UTF-8's byte-order mark */
    bool was_converted;   /* from UTF-16 or Latin-1, which saving does not put back */
} editor_file_style;

/* If the script is converted, its XML declaration is made to say UTF-8. Returns NULL on failure;
 * free the result with g_free(). */
char *editor_read_script(const char *path, editor_file_style *style, lmb_error *error);

/* Either the whole text reaches the disk or the old file stays. A link is written through, and the
 * file keeps its permissions. */
bool editor_write_script(const char *path, const char *text, editor_file_style style,
                         lmb_error *error);

#endif

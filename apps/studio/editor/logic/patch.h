/* A change to a script, as the few pieces of its text that are replaced. Whatever is not named
 * stays byte for byte, and what is added copies the script's indentation, quotes and line ends. */
#ifndef LMB_EDITOR_PATCH_H
#define LMB_EDITOR_PATCH_H

#include "movie/movie.h"

#include <glib.h>

typedef struct editor_splice {
    size_t start, end; /* in bytes, in the text before any splice */
    char *text;
    const char *focus; /* where in `text` the element to select starts, or NULL */
} editor_splice;

typedef struct editor_patch {
    lmb_text text;   /* UTF-8, which must outlive the patch */
    GArray *splices; /* in the order of the text; none overlap */
    guint newest;    /* the index of the splice that was made last */
    char quote;      /* for attributes, where the text has none to copy; 0 for " */
    char *refusal;   /* why nothing can be done, as a sentence for the user; or NULL */
    char *remark;    /* what else was done that the user should hear of; or NULL */
} editor_patch;

editor_patch editor_patch_begin(lmb_text text);
void editor_patch_clear(editor_patch *patch);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(editor_patch, editor_patch_clear)

/* The first refusal sticks, and leaves the patch with no splices for good. */
void editor_patch_refuse(editor_patch *patch, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Only the part that differs becomes a splice. */
void editor_patch_replace(editor_patch *patch, size_t start, size_t end, const char *text);

/* Has the editor select the last element of that name in what was just inserted. */
void editor_patch_focus(editor_patch *patch, const char *name);

/* Where that element starts in the result, or 0 if there is none. */
size_t editor_patch_focus_offset(const editor_patch *patch);

/* The whole text after the change, or what becomes of a part that no splice straddles. Free them
 * with g_free(). */
char *editor_patch_result(const editor_patch *patch);
char *editor_patch_excerpt(const editor_patch *patch, size_t start, size_t end);

#endif

/* What could be typed next in a script, from the grammar and from the movie that last loaded. The
 * text need not be well formed. */
#ifndef LMB_EDITOR_COMPLETION_H
#define LMB_EDITOR_COMPLETION_H

#include "movie/movie.h"

#include <glib.h>

typedef struct editor_proposal {
    char *word;
    char *markup; /* that takes the place of what has been typed */
    int back;     /* the characters at its end that the cursor goes before */
    const char *help;
} editor_proposal;

typedef struct editor_completion {
    size_t start;      /* of what has been typed, which runs to the cursor */
    GArray *proposals; /* of editor_proposal: those that start with it, then those that hold it */
} editor_completion;

/* `movie` may be NULL. */
editor_completion editor_complete(const char *text, size_t cursor, const lmb_movie *movie);
void editor_completion_clear(editor_completion *completion);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(editor_completion, editor_completion_clear)

#endif

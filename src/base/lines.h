/* The lines of files that users type: recipes, joint maps and timed inputs. */
#ifndef LMB_BASE_LINES_H
#define LMB_BASE_LINES_H

#include "base/text.h"

/* The bytes of a space, a tab or a no-break space at `text`, or 0. */
size_t lmb_blank_length(const char *text);

/* Cuts those off both ends. */
char *lmb_trim(char *text);

/* A file as terminated UTF-8, for lmb_take_line(). NULL if it has a zero, which no text does. */
char *lmb_decode_lines(lmb_arena *arena, const char *path, lmb_bytes bytes);

/* Ends the text's first line at its LF, CRLF or CR and returns it. `*text` goes on to the next. */
char *lmb_take_line(char **text);

#endif

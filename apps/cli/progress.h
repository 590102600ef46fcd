/* One line on the terminal that shows how far work of over a second has come. Nothing is shown if
 * standard error is no terminal, or on Windows. Any thread may call these. */
#ifndef LMB_CLI_PROGRESS_H
#define LMB_CLI_PROGRESS_H

#include "limber/base.h"

/* Shows this until the next call of either. A fraction of 0 is taken for one that is not known. */
void cli_show_progress(const char *step, const char *subject, float fraction);

/* Takes the line away, as is needed before a result is printed. */
void cli_end_progress(void);

/* Like the first, for the library to call. It never cancels. */
lmb_progress_fn cli_hear_progress;

/* Prints "limber: " and a message on standard error, above that line. */
void cli_say(const char *label, const char *message);

#endif

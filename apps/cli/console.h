/* What the program says on standard error, and how it ends. */
#ifndef LMB_CLI_CONSOLE_H
#define LMB_CLI_CONSOLE_H

#include "base/error.h"

#include <stdio.h>

typedef enum cli_status {
    CLI_SUCCESS = 0,
    CLI_FAILURE = 1, /* bad input, or a failed write */
    CLI_BAD_USAGE = 2
} cli_status;

/* Each prints one line, and returns the status to end with. */
cli_status cli_fail(const char *format, ...) LMB_PRINTF(1, 2);
cli_status cli_report(const lmb_error *error);
cli_status cli_bad_usage(const char *format, ...) LMB_PRINTF(1, 2);

void cli_warn(const char *format, ...) LMB_PRINTF(1, 2);

/* Prints text from a file, with '?' for whatever a terminal would act on. Returns its length in
 * characters. */
int cli_print_text(FILE *stream, const char *text);

#endif

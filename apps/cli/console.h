/* What the program says on standard error and output, and how it ends. */
#ifndef LMB_CLI_CONSOLE_H
#define LMB_CLI_CONSOLE_H

#include "base/buffer.h"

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

/* What the latest of those three said, or "". */
const char *cli_last_failure(void);

void cli_warn(const char *format, ...) LMB_PRINTF(1, 2);

/* Writes a command's result to standard output, and releases it. If memory ran out while it was
 * being made, this writes nothing and returns false. */
bool cli_print_result(lmb_buffer *result);
bool cli_has_printed_result(void);

/* Prints text from a file, with '?' for whatever a terminal would act on. Returns its length in
 * characters. */
int cli_print_text(FILE *stream, const char *text);

#endif

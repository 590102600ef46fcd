/* The warnings about one character or movie, less those that --waive names. */
#ifndef LMB_CLI_WARNINGS_H
#define LMB_CLI_WARNINGS_H

#include "arguments.h"
#include "base/buffer.h"

/* Make one as `{.arguments = ...}`. */
typedef struct cli_warnings {
    const cli_arguments *arguments;
    bool is_quiet; /* they are only kept, and not printed as they come */
    int count, waived_count;
    lmb_buffer text; /* a code and a message for each, both followed by a zero */
} cli_warnings;

typedef struct cli_warning {
    const char *code, *message;
} cli_warning;

/* Fits `warn_with_code`, with a cli_warnings as the context. */
void cli_add_warning(void *warnings, const char *code, const char *message);

/* The warning after `warning`, which starts as zeros. False after the last. */
bool cli_next_warning(const cli_warnings *warnings, cli_warning *warning);

/* Adds the keys "warnings", "warning_codes" and "waived" to an object, each after a comma and
 * `line_start`. */
void cli_add_warnings_json(lmb_buffer *json, const cli_warnings *warnings, const char *line_start);

/* Reports a --waive of a code that there is not. */
bool cli_check_waivers(const cli_arguments *arguments);

/* Fails if there are warnings and --strict was given. */
cli_status cli_check_strict(const cli_warnings *warnings);

#endif

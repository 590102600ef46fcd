/* The options that edit a character. The library reads their values, as it does a recipe's. */
#ifndef LMB_CLI_EDITS_H
#define LMB_CLI_EDITS_H

#include "arguments.h"
#include "limber/source.h"

/* Makes those that were given, in the order of --help, and reports one that fails. */
cli_status cli_edit_source(const cli_arguments *arguments, lmb_source *source);

#endif

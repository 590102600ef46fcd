#ifndef LMB_CLI_INFO_JSON_H
#define LMB_CLI_INFO_JSON_H

#include "character.h"

/* Both return false if memory ran out. */
bool cli_print_info_json(const cli_character *character);

/* In its place, for a command that failed: the message that it gave, and the warnings before it. */
bool cli_print_failure_json(const cli_warnings *warnings);

#endif

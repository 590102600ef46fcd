#ifndef LMB_CLI_INFO_TEXT_H
#define LMB_CLI_INFO_TEXT_H

#include "character.h"

/* Returns false if memory ran out. */
bool cli_print_info(const cli_character *character);

#endif

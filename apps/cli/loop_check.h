#ifndef LMB_CLI_LOOP_CHECK_H
#define LMB_CLI_LOOP_CHECK_H

#include "character.h"

/* Warns of each clip that seems meant to loop, and would jump at the seam. Returns false if memory
 * ran out. */
bool cli_check_loops(cli_character *character);

#endif

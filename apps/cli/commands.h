/* Each command is in the file of its name, and is listed in main.c. */
#ifndef LMB_CLI_COMMANDS_H
#define LMB_CLI_COMMANDS_H

#include "arguments.h"

extern const cli_command cli_info;
extern const cli_command cli_pose;
extern const cli_command cli_render;
extern const cli_command cli_join;
extern const cli_command cli_view;
extern const cli_command cli_edit; /* in view.c */
extern const cli_command cli_convert;
extern const cli_command cli_bake;

#endif

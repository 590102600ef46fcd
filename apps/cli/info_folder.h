/* `limber info FOLDER`: each model in it is checked on its own, and there is one report. */
#ifndef LMB_CLI_INFO_FOLDER_H
#define LMB_CLI_INFO_FOLDER_H

#include "arguments.h"

cli_status cli_check_folders(const cli_arguments *arguments);

#endif

/* The model files of a folder and of the folders in it. */
#ifndef LMB_CLI_ART_FILES_H
#define LMB_CLI_ART_FILES_H

#include "base/arena.h"

/* Make one as `{.arena = ...}`. */
typedef struct cli_art_files {
    lmb_arena *arena;
    const char **paths;
    int count;
    int other_count; /* of the files that were passed over */
} cli_art_files;

bool cli_is_folder(const char *path);

/* Adds those of a folder in the order of their paths, or else the path itself. Names that start
 * with a dot, and links to folders, are passed over. A folder that cannot be listed is added
 * itself, so that reading it gives the error. Fails only for lack of memory. */
bool cli_find_art(cli_art_files *files, const char *path);

#endif

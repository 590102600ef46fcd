/* The files that a script names. Paths that are passed in are absolute. */
#ifndef LMB_EDITOR_PATHS_H
#define LMB_EDITOR_PATHS_H

#include "movie/grammar.h"
#include "patch.h"

/* Whether an attribute of that kind names a file, unless it names something built in. */
bool editor_is_path(lmb_value_kind kind);

/* The absolute path of what the script at `script_path` calls `name`. Free it with g_free(). */
char *editor_resolve_path(const char *script_path, const char *name);

/* How a script at `script_path` names a file: relatively, unless they share no folder but the
 * root. Free it with g_free(). */
char *editor_name_path(const char *script_path, const char *path);

/* The absolute paths of the models, clips, routes, images, sounds and fonts that a script names,
 * each once. If the text is not well formed, there are none. Free them with g_strfreev(). */
char **editor_named_files(const char *script_path, const char *text);

/* Keeps the script's relative paths working as it moves to a new path. Absolute ones become
 * relative too if `all`. It is refused if the text is not well formed. */
void editor_rebase_paths(editor_patch *patch, const char *old_path, const char *new_path, bool all);

#endif

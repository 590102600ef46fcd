/* The parts of a path. Both kinds of slash separate, since paths come from artists' machines. */
#ifndef LMB_BASE_PATH_H
#define LMB_BASE_PATH_H

#include "base/arena.h"

/* "a/b.fbx" gives "b.fbx". */
const char *lmb_path_name(const char *path);

/* "a/b.fbx" gives ".fbx", and a name with no extension gives "". */
const char *lmb_path_extension(const char *path);

/* In any letter case. `extension` includes the dot. */
bool lmb_path_has_extension(const char *path, const char *extension);

/* "a/b.fbx" gives "b", as UTF-8. */
char *lmb_path_stem(lmb_arena *arena, const char *path);

/* "a/b.fbx" and ".png" give "a/b.png". Any other ending may stand for the extension. */
char *lmb_path_with_extension(lmb_arena *arena, const char *path, const char *extension);

/* `relative` as seen from the folder of the file `path`, with its backslashes turned. An absolute
 * path stays as it is. */
char *lmb_path_beside(lmb_arena *arena, const char *path, const char *relative);

/* Turns backslashes, and takes out "." and "name/.." and doubled slashes: "a\b/.././c" becomes
 * "a/c", and "." becomes "". Like the next two, it does not look at the disk. */
void lmb_path_normalise(char *path);

/* Whether `path` is `folder` or goes on from it, letter for letter. */
bool lmb_path_starts_with_folder(const char *path, const char *folder);

/* The same once both are normalised. An absolute path is not within a relative one. */
bool lmb_path_is_within(const char *folder, const char *path);

#endif

/* Where files lie on the disk: inside a folder or not, and under which spelling. */
#ifndef LMB_BASE_FOLDER_H
#define LMB_BASE_FOLDER_H

#include "base/system.h"
#include "base/table.h"

/* Whether `path` is there and, once every link is followed, is `folder` or lies below it. */
bool lmb_is_inside(const char *folder, const char *path);

/* The same as an error, which does not tell whether a file outside exists. With `only_from` NULL,
 * every path passes. */
bool lmb_check_inside(const char *only_from, const char *path, lmb_error *error);

/* The error of lmb_check_inside(). */
bool lmb_fail_outside(const char *only_from, const char *path, lmb_error *error);

/* What is known of the folders that a search has been through, so that each is listed once. Make
 * one as `{.arena = ..., .only_from = ...}`. No folder outside `only_from` is listed. */
typedef struct lmb_folders {
    lmb_arena *arena;
    const char *only_from;
    lmb_table by_real_path, by_spelling;
    struct lmb_listing *listings;
    struct lmb_spelled_folder *spellings;
} lmb_folders;

typedef enum lmb_lookup {
    LMB_LOOKUP_FOUND,
    LMB_LOOKUP_MISSING,
    LMB_LOOKUP_FAILED /* memory ran out; the arena's error is set */
} lmb_lookup;

/* Files made on Windows or macOS often name each other in another letter case. This writes `path`
 * as the disk spells it. Of several spellings it takes the lowest, whatever the folder's order. */
lmb_lookup lmb_find_spelling(lmb_folders *folders, const char *path, char found[LMB_MAX_PATH]);

#endif

#include "base/folder.h"

#include "base/error.h"
#include "base/path.h"
#include "base/text.h"

#include <string.h>

/* ---- Inside and outside ---- */

/* On Windows, merely asking about such a path connects to the machine that it names. */
static bool is_on_another_machine(const char *folder, const char *path) {
    return strspn(path, "/\\") >= 2 && !lmb_path_is_within(folder, path);
}

bool lmb_is_inside(const char *folder, const char *path) {
    char real_folder[LMB_MAX_PATH];
    char real[LMB_MAX_PATH];
    return !is_on_another_machine(folder, path) && lmb_system_real_path(folder, real_folder) &&
           lmb_system_real_path(path, real) && lmb_path_starts_with_folder(real, real_folder);
}

bool lmb_fail_outside(const char *only_from, const char *path, lmb_error *error) {
    return lmb_fail(
        error, LMB_ERROR_FILE,
        "%s: cannot open: it is missing, or outside \"%s\", the only folder to read from", path,
        only_from);
}

bool lmb_check_inside(const char *only_from, const char *path, lmb_error *error) {
    return !only_from || lmb_is_inside(only_from, path) || lmb_fail_outside(only_from, path, error);
}

/* ---- Listings ---- */

typedef struct lmb_listing {
    lmb_table by_lower_case;
    const char **names;
} listing;

static void copy_in_lower_case(char *to, const char *from, size_t length) {
    for (size_t i = 0; i < length; i++) {
        to[i] = lmb_lower(from[i]);
    }
}

static bool add_name(void *context, const char *entry) {
    listing *list = context;
    lmb_arena *arena = list->by_lower_case.arena;
    const size_t length = strlen(entry);
    const int count = (int)list->by_lower_case.count;
    const char *name = lmb_arena_string(arena, entry, length);
    char *key = name ? LMB_NEW(arena, char, length) : NULL;
    if (!key) {
        return false;
    }
    copy_in_lower_case(key, name, length);
    const int twin = lmb_table_find(&list->by_lower_case, key, length);
    if (twin >= 0) {
        list->names[twin] = strcmp(name, list->names[twin]) < 0 ? name : list->names[twin];
        return true;
    }
    list->names = lmb_arena_grow(arena, list->names, count, sizeof *list->names);
    if (!list->names) {
        return false;
    }
    list->names[count] = name;
    return lmb_table_add(&list->by_lower_case, key, length, count) >= 0;
}

/* Adds a copy of a key that is new, with the next index, which it returns; -1 for lack of memory.
 */
static int add_key(lmb_table *table, lmb_arena *arena, const char *key, size_t length) {
    table->arena = arena;
    const char *kept = lmb_arena_string(arena, key, length);
    return kept ? lmb_table_add(table, kept, length, (int)table->count) : -1;
}

/* Gives the index of a folder's listing. "" is the working folder. */
static lmb_lookup find_listing(lmb_folders *folders, const char *folder, int *index) {
    char real[LMB_MAX_PATH];
    folder = *folder ? folder : ".";
    if (!lmb_check_inside(folders->only_from, folder, NULL) ||
        !lmb_system_real_path(folder, real)) {
        return LMB_LOOKUP_MISSING;
    }
    *index = lmb_table_find(&folders->by_real_path, real, strlen(real));
    if (*index >= 0) {
        return LMB_LOOKUP_FOUND;
    }
    listing list = {.by_lower_case.arena = folders->arena};
    listing *all = lmb_arena_grow(folders->arena, folders->listings,
                                  (int)folders->by_real_path.count, sizeof *all);
    if (!all || !lmb_system_list(folder, add_name, &list)) {
        return LMB_LOOKUP_FAILED;
    }
    folders->listings = all;
    all[folders->by_real_path.count] = list;
    *index = add_key(&folders->by_real_path, folders->arena, real, strlen(real));
    return *index >= 0 ? LMB_LOOKUP_FOUND : LMB_LOOKUP_FAILED;
}

/* ---- Spellings. Only ASCII letters change, so a path keeps its length. ---- */

static bool is_there(const lmb_folders *folders, const char *path) {
    lmb_file_status status;
    return !(folders->only_from && is_on_another_machine(folders->only_from, path)) &&
           lmb_system_status(path, &status);
}

static bool respell_name(const listing *list, char *name) {
    char key[LMB_MAX_PATH];
    const size_t length = strlen(name);
    copy_in_lower_case(key, name, length);
    const int index = lmb_table_find(&list->by_lower_case, key, length);
    if (index >= 0) {
        memcpy(name, list->names[index], length);
    }
    return index >= 0;
}

/* Respells `name`, which is the last part of `path`. */
static lmb_lookup respell_part(lmb_folders *folders, const char *path, char *name) {
    const char first = *name;
    int index = 0;
    *name = '\0';
    const lmb_lookup lookup = find_listing(folders, path, &index);
    *name = first;
    return lookup == LMB_LOOKUP_FOUND && !respell_name(&folders->listings[index], name)
               ? LMB_LOOKUP_MISSING
               : lookup;
}

static lmb_lookup respell_each_part(lmb_folders *folders, char *path) {
    lmb_lookup lookup = LMB_LOOKUP_FOUND;
    for (char *name = path + strspn(path, "/"); *name && lookup == LMB_LOOKUP_FOUND;
         name += strspn(name, "/")) {
        char *end = name + strcspn(name, "/");
        const char separator = *end;
        *end = '\0';
        lookup = is_there(folders, path) ? LMB_LOOKUP_FOUND : respell_part(folders, path, name);
        *end = separator;
        name = end;
    }
    return lookup;
}

/* What became of one way to write a folder. */
typedef struct lmb_spelled_folder {
    const char *path; /* as the disk spells it, or NULL if there is no such folder to look in */
    int listing;
} spelled_folder;

/* The folder is the first `length` bytes of `path`. NULL for lack of memory. */
static const spelled_folder *find_folder(lmb_folders *folders, const char *path, size_t length) {
    const int known = lmb_table_find(&folders->by_spelling, path, length);
    if (known >= 0) {
        return &folders->spellings[known];
    }
    const int count = (int)folders->by_spelling.count;
    spelled_folder *all = lmb_arena_grow(folders->arena, folders->spellings, count, sizeof *all);
    char *folder = all ? lmb_arena_string(folders->arena, path, length) : NULL;
    if (!folder) {
        return NULL;
    }
    folders->spellings = all;
    lmb_lookup lookup = respell_each_part(folders, folder);
    if (lookup == LMB_LOOKUP_FOUND) {
        lookup = find_listing(folders, folder, &all[count].listing);
    }
    all[count].path = lookup == LMB_LOOKUP_FOUND ? folder : NULL;
    const bool is_kept = lookup != LMB_LOOKUP_FAILED &&
                         add_key(&folders->by_spelling, folders->arena, path, length) >= 0;
    return is_kept ? &all[count] : NULL;
}

lmb_lookup lmb_find_spelling(lmb_folders *folders, const char *path, char found[LMB_MAX_PATH]) {
    if (snprintf(found, LMB_MAX_PATH, "%s", path) >= LMB_MAX_PATH) {
        return LMB_LOOKUP_MISSING;
    }
    if (is_there(folders, found)) {
        return LMB_LOOKUP_FOUND;
    }
    const char *slash = strrchr(path, '/');
    const size_t length = slash ? (size_t)(slash + 1 - path) : 0;
    const spelled_folder *folder = find_folder(folders, path, length);
    if (!folder || !folder->path) {
        return folder ? LMB_LOOKUP_MISSING : LMB_LOOKUP_FAILED;
    }
    const bool is_respelled = memcmp(found, folder->path, length) != 0;
    memcpy(found, folder->path, length);
    return (is_respelled && is_there(folders, found)) ||
                   respell_name(&folders->listings[folder->listing], found + length)
               ? LMB_LOOKUP_FOUND
               : LMB_LOOKUP_MISSING;
}

#include "art_files.h"

#include "base/system.h"
#include "limber/import.h"

#include <stdlib.h>
#include <string.h>

typedef struct listing {
    cli_art_files *files;
    const char *folder;
    int name_count;
} listing;

bool cli_is_folder(const char *path) {
    lmb_file_status status;
    return lmb_system_status(path, &status) && status.is_folder;
}

static bool add_path(cli_art_files *files, const char *path) {
    const char **paths = lmb_arena_grow(files->arena, files->paths, files->count, sizeof *paths);
    if (paths) {
        paths[files->count++] = path;
        files->paths = paths;
    }
    return paths != NULL;
}

static bool is_link(const char *path) {
    char content[LMB_MAX_PATH];
    return lmb_system_read_link(path, content);
}

static bool add_folder(cli_art_files *files, const char *folder);

static bool visit(void *context, const char *name) {
    listing *list = context;
    list->name_count++;
    if (*name == '.') {
        return true;
    }
    const size_t length = strlen(list->folder);
    const size_t size = length + strlen(name) + 2;
    char *path = LMB_NEW(list->files->arena, char, size);
    if (!path) {
        return false;
    }
    snprintf(path, size, "%s%s%s", list->folder, list->folder[length - 1] == '/' ? "" : "/", name);
    if (cli_is_folder(path)) {
        return is_link(path) || add_folder(list->files, path);
    }
    list->files->other_count += !lmb_is_model_path(path);
    return !lmb_is_model_path(path) || add_path(list->files, path);
}

/* Even an empty folder has the names "." and "..". */
static bool add_folder(cli_art_files *files, const char *folder) {
    listing list = {files, folder, 0};
    return lmb_system_list(folder, visit, &list) &&
           (list.name_count > 0 || add_path(files, folder));
}

static int compare_paths(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

bool cli_find_art(cli_art_files *files, const char *path) {
    if (!cli_is_folder(path)) {
        return add_path(files, path);
    }
    const int first = files->count;
    const bool added = add_folder(files, path);
    if (files->count > first) {
        qsort(files->paths + first, (size_t)(files->count - first), sizeof *files->paths,
              compare_paths);
    }
    return added;
}

#define _POSIX_C_SOURCE 200809L

#include "formats/reader.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/text.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

struct lmb_file {
    const char *path;
    lmb_arena *arena;
    lmb_bytes bytes;
    lmb_error *error;
    bool refused; /* lmb_file_reserve() failed, and the error says why */
};

void *lmb_file_reserve(lmb_file *file, size_t size) {
    if (size > LMB_MAX_FILE_BYTES) {
        file->refused = true;
        lmb_set_error(file->error, LMB_ERROR_LIMIT, "%s: is larger than the limit of %zu MB",
                      file->path, LMB_MAX_FILE_BYTES >> 20);
        return NULL;
    }
    uint8_t *room = lmb_arena_allocate_block(file->arena, size);
    if (!room) {
        file->refused = true;
        lmb_set_error(file->error, LMB_ERROR_MEMORY, "%s: out of memory", file->path);
    }
    file->bytes = (lmb_bytes){room, size};
    return room;
}

static void *reserve(void *file, size_t size) {
    return lmb_file_reserve(file, size);
}

static bool exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0;
}

/* Respells `name`, the last part of `path`, as its folder has it. Of several spellings it takes
 * the lowest, so that the order of the folder does not matter. */
static bool respell_name(const char *path, char *name) {
    const char first = *name;
    *name = '\0';
    DIR *folder = opendir(*path ? path : ".");
    *name = first;
    if (!folder) {
        return false;
    }
    bool found = false;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (lmb_equal_ignoring_case(entry->d_name, name) &&
            (!found || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, strlen(name) + 1);
            found = true;
        }
    }
    closedir(folder);
    return found;
}

/* Files made on Windows or macOS often name each other in another letter case. */
static bool respell_path(char *path) {
    for (char *name = path + strspn(path, "/"); *name; name += strspn(name, "/")) {
        char *end = name + strcspn(name, "/");
        const char separator = *end;
        *end = '\0';
        const bool found = exists(path) || respell_name(path, name);
        *end = separator;
        if (!found) {
            return false;
        }
        name = end;
    }
    return true;
}

static bool read_from_disk(lmb_file *file) {
    char respelled[LMB_MAX_PATH];
    const char *path = file->path;
    const size_t length = strlen(path);
    if (!exists(path) && length < sizeof respelled &&
        respell_path(memcpy(respelled, path, length + 1))) {
        path = respelled;
    }
    return lmb_read_file(path, reserve, file, file->error);
}

bool lmb_open_file(const lmb_import_desc *desc, const char *path, lmb_arena *arena,
                   lmb_bytes *bytes, lmb_error *error) {
    lmb_file file = {.path = path, .arena = arena, .error = error};
    bool opened = false;
    if (desc->read_file) {
        opened = desc->read_file(desc->context, path, &file) && file.bytes.data && !file.refused;
        if (!opened && !file.refused) {
            lmb_set_error(error, LMB_ERROR_FILE, "%s: cannot open", path);
        }
    } else {
        opened = read_from_disk(&file);
    }
    *bytes = opened ? file.bytes : (lmb_bytes){0};
    return opened;
}

lmb_lookup lmb_open_beside(const lmb_reader *reader, const char *relative, lmb_bytes *bytes) {
    const char *path = lmb_path_beside(reader->scratch, reader->source->path, relative);
    if (!path) {
        return LMB_LOOKUP_FAILED;
    }
    lmb_error error = {0};
    if (lmb_open_file(reader->desc, path, &reader->source->arena, bytes, &error)) {
        return LMB_LOOKUP_FOUND;
    }
    return error.code == LMB_ERROR_MEMORY ? LMB_LOOKUP_FAILED : LMB_LOOKUP_MISSING;
}

#include "formats/reader.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"

#include <string.h>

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

/* The caller's files need not be on any disk, so only the words of the path can be judged. */
static bool ask_caller(const lmb_import_desc *desc, const char *only_from, const char *path,
                       lmb_file *file) {
    if (only_from && !lmb_path_is_within(only_from, path)) {
        return lmb_fail_outside(only_from, file->path, file->error);
    }
    return (desc->read_file(desc->context, path, file) && file->bytes.data && !file->refused) ||
           (!file->refused && lmb_fail(file->error, LMB_ERROR_FILE, "%s: cannot open", file->path));
}

/* `spelled` gets the path that was read. */
static bool read_from_disk(lmb_folders *folders, lmb_file *file, char spelled[LMB_MAX_PATH]) {
    const lmb_lookup lookup = lmb_find_spelling(folders, file->path, spelled);
    if (lookup == LMB_LOOKUP_FAILED) {
        return lmb_fail(file->error, LMB_ERROR_MEMORY, "%s: out of memory", file->path);
    }
    if (folders->only_from &&
        (lookup == LMB_LOOKUP_MISSING || !lmb_is_inside(folders->only_from, spelled))) {
        return lmb_fail_outside(folders->only_from, file->path, file->error);
    }
    return lmb_read_file(lookup == LMB_LOOKUP_FOUND ? spelled : file->path, reserve, file,
                         file->error);
}

bool lmb_open_file(const lmb_import_desc *desc, const char *path, lmb_arena *arena,
                   lmb_bytes *bytes, lmb_error *error) {
    lmb_file file = {.path = path, .arena = arena, .error = error};
    lmb_arena scratch = {.allocator = arena->allocator};
    lmb_folders folders = {.arena = &scratch, .only_from = desc->only_from};
    char spelled[LMB_MAX_PATH];
    const bool opened = desc->read_file ? ask_caller(desc, desc->only_from, path, &file)
                                        : read_from_disk(&folders, &file, spelled);
    lmb_arena_release(&scratch);
    *bytes = opened ? file.bytes : (lmb_bytes){0};
    return opened;
}

/* ---- Files that a model refers to ---- */

static bool is_in_models_folder(const lmb_reader *reader, const char *path) {
    const char *model = reader->source->path;
    char folder[LMB_MAX_PATH];
    snprintf(folder, sizeof folder, "%.*s.", (int)(lmb_path_name(model) - model), model);
    return reader->desc->read_file ? lmb_path_is_within(folder, path) : lmb_is_inside(folder, path);
}

/* Whoever gets the result gets that file's bytes too. Fails only for lack of memory. */
static bool warn_if_outside(const lmb_reader *reader, const char *path) {
    if (reader->desc->only_from || is_in_models_folder(reader, path)) {
        return true;
    }
    char real[LMB_MAX_PATH];
    const char *name = !reader->desc->read_file && lmb_system_real_path(path, real) ? real : path;
    lmb_table *named = &reader->references->named_outside;
    const size_t length = strlen(name);
    if (lmb_table_find(named, name, length) >= 0) {
        return true;
    }
    lmb_source_warn(reader->source, "file-outside", "took \"%s\" from outside its folder", name);
    const char *kept = lmb_arena_string(reader->scratch, name, length);
    return kept && lmb_table_add(named, kept, length, 0) >= 0;
}

lmb_references lmb_references_make(const lmb_import_desc *desc, lmb_arena *scratch) {
    return (lmb_references){.folders = {.arena = scratch, .only_from = desc->only_from},
                            .named_outside.arena = scratch};
}

static bool read_reference(const lmb_reader *reader, lmb_file *file, char spelled[LMB_MAX_PATH]) {
    const lmb_import_desc *desc = reader->desc;
    if (reader->references->is_relayed) {
        return ask_caller(desc, NULL, file->path, file);
    }
    if (!desc->read_file) {
        return read_from_disk(&reader->references->folders, file, spelled);
    }
    /* Only for the caller. On a disk, "link/.." is not where the link is. */
    const bool fits = snprintf(spelled, LMB_MAX_PATH, "%s", file->path) < LMB_MAX_PATH;
    lmb_path_normalise(spelled);
    return fits && *spelled && ask_caller(desc, desc->only_from, spelled, file);
}

lmb_lookup lmb_open_reference(const lmb_reader *reader, const char *path, lmb_arena *arena,
                              lmb_bytes *bytes) {
    lmb_error error = {0};
    lmb_file file = {.path = path, .arena = arena, .error = &error};
    char spelled[LMB_MAX_PATH];
    const bool opened = read_reference(reader, &file, spelled);
    *bytes = opened ? file.bytes : (lmb_bytes){0};
    if (!opened) {
        return error.code == LMB_ERROR_MEMORY ? LMB_LOOKUP_FAILED : LMB_LOOKUP_MISSING;
    }
    return reader->references->is_relayed || warn_if_outside(reader, spelled) ? LMB_LOOKUP_FOUND
                                                                              : LMB_LOOKUP_FAILED;
}

lmb_lookup lmb_open_beside(const lmb_reader *reader, const char *relative, lmb_bytes *bytes) {
    const char *path = lmb_path_beside(reader->scratch, reader->source->path, relative);
    return path ? lmb_open_reference(reader, path, &reader->source->arena, bytes)
                : LMB_LOOKUP_FAILED;
}

bool lmb_run_reader(lmb_read_fn *read, lmb_source *source, lmb_bytes bytes,
                    const lmb_import_desc *desc, bool clips_only) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    lmb_references references = lmb_references_make(desc, &scratch);
    const bool was_read =
        read(&(lmb_reader){bytes, source, &scratch, desc, clips_only, &references});
    lmb_arena_release(&scratch);
    lmb_error *error = source->arena.error;
    if (!was_read && desc->only_from && error && error->code == LMB_ERROR_FILE) {
        lmb_set_error(error, error->code, "%s; no file outside \"%s\" is read", error->message,
                      desc->only_from);
    }
    return was_read;
}

void lmb_warn_of_lost_sets(const lmb_source *source, const char *mesh, int kept_count) {
    lmb_source_warn(
        source, "geometry-dropped",
        "mesh \"%s\": only %d of its further sets of texture coordinates and colours are kept",
        mesh, kept_count);
}

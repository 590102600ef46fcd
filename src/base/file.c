#include "base/file.h"

#include "base/error.h"
#include "base/limits.h"

#include <errno.h>
#include <string.h>

enum {
    DRAFT_ATTEMPTS = 1000,
    MOST_LINKS = 40,
    BYTES_PER_WRITE = 1 << 20 /* between looks for a signal */
};

static bool fail_to(const char *verb, const char *path, int cause, lmb_error *error) {
    return lmb_fail(error, LMB_ERROR_FILE, "%s: cannot %s: %s", path, verb, strerror(cause));
}

static bool check_regular(const char *path, const lmb_file_status *status, lmb_error *error) {
    return status->is_regular ||
           lmb_fail(error, LMB_ERROR_FILE, "%s: is %s", path,
                    status->is_folder ? "a folder, not a file" : "not a regular file");
}

/* ---- Reading ---- */

bool lmb_read_file(const char *path, lmb_reserve_fn *reserve, void *context, lmb_error *error) {
    lmb_file_status status;
    if (!lmb_system_status(path, &status)) {
        return fail_to("open", path, errno, error);
    }
    if (!check_regular(path, &status, error)) {
        return false;
    }
    if (status.size > LMB_MAX_FILE_BYTES) {
        return lmb_fail(error, LMB_ERROR_LIMIT, "%s: is larger than the limit of %zu MB", path,
                        LMB_MAX_FILE_BYTES >> 20);
    }
    FILE *file = lmb_system_open(path, LMB_OPEN_READ);
    if (!file) {
        return fail_to("open", path, errno, error);
    }
    const size_t size = (size_t)status.size;
    void *room = reserve(context, size);
    const bool whole = room && fread(room, 1, size, file) == size;
    if (room && !whole) {
        fail_to("read", path, ferror(file) ? errno : EIO, error);
    }
    fclose(file);
    return whole;
}

typedef struct arena_file {
    const char *path;
    size_t most_bytes;
    lmb_arena *arena;
    lmb_error *error;
    lmb_bytes bytes;
} arena_file;

static void *reserve_in_arena(void *context, size_t size) {
    arena_file *file = context;
    if (size > file->most_bytes) {
        lmb_set_error(file->error, LMB_ERROR_LIMIT, "%s: is past the limit of %zu MiB", file->path,
                      file->most_bytes >> 20);
        return NULL;
    }
    uint8_t *room = LMB_NEW(file->arena, uint8_t, size + 1);
    if (!room) {
        lmb_set_error(file->error, LMB_ERROR_MEMORY, "%s: out of memory", file->path);
    }
    file->bytes = (lmb_bytes){room, size};
    return room;
}

bool lmb_load_file(const char *path, size_t most_bytes, lmb_arena *arena, lmb_bytes *bytes,
                   lmb_error *error) {
    arena_file file = {path, most_bytes, arena, error, {0}};
    const bool is_read = lmb_read_file(path, reserve_in_arena, &file, error);
    *bytes = file.bytes;
    return is_read;
}

bool lmb_read_old_file(const char *path, lmb_arena *arena, lmb_bytes *old) {
    static const uint8_t nothing[1];
    lmb_file_status status;
    *old = (lmb_bytes){0};
    if (!lmb_system_status(path, &status)) {
        return true;
    }
    lmb_error error;
    if (lmb_load_file(path, SIZE_MAX, arena, old, &error)) {
        return true;
    }
    *old = (lmb_bytes){nothing, 0};
    return error.code != LMB_ERROR_MEMORY;
}

/* ---- Drafts ---- */

/* Writing to a link must change the file that it leads to, and leave the link. Unlike realpath(),
 * this follows one to a file that is not there yet. False if the path is too long. */
static bool find_target(const char *path, char target[LMB_MAX_PATH]) {
    bool fits = snprintf(target, LMB_MAX_PATH, "%s", path) < LMB_MAX_PATH;
    char link[LMB_MAX_PATH];
    for (int i = 0; fits && i < MOST_LINKS && lmb_system_read_link(target, link); i++) {
        char *slash = link[0] == '/' ? NULL : strrchr(target, '/');
        char *name = slash ? slash + 1 : target;
        const size_t room = LMB_MAX_PATH - (size_t)(name - target);
        fits = snprintf(name, room, "%s", link) < (int)room;
    }
    return fits;
}

/* Makes an empty file under a name that was free, so two writers never share one. */
static bool create_beside(const char *target, char path[LMB_MAX_PATH]) {
    errno = EEXIST;
    for (int attempt = 0; attempt < DRAFT_ATTEMPTS && errno == EEXIST; attempt++) {
        const bool fits =
            snprintf(path, LMB_MAX_PATH, "%s.%d.part", target, attempt) < LMB_MAX_PATH;
        errno = ENAMETOOLONG;
        FILE *file = fits ? lmb_system_open(path, LMB_OPEN_NEW) : NULL;
        if (file) {
            return fclose(file) == 0;
        }
    }
    return false;
}

bool lmb_draft_begin(lmb_draft *draft, const char *final_path, lmb_error *error) {
    lmb_file_status old;
    const bool replaces = lmb_system_status(final_path, &old);
    if (replaces && !check_regular(final_path, &old, error)) {
        return false;
    }
    /* Renaming over it would succeed. */
    if (replaces && lmb_system_is_protected(final_path)) {
        return fail_to("write", final_path, EACCES, error);
    }
    draft->final_path = final_path;
    if (!find_target(final_path, draft->target)) {
        return fail_to("write", final_path, ENAMETOOLONG, error);
    }
    if (!create_beside(draft->target, draft->path)) {
        return fail_to("write", final_path, errno, error);
    }
    if (replaces) {
        lmb_system_set_mode(draft->path, old.mode | 0200); /* a private file stays private */
    }
    return true;
}

void lmb_draft_discard(const lmb_draft *draft) {
    lmb_system_remove(draft->path);
}

static bool abandon(const lmb_draft *draft, lmb_error *error) {
    const int cause = errno;
    lmb_draft_discard(draft);
    return fail_to("write", draft->final_path, cause, error);
}

bool lmb_draft_commit(const lmb_draft *draft, lmb_error *error) {
    return lmb_system_rename(draft->path, draft->target) || abandon(draft, error);
}

/* Sets errno on failure. */
static bool put(FILE *file, lmb_bytes bytes, lmb_held_signals held) {
    for (size_t at = 0; at < bytes.size; at += BYTES_PER_WRITE) {
        const size_t size = bytes.size - at < BYTES_PER_WRITE ? bytes.size - at : BYTES_PER_WRITE;
        if (fwrite(bytes.data + at, 1, size, file) != size) {
            return false;
        }
        if (lmb_system_signal_waits(held)) {
            errno = EINTR;
            return false;
        }
    }
    return true;
}

static bool fill(const lmb_draft *draft, lmb_bytes bytes, lmb_held_signals held, lmb_error *error) {
    FILE *file = lmb_system_open(draft->path, LMB_OPEN_WRITE);
    if (!file) {
        return abandon(draft, error);
    }
    const bool written = put(file, bytes, held);
    const bool closed = fclose(file) == 0;
    return (written && closed) || abandon(draft, error);
}

bool lmb_draft_write(const lmb_draft *draft, lmb_bytes bytes, lmb_error *error) {
    return fill(draft, bytes, 0, error);
}

bool lmb_check_writable(const char *path, lmb_error *error) {
    const lmb_held_signals held = lmb_system_hold_signals();
    lmb_draft draft;
    const bool is_writable = lmb_draft_begin(&draft, path, error);
    if (is_writable) {
        lmb_draft_discard(&draft);
    }
    lmb_system_release_signals(held);
    return is_writable;
}

/* ---- Streams ---- */

bool lmb_stream_begin(lmb_stream *stream, const char *path, lmb_error *error) {
    *stream = (lmb_stream){.held = lmb_system_hold_signals(), .error = error};
    if (lmb_draft_begin(&stream->draft, path, error)) {
        stream->file = lmb_system_open(stream->draft.path, LMB_OPEN_WRITE);
        if (stream->file || abandon(&stream->draft, error)) {
            return true;
        }
    }
    lmb_system_release_signals(stream->held);
    return false;
}

bool lmb_stream_write(lmb_stream *stream, lmb_bytes bytes) {
    if (!stream->failed && !put(stream->file, bytes, stream->held)) {
        stream->failed = true;
        fail_to("write", stream->draft.final_path, errno, stream->error);
    }
    return !stream->failed;
}

bool lmb_stream_end(lmb_stream *stream, bool is_whole) {
    const bool closed = fclose(stream->file) == 0;
    bool is_placed = false;
    if (!is_whole || stream->failed) {
        lmb_draft_discard(&stream->draft);
    } else {
        is_placed = closed ? lmb_draft_commit(&stream->draft, stream->error)
                           : abandon(&stream->draft, stream->error);
    }
    lmb_system_release_signals(stream->held);
    return is_placed;
}

/* ---- Sets of files ---- */

typedef struct replacement {
    lmb_draft draft;
    char old[LMB_MAX_PATH]; /* where the old file waits until all are in place, or "" */
} replacement;

static bool set_old_aside(replacement *file) {
    lmb_file_status status;
    if (!lmb_system_status(file->draft.target, &status)) {
        return true;
    }
    const bool has_name = create_beside(file->draft.target, file->old);
    if (has_name && lmb_system_rename(file->draft.target, file->old)) {
        return true;
    }
    const int cause = errno;
    if (has_name) {
        lmb_system_remove(file->old);
    }
    file->old[0] = '\0';
    errno = cause;
    return false;
}

/* The last rename decides, so the last file's old content need not be kept. Returns how many are
 * in place. */
static int commit_in_turn(replacement *files, int count, lmb_error *error) {
    for (int i = 0; i < count; i++) {
        const lmb_draft *draft = &files[i].draft;
        if ((i < count - 1 && !set_old_aside(&files[i])) ||
            !lmb_system_rename(draft->path, draft->target)) {
            fail_to("write", draft->final_path, errno, error);
            return i;
        }
    }
    return count;
}

static void roll_back(const replacement *file, bool is_in_place) {
    if (!is_in_place) {
        lmb_draft_discard(&file->draft);
    }
    if (file->old[0]) {
        lmb_system_rename(file->old, file->draft.target);
    } else if (is_in_place) {
        lmb_system_remove(file->draft.target);
    }
}

static bool replace_all(const lmb_output_file *outputs, replacement *files, int count,
                        lmb_error *error) {
    const lmb_held_signals held = lmb_system_hold_signals();
    int drafted = 0;
    while (drafted < count &&
           lmb_draft_begin(&files[drafted].draft, outputs[drafted].path, error) &&
           fill(&files[drafted].draft, outputs[drafted].bytes, held, error)) {
        files[drafted++].old[0] = '\0';
    }
    const int placed = drafted == count ? commit_in_turn(files, count, error) : 0;
    for (int i = drafted - 1; i >= 0; i--) {
        if (placed < count) {
            roll_back(&files[i], i < placed);
        } else if (files[i].old[0]) {
            lmb_system_remove(files[i].old);
        }
    }
    lmb_system_release_signals(held);
    return placed == count;
}

bool lmb_write_files(const lmb_output_file *files, int count, lmb_arena *scratch) {
    replacement *replacements = LMB_NEW(scratch, replacement, count);
    return replacements && replace_all(files, replacements, count, scratch->error);
}

bool lmb_write_file(const char *path, lmb_bytes bytes, lmb_error *error) {
    replacement file;
    return replace_all(&(lmb_output_file){path, bytes}, &file, 1, error);
}

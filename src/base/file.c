#define _POSIX_C_SOURCE 200809L

#include "base/file.h"

#include "base/error.h"
#include "base/limits.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

enum {
    DRAFT_ATTEMPTS = 1000,
    MOST_LINKS = 40
};

static bool fail_to(const char *verb, const char *path, int cause, lmb_error *error) {
    return lmb_fail(error, LMB_ERROR_FILE, "%s: cannot %s: %s", path, verb, strerror(cause));
}

static bool check_regular(const char *path, const struct stat *status, lmb_error *error) {
    if (S_ISREG(status->st_mode)) {
        return true;
    }
    return lmb_fail(error, LMB_ERROR_FILE, "%s: is %s", path,
                    S_ISDIR(status->st_mode) ? "a folder, not a file" : "not a regular file");
}

bool lmb_read_file(const char *path, lmb_reserve_fn *reserve, void *context, lmb_error *error) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return fail_to("open", path, errno, error);
    }
    if (!check_regular(path, &status, error)) {
        return false;
    }
    if ((uint64_t)status.st_size > LMB_MAX_FILE_BYTES) {
        return lmb_fail(error, LMB_ERROR_LIMIT, "%s: is larger than the limit of %zu MB", path,
                        LMB_MAX_FILE_BYTES >> 20);
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        return fail_to("open", path, errno, error);
    }
    const size_t size = (size_t)status.st_size;
    void *room = reserve(context, size);
    const bool whole = room && fread(room, 1, size, file) == size;
    if (room && !whole) {
        fail_to("read", path, ferror(file) ? errno : EIO, error);
    }
    fclose(file);
    return whole;
}

/* Fails on a name that is taken, so two writers never share a draft. */
static bool create_new(const char *path) {
#ifdef _WIN32
    /* msvcrt's fopen does not know "x". */
    const int file = _open(path, _O_WRONLY | _O_CREAT | _O_EXCL, _S_IREAD | _S_IWRITE);
    return file >= 0 && _close(file) == 0;
#else
    FILE *file = fopen(path, "wbx");
    return file && fclose(file) == 0;
#endif
}

/* Writing to a link must change the file that it leads to, and leave the link. Unlike realpath(),
 * this follows one to a file that is not there yet. False if the path is too long. */
static bool find_target(const char *path, char target[LMB_MAX_PATH]) {
    bool fits = snprintf(target, LMB_MAX_PATH, "%s", path) < LMB_MAX_PATH;
#ifndef _WIN32
    for (int i = 0; fits && i < MOST_LINKS; i++) {
        char link[LMB_MAX_PATH];
        const ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0) {
            break;
        }
        char *slash = link[0] == '/' ? NULL : strrchr(target, '/');
        char *name = slash ? slash + 1 : target;
        const size_t room = LMB_MAX_PATH - (size_t)(name - target);
        fits = snprintf(name, room, "%.*s", (int)length, link) < (int)room;
    }
#endif
    return fits;
}

static bool create_draft(lmb_draft *draft) {
    bool fits = find_target(draft->final_path, draft->target);
    for (int attempt = 0; attempt < DRAFT_ATTEMPTS; attempt++) {
        fits = fits && snprintf(draft->path, sizeof draft->path, "%s.%d.part", draft->target,
                                attempt) < (int)sizeof draft->path;
        errno = ENAMETOOLONG;
        if (fits && create_new(draft->path)) {
            return true;
        }
        if (errno != EEXIST) {
            break;
        }
    }
    return false;
}

bool lmb_draft_begin(lmb_draft *draft, const char *final_path, lmb_error *error) {
    struct stat old;
    const bool replaces = stat(final_path, &old) == 0;
    if (replaces && !check_regular(final_path, &old, error)) {
        return false;
    }
    draft->final_path = final_path;
    if (!create_draft(draft)) {
        return fail_to("write", final_path, errno, error);
    }
    if (replaces) {
        /* A private file stays private. Some file systems have no modes, which is no failure. */
        chmod(draft->path, (old.st_mode & 0777) | S_IWUSR);
    }
    return true;
}

static bool replace_file(const char *from, const char *to) {
#ifdef _WIN32
    errno = EACCES;
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) != 0;
#else
    return rename(from, to) == 0;
#endif
}

static bool abandon(const lmb_draft *draft, lmb_error *error) {
    const int cause = errno;
    lmb_draft_discard(draft);
    return fail_to("write", draft->final_path, cause, error);
}

bool lmb_draft_commit(const lmb_draft *draft, lmb_error *error) {
    return replace_file(draft->path, draft->target) || abandon(draft, error);
}

void lmb_draft_discard(const lmb_draft *draft) {
    remove(draft->path);
}

bool lmb_draft_write(const lmb_draft *draft, lmb_bytes bytes, lmb_error *error) {
    FILE *file = fopen(draft->path, "wb");
    if (!file) {
        return abandon(draft, error);
    }
    const bool written = bytes.size == 0 || fwrite(bytes.data, 1, bytes.size, file) == bytes.size;
    const bool closed = fclose(file) == 0;
    return (written && closed) || abandon(draft, error);
}

bool lmb_write_file(const char *path, lmb_bytes bytes, lmb_error *error) {
    lmb_draft draft;
    return lmb_draft_begin(&draft, path, error) && lmb_draft_write(&draft, bytes, error) &&
           lmb_draft_commit(&draft, error);
}

/* base/system.h for the command line under Node. src/command/files.ts is the other side. */
#define _POSIX_C_SOURCE 200809L

#include "base/system.h"

#include <errno.h>

/* Each returns a result that is not negative, or else an errno negated. */
int host_status(const char *path, bool *is_regular, bool *is_folder, unsigned *mode,
                uint64_t *size);
int host_check_writable(const char *path);
int host_open(const char *path, const char *flags);
int host_rename(const char *from, const char *to);
int host_remove(const char *path);
int host_set_mode(const char *path, unsigned mode);
int host_read_link(const char *path, char *content, int capacity);
int host_real_path(const char *path, char *real, int capacity);
int host_open_folder(const char *path);
int host_next_name(int folder, char *name, int capacity); /* its length, or 0 at the end */
int host_close_folder(int folder);

static bool succeeded(int result) {
    if (result < 0) {
        errno = -result;
    }
    return result >= 0;
}

bool lmb_system_status(const char *path, lmb_file_status *status) {
    return succeeded(
        host_status(path, &status->is_regular, &status->is_folder, &status->mode, &status->size));
}

bool lmb_system_is_protected(const char *path) {
    lmb_file_status status;
    return lmb_system_status(path, &status) &&
           (!(status.mode & 0222) || host_check_writable(path) == -EACCES);
}

FILE *lmb_system_open(const char *path, lmb_open_mode mode) {
    const int file = host_open(path, mode == LMB_OPEN_READ    ? "r"
                                     : mode == LMB_OPEN_WRITE ? "w"
                                                              : "wx");
    return succeeded(file) ? fdopen(file, mode == LMB_OPEN_READ ? "rb" : "wb") : NULL;
}

bool lmb_system_rename(const char *from, const char *to) {
    return succeeded(host_rename(from, to));
}

void lmb_system_remove(const char *path) {
    host_remove(path);
}

void lmb_system_set_mode(const char *path, unsigned mode) {
    host_set_mode(path, mode);
}

bool lmb_system_read_link(const char *path, char content[LMB_MAX_PATH]) {
    content[0] = '\0';
    return succeeded(host_read_link(path, content, LMB_MAX_PATH));
}

bool lmb_system_real_path(const char *path, char real[LMB_MAX_PATH]) {
    return succeeded(host_real_path(path, real, LMB_MAX_PATH));
}

bool lmb_system_list(const char *folder, lmb_visit_fn *visit, void *context) {
    const int names = host_open_folder(folder);
    if (names < 0) {
        return true;
    }
    char name[LMB_MAX_PATH];
    bool goes_on = true;
    while (goes_on && host_next_name(names, name, LMB_MAX_PATH) > 0) {
        goes_on = visit(context, name);
    }
    host_close_folder(names);
    return goes_on;
}

/* Node cannot hold a signal back. */
lmb_held_signals lmb_system_hold_signals(void) {
    return 0;
}

bool lmb_system_signal_waits(lmb_held_signals held) {
    (void)held;
    return false;
}

void lmb_system_release_signals(lmb_held_signals held) {
    (void)held;
}

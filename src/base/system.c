/* base/system.h for POSIX. */
#define _XOPEN_SOURCE 700

#include "base/system.h"

#ifndef _WIN32

#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool lmb_system_status(const char *path, lmb_file_status *status) {
    struct stat found;
    if (stat(path, &found) != 0) {
        return false;
    }
    *status = (lmb_file_status){S_ISREG(found.st_mode), S_ISDIR(found.st_mode),
                                found.st_mode & 0777U, (uint64_t)found.st_size};
    return true;
}

/* Root may write anything, but a file that nobody may write was protected on purpose. */
bool lmb_system_is_protected(const char *path) {
    struct stat found;
    return stat(path, &found) == 0 &&
           (!(found.st_mode & 0222) ||
            (faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0 && errno == EACCES));
}

FILE *lmb_system_open(const char *path, lmb_open_mode mode) {
    return fopen(path, mode == LMB_OPEN_READ ? "rb" : mode == LMB_OPEN_WRITE ? "wb" : "wbx");
}

bool lmb_system_rename(const char *from, const char *to) {
    return rename(from, to) == 0;
}

void lmb_system_remove(const char *path) {
    remove(path);
}

void lmb_system_set_mode(const char *path, unsigned mode) {
    chmod(path, (mode_t)mode);
}

bool lmb_system_read_link(const char *path, char content[LMB_MAX_PATH]) {
    const ssize_t length = readlink(path, content, LMB_MAX_PATH - 1);
    content[length > 0 ? length : 0] = '\0';
    return length > 0;
}

bool lmb_system_real_path(const char *path, char real[LMB_MAX_PATH]) {
    _Static_assert(PATH_MAX <= LMB_MAX_PATH, "realpath() may write PATH_MAX bytes");
    return realpath(path, real) != NULL;
}

bool lmb_system_list(const char *folder, lmb_visit_fn *visit, void *context) {
    DIR *names = opendir(folder);
    if (!names) {
        return true;
    }
    const struct dirent *entry = readdir(names);
    while (entry && visit(context, entry->d_name)) {
        entry = readdir(names);
    }
    const bool is_whole = entry == NULL;
    closedir(names);
    return is_whole;
}

/* lmb_held_signals has a bit for each. */
static const int ending_signals[] = {SIGHUP, SIGINT, SIGTERM};

static lmb_held_signals signals_in(const sigset_t *set) {
    lmb_held_signals signals = 0;
    for (int i = 0; i < LMB_COUNT_OF(ending_signals); i++) {
        signals |= (unsigned)(sigismember(set, ending_signals[i]) == 1) << i;
    }
    return signals;
}

/* Returns those that were blocked before. */
static lmb_held_signals change_mask(int how, lmb_held_signals signals) {
    sigset_t set;
    sigset_t before;
    sigemptyset(&set);
    sigemptyset(&before);
    for (int i = 0; i < LMB_COUNT_OF(ending_signals); i++) {
        if (signals >> i & 1) {
            sigaddset(&set, ending_signals[i]);
        }
    }
    pthread_sigmask(how, &set, &before);
    return signals_in(&before);
}

lmb_held_signals lmb_system_hold_signals(void) {
    lmb_held_signals fatal = 0;
    for (int i = 0; i < LMB_COUNT_OF(ending_signals); i++) {
        struct sigaction action;
        if (sigaction(ending_signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            fatal |= 1U << i;
        }
    }
    return fatal & ~change_mask(SIG_BLOCK, fatal);
}

bool lmb_system_signal_waits(lmb_held_signals held) {
    sigset_t waiting;
    return sigpending(&waiting) == 0 && (signals_in(&waiting) & held) != 0;
}

void lmb_system_release_signals(lmb_held_signals held) {
    change_mask(SIG_UNBLOCK, held);
}

#endif

/* The few calls on files that differ between POSIX and Windows. One that fails sets errno.
 *
 * On Windows a path is UTF-8, as the names inside models are. One that is not valid as UTF-8 is in
 * the program's code page, as the arguments of main() are. */
#ifndef LMB_BASE_SYSTEM_H
#define LMB_BASE_SYSTEM_H

#include "limber/base.h"

#include <stdio.h>

enum {
    LMB_MAX_PATH = 4096
};

typedef struct lmb_file_status {
    bool is_regular, is_folder;

    unsigned mode; /* POSIX's permissions, or 0 */
    uint64_t size;
} lmb_file_status;

/* Follows links. */
bool lmb_system_status(const char *path, lmb_file_status *status);

/* Whether a file that is there is protected against writing. */
bool lmb_system_is_protected(const char *path);

typedef enum lmb_open_mode {
    LMB_OPEN_READ,
    LMB_OPEN_WRITE,
    LMB_OPEN_NEW /* fails with EEXIST on a name that is taken */
} lmb_open_mode;

FILE *lmb_system_open(const char *path, lmb_open_mode mode);

/* In one step, even if `to` is there. */
bool lmb_system_rename(const char *from, const char *to);

void lmb_system_remove(const char *path);

/* Some file systems have no modes, so this cannot fail. */
void lmb_system_set_mode(const char *path, unsigned mode);

/* What a symbolic link says, cut to fit. False for anything else, and always on Windows. */
bool lmb_system_read_link(const char *path, char content[LMB_MAX_PATH]);

/* The absolute path of a file or folder that is there, with no links, dots or backslashes. */
bool lmb_system_real_path(const char *path, char real[LMB_MAX_PATH]);

/* Calls `visit` with each name in a folder, and returns false as soon as that does. A folder that
 * cannot be listed has no names. */
typedef bool lmb_visit_fn(void *context, const char *name);
bool lmb_system_list(const char *folder, lmb_visit_fn *visit, void *context);

/* Holds back, on this thread, those of SIGHUP, SIGINT and SIGTERM that would end the program at
 * once, so that it can tidy up first. One that has come takes effect on release. The program's own
 * handlers are left alone, and on Windows nothing is held. */
typedef unsigned lmb_held_signals;
lmb_held_signals lmb_system_hold_signals(void);
bool lmb_system_signal_waits(lmb_held_signals held);
void lmb_system_release_signals(lmb_held_signals held);

#endif

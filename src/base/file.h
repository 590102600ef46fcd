/* Reading whole files, and writing them so that a failure leaves the old one whole. */
#ifndef LMB_BASE_FILE_H
#define LMB_BASE_FILE_H

#include "base/arena.h"
#include "base/system.h"

/* Gives room for a file's content, or fills in the error and returns NULL. */
typedef void *lmb_reserve_fn(void *context, size_t size);

/* Reads a regular file. Devices and pipes are refused, since they can block or never end. */
bool lmb_read_file(const char *path, lmb_reserve_fn *reserve, void *context, lmb_error *error);

/* The same into an arena, followed by a zero. A file of over `most_bytes` is refused. */
bool lmb_load_file(const char *path, size_t most_bytes, lmb_arena *arena, lmb_bytes *bytes,
                   lmb_error *error);

/* Writes under another name, then renames. A file that is protected against writing is an error.
 * A signal that ends the program meanwhile leaves the old file, and nothing else. */
bool lmb_write_file(const char *path, lmb_bytes bytes, lmb_error *error);

typedef struct lmb_output_file {
    const char *path;
    lmb_bytes bytes;
} lmb_output_file;

/* The same for files that belong together: all are replaced, or none. Errors go to the arena's. */
bool lmb_write_files(const lmb_output_file *files, int count, lmb_arena *scratch);

/* What a write to `path` would replace, followed by a zero: no data if nothing is there, and no
 * bytes if it cannot be read. It is for judging whether a file that the user did not name is our
 * own earlier output. Fails only for lack of memory. */
bool lmb_read_old_file(const char *path, lmb_arena *arena, lmb_bytes *old);

/* Fails as writing would, so that long work need not be done first. It changes nothing. */
bool lmb_check_writable(const char *path, lmb_error *error);

/* For a file that another program or library writes. */
typedef struct lmb_draft {
    const char *final_path;
    char target[LMB_MAX_PATH]; /* where that leads, if it is a link */
    char path[LMB_MAX_PATH];   /* a new, empty file beside the target, with its permissions */
} lmb_draft;

bool lmb_draft_begin(lmb_draft *draft, const char *final_path, lmb_error *error);

/* Fills the draft. If that fails, the draft is removed. */
bool lmb_draft_write(const lmb_draft *draft, lmb_bytes bytes, lmb_error *error);

/* Puts the draft in the final file's place. If that fails, the draft is removed. */
bool lmb_draft_commit(const lmb_draft *draft, lmb_error *error);

void lmb_draft_discard(const lmb_draft *draft);

/* A file that is too large to hold, written piece by piece with the promises of lmb_write_file().
 * A signal takes effect at the next piece, so write often. */
typedef struct lmb_stream {
    lmb_draft draft;
    FILE *file;
    lmb_held_signals held;
    lmb_error *error;
    bool failed;
} lmb_stream;

bool lmb_stream_begin(lmb_stream *stream, const char *path, lmb_error *error);

/* False from the first failure on. */
bool lmb_stream_write(lmb_stream *stream, lmb_bytes bytes);

/* Follows every successful begin. Puts the file in place if it `is_whole` and nothing has failed,
 * and returns whether it did. */
bool lmb_stream_end(lmb_stream *stream, bool is_whole);

#endif

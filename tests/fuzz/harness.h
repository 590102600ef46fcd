/* What the libFuzzer targets share. docs/testing.md says how to run them. */
#ifndef LMB_TESTS_FUZZ_HARNESS_H
#define LMB_TESTS_FUZZ_HARNESS_H

#include "base/memory.h"
#include "limber/import.h"

/* Each target has its own. */
void try_input(lmb_bytes input);

/* Makes the input a find. */
_Noreturn void report_find(const char *what);

static inline void require(bool holds, const char *what) {
    if (!holds) {
        report_find(what);
    }
}

/* Cuts the input at a line of "--8<--", and returns what follows it: no data, if there is none. */
lmb_bytes split_off_companion(lmb_bytes *input);

/* The path of a file in memory, which holds the input until the next call. */
const char *as_file(lmb_bytes input);

/* A `read_file` that gives the same for every path. Its context is an lmb_bytes. */
bool serve_bytes(void *context, const char *path, lmb_file *file);

/* Files may describe far more than they hold, within the limits. That is slow, and not what is
 * looked for, so this allocator refuses more than its megabytes. */
typedef struct memory_budget {
    size_t megabytes;
    size_t live_bytes;
} memory_budget;

lmb_allocator allocator_within(memory_budget *budget);

#endif

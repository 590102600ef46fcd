/* A libFuzzer target for every reader. docs/testing.md says how to run it.
 *
 * LIMBER_FUZZ_NAME is the name that the input goes by, such as "model.obj". Whatever follows a line
 * of "--8<--" is served as every file that the model refers to: its MTL, its texture, its buffer.
 */
#define _GNU_SOURCE

#include "formats/import.h"

#include <stdlib.h>
#include <string.h>

/* Files may describe far more than they hold, within the limits. That is not what is looked for. */
static const size_t MEMORY_BUDGET = (size_t)256 << 20;

typedef struct fuzz_run {
    lmb_bytes companion;
    size_t live_bytes;
} fuzz_run;

static void *allocate_within_budget(void *context, size_t size) {
    fuzz_run *run = context;
    void *memory = size <= MEMORY_BUDGET - run->live_bytes ? malloc(size) : NULL;
    run->live_bytes += memory ? size : 0;
    return memory;
}

static void release_to_budget(void *context, void *memory, size_t size) {
    ((fuzz_run *)context)->live_bytes -= size;
    free(memory);
}

static bool serve_companion(void *context, const char *path, lmb_file *file) {
    (void)path;
    const lmb_bytes companion = ((const fuzz_run *)context)->companion;
    void *room = companion.data ? lmb_file_reserve(file, companion.size) : NULL;
    if (room) {
        memcpy(room, companion.data, companion.size);
    }
    return room != NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char divider[] = "\n--8<--\n";
    const char *name = getenv("LIMBER_FUZZ_NAME");
    fuzz_run run = {0};
    const uint8_t *split = memmem(data, size, divider, sizeof divider - 1);
    if (split) {
        const uint8_t *rest = split + sizeof divider - 1;
        run.companion = (lmb_bytes){rest, (size_t)(data + size - rest)};
        size = (size_t)(split - data);
    }
    const lmb_import_desc desc = {.read_file = serve_companion,
                                  .context = &run,
                                  .allocator = {allocate_within_budget, release_to_budget, &run}};
    lmb_error error = {0};
    lmb_source source = lmb_source_for_import(name ? name : "model.limber", &desc, &error);
    if (!lmb_import_source(&source, &(lmb_bytes){data, size}, &desc) && error.code == LMB_OK) {
        abort(); /* a failure must say why */
    }
    lmb_source_release(&source);
    return 0;
}

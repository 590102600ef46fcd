/* A libFuzzer target for the readers of model files.
 *
 * LIMBER_FUZZ_NAME is the name that the input goes by, such as "model.obj". Whatever follows a line
 * of "--8<--" is served as every file that the model refers to: its MTL, its texture, its buffer.
 */
#include "harness.h"
#include "jobs.h"

#include <stdlib.h>

void try_input(lmb_bytes input) {
    lmb_bytes file = input;
    lmb_bytes companion = split_off_companion(&file);
    memory_budget budget = {.megabytes = 16};
    const lmb_import_desc desc = {
        .read_file = serve_bytes, .context = &companion, .allocator = allocator_within(&budget)};
    lmb_error error = {0};
    lmb_source *source =
        lmb_source_open_memory(file.data, file.size, getenv("LIMBER_FUZZ_NAME"), &desc, &error);
    if (succeeds(source != NULL, &error)) {
        do_some_job(source, input);
    }
    lmb_source_destroy(source);
    require(budget.live_bytes == 0, "nothing leaks");
}

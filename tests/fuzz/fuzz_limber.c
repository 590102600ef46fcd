/* A libFuzzer target for .limber files of one VERSION. An input is given the preamble, the tail and
 * the checksum that let it in, as a hostile file would have. */
#include "harness.h"
#include "jobs.h"
#include "limber/limber.h"
#include "model/model.h"
#include "robustness/use.h"

#include <stdlib.h>
#include <string.h>

static uint8_t *seal(lmb_bytes input, size_t size) {
    uint8_t *file = calloc(size, 1);
    require(file != NULL, "there is memory");
    memcpy(file, input.data, input.size);
    lmb_preamble preamble = {.version = VERSION, .size = (uint32_t)size};
    memcpy(preamble.magic, LMB_MAGIC, sizeof preamble.magic);
    memcpy(file, &preamble, sizeof preamble);
    memset(file + size - LMB_TAIL_BYTES, 0, LMB_TAIL_BYTES);
    lmb_model_seal(file, size);
    return file;
}

/* A tolerance makes a source of the model, which is then cooked anew. */
static void import(const uint8_t *file, size_t size, lmb_bytes input) {
    memory_budget budget = {.megabytes = 16};
    const lmb_import_desc desc = {.tolerance = choose(input, 3) ? 0.001F : 0,
                                  .allocator = allocator_within(&budget)};
    lmb_error error = {0};
    lmb_source *source = lmb_source_open_memory(file, size, "model.limber", &desc, &error);
    if (succeeds(source != NULL, &error)) {
        do_some_job(source, input);
    }
    lmb_source_destroy(source);
}

/* Retargeting plays each clip through, so a long one would only be slow. */
static void retarget(const lmb_model *model) {
    for (int i = 0; lmb_model_clip(model, i); i++) {
        if (lmb_clip_describe(lmb_model_clip(model, i)).seconds > 2) {
            return;
        }
    }
    lmb_retargeting *moves = lmb_retargeting_create(model, model, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_pose_sample(pose, lmb_retargeting_clip(moves, 0), 0.1F, LMB_WRAP_CLAMP);
    lmb_pose_destroy(pose);
    lmb_retargeting_destroy(moves);
}

void try_input(lmb_bytes input) {
    const size_t size = lmb_align_up(input.size + 1, LMB_ALIGNMENT);
    uint8_t *file = seal(input, size);
    lmb_error error = {0};
    lmb_model *model = lmb_model_load_memory(file, size, NULL, &error);
    if (succeeds(model != NULL, &error)) {
        use_model(model);
    }
    if (model && choose(input, 7) == 0) {
        retarget(model);
        import(file, size, input);
    }
    lmb_model_destroy(model);
    free(file);
}

#include "jobs.h"

#include "base/table.h"
#include "harness.h"
#include "limber/edit.h"
#include "puppet.h"
#include "robustness/use.h"
#include "source/source.h"

/* An edit or a retargeting of an hour's clip is slow, and finds no more. */
#define LONGEST_SECONDS 10.0F

static const struct {
    const char *name, *value;
} EDITS[] = {
    {"up", "z"},          {"up", "auto"},      {"front", "auto"},    {"cut", "a=0:1f:end"},
    {"mirror", "a=0"},    {"recenter", "*"},   {"in-place", "*"},    {"root-motion", "*"},
    {"close-loop", "*"},  {"retime", "*=0.7"}, {"event", "a=0:end"}, {"drop-clip", "0"},
    {"scale", "0.01"},    {"height", "1.8"},   {"drop-mesh", "*"},   {"no-meshes", NULL},
    {"max-weights", "1"}, {"resample", "7"},   {"reduce", "1"},      {"drop-joint", "*1*"}};

int choose(lmb_bytes input, int count) {
    return (int)(lmb_hash(input.data, input.size, (uint64_t)count) % (uint64_t)count);
}

bool succeeds(bool is_done, const lmb_error *error) {
    require(is_done || error->code != LMB_OK, "a failure says why");
    return is_done;
}

void cook_and_play(lmb_source *source, lmb_bytes input) {
    lmb_error error = {0};
    const lmb_export_desc desc = {.textures =
                                      (lmb_texture_storage)choose(input, LMB_STORE_NONE + 1),
                                  .check_loops = choose(input, 11) == 0};
    lmb_model *model = lmb_source_cook(source, &desc, &error);
    if (succeeds(model != NULL, &error)) {
        use_model(model);
    }
    lmb_model_destroy(model);
}

void write_and_reopen(lmb_source *source, lmb_bytes input) {
    lmb_error error = {0};
    size_t size = 0;
    const void *glb = lmb_source_glb_bytes(
        source, &(lmb_export_desc){.compress = choose(input, 3) == 0}, &size, &error);
    if (succeeds(glb != NULL, &error)) {
        const lmb_import_desc desc = {.allocator = *source->arena.allocator};
        lmb_source *again = lmb_source_open_memory(glb, size, "written.glb", &desc, &error);
        require(again || error.code == LMB_ERROR_MEMORY, error.message);
        lmb_source_destroy(again);
    }
}

static bool is_short(const lmb_source *source) {
    bool is = true;
    for (int i = 0; i < lmb_source_describe(source).clip_count; i++) {
        is &= lmb_source_clip_info(source, i).seconds <= LONGEST_SECONDS;
    }
    return is;
}

static void exchange_clips(lmb_source *source, bool gives) {
    lmb_error error = {0};
    lmb_source *puppet = open_puppet(NULL);
    succeeds(lmb_source_add_clips_from(gives ? puppet : source, gives ? source : puppet, &error),
             &error);
    lmb_source_destroy(puppet);
}

static void change(lmb_source *source, lmb_bytes input) {
    const int choice = choose(input, LMB_COUNT_OF(EDITS) + 6);
    lmb_error error = {0};
    if (choice < LMB_COUNT_OF(EDITS)) {
        succeeds(lmb_edit_text(source, EDITS[choice].name, EDITS[choice].value, &error), &error);
    } else {
        exchange_clips(source, choice % 2);
    }
}

void do_some_job(lmb_source *source, lmb_bytes input) {
    const int choice = choose(input, 8);
    if (choice < 2 && is_short(source)) {
        change(source, input);
    }
    if (choice == 0 || choice == 2) {
        write_and_reopen(source, input);
    } else {
        cook_and_play(source, input);
    }
}

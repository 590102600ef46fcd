/* Watching long calls, and cancelling each at every chance that it gives. */
#include "limber/crowd.h"
#include "limber/edit.h"
#include "limber/mesh.h"
#include "models.h"

#include <stdio.h>
#include <string.h>

typedef struct watcher {
    int calls, cancelling_call; /* from 1; 0 for none */
    char steps[256];            /* a word for each run of calls with the same step */
    const char *step;
    float fraction, highest;
} watcher;

static bool watch(void *context, const lmb_progress *progress) {
    watcher *seen = context;
    assert_true(seen->cancelling_call == 0 || seen->calls < seen->cancelling_call);
    assert_non_null(progress->subject);
    assert_true(progress->fraction >= 0 && progress->fraction <= 1);
    if (seen->step && strcmp(seen->step, progress->step) == 0) {
        assert_true(progress->fraction >= seen->fraction);
    } else {
        const size_t length = strlen(seen->steps);
        snprintf(seen->steps + length, sizeof seen->steps - length, "%s ", progress->step);
    }
    seen->step = progress->step;
    seen->fraction = progress->fraction;
    seen->highest = lmb_max(progress->fraction, seen->highest);
    return ++seen->calls != seen->cancelling_call;
}

/* The mannequin with one clip, slowed to over 64 frames. */
static lmb_source *open_walker(watcher *seen) {
    lmb_source *source = lmb_source_open(
        LMB_MANNEQUIN, &(lmb_import_desc){.progress = seen ? watch : NULL, .context = seen}, NULL);
    assert_true(lmb_edit_text(source, "clips", "walk", NULL) &&
                lmb_edit_retime(source, "walk", 0.25F, NULL) &&
                lmb_edit_resample(source, 30, NULL));
    return source;
}

static const char *write_tall_walk(void) {
    const char *path = scratch_path("tall.bvh");
    lmb_source *source = open_walker(NULL);
    assert_true(lmb_edit_scale(source, 100, NULL) && lmb_source_write(source, path, NULL, NULL));
    lmb_source_destroy(source);
    return path;
}

static const char *write_textured_triangle(void) {
    write_scratch("red.tga", RED_TGA, sizeof RED_TGA);
    write_scratch_text("red.mtl", mtl_with_texture("red.tga"));
    return write_scratch_text("red.obj", obj_with_library("red.mtl"));
}

static void a_cancelled_clip_file_leaves_the_source_as_it_was(void **state) {
    (void)state;
    const char *path = write_tall_walk();
    watcher seen = {0};
    lmb_source *source = open_walker(&seen);
    lmb_error error;
    int call = 1;
    for (seen = (watcher){.cancelling_call = 1}; !lmb_source_add_clips(source, path, &error);
         seen = (watcher){.cancelling_call = ++call}) {
        assert_fails(false, &error, LMB_ERROR_CANCELLED, "cancelled while re");
        assert_int_equal(lmb_source_describe(source).clip_count, 1);
    }
    assert_int_equal(seen.calls, call - 1);
    assert_string_equal(seen.steps, "reading retargeting ");
    assert_true(seen.highest > 0.5F);
    assert_int_equal(lmb_source_describe(source).clip_count, 2);
    lmb_source_destroy(source);
}

/* It takes the source over. The call that goes through must write what a first one does. */
static void cancel_each_write(lmb_source *source, watcher *seen, const char *steps) {
    const lmb_export_desc desc = {.textures = LMB_STORE_BC};
    const char *path = write_scratch_text("out.limber", "old");
    lmb_error error;
    int call = 1;
    for (*seen = (watcher){.cancelling_call = 1}; !lmb_source_write(source, path, &desc, &error);
         *seen = (watcher){.cancelling_call = ++call}) {
        assert_fails(false, &error, LMB_ERROR_CANCELLED, "cancelled while");
        assert_string_equal(read_whole_file(path).data, "old");
    }
    assert_int_equal(seen->calls, call - 1);
    assert_string_equal(seen->steps, steps);
    lmb_source_destroy(source);
}

static void a_cancelled_write_leaves_the_old_file(void **state) {
    (void)state;
    watcher seen = {0};
    cancel_each_write(open_walker(&seen), &seen, "cooking writing ");

    const char *path = write_textured_triangle();
    seen = (watcher){0};
    cancel_each_write(
        lmb_source_open(path, &(lmb_import_desc){.progress = watch, .context = &seen}, NULL), &seen,
        "cooking compressing writing ");
    lmb_model *model = lmb_model_load(scratch_path("out.limber"), NULL, NULL);
    assert_int_equal(lmb_model_texture(model, 0).format, LMB_TEXTURE_BC1);
    lmb_model_destroy(model);
}

static void a_cancelled_import_leaks_nothing(void **state) {
    (void)state;
    const char *path = write_textured_triangle();
    lmb_model *model = NULL;
    watcher seen = {0};
    for (int call = 1; !model; call++) {
        counting_allocator counter = {0};
        seen = (watcher){.cancelling_call = call};
        const lmb_import_desc desc = {
            .progress = watch, .context = &seen, .allocator = allocator_from(&counter)};
        lmb_error error;
        model = lmb_import(path, &desc, &error);
        assert_true(model ? seen.calls < call : error.code == LMB_ERROR_CANCELLED);
        lmb_model_destroy(model);
        assert_int_equal(counter.live_bytes, 0);
    }
    assert_string_equal(seen.steps, "reading cooking decoding ");
}

static void an_output_is_tried_before_the_work(void **state) {
    (void)state;
    watcher seen = {0};
    const lmb_import_desc desc = {.progress = watch, .context = &seen};
    lmb_error error;
    assert_fails(lmb_convert(write_textured_triangle(), "nowhere/a.limber", &desc, &error), &error,
                 LMB_ERROR_FILE, "cannot write");
    assert_int_equal(seen.calls, 0);
}

static void a_bake_can_be_cancelled(void **state) {
    (void)state;
    lmb_source *source = open_walker(NULL);
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    watcher seen = {.cancelling_call = 2};
    const lmb_bake_desc desc = {.progress = watch, .context = &seen};
    lmb_error error;
    assert_fails(lmb_bake_create(model, &desc, &error), &error, LMB_ERROR_CANCELLED, "baking");
    seen = (watcher){0};
    lmb_bake *bake = lmb_bake_create(model, &desc, NULL);
    assert_non_null(bake);
    assert_true(seen.highest > 0.8F);
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
    lmb_source_destroy(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cancelled_clip_file_leaves_the_source_as_it_was),
        cmocka_unit_test(a_cancelled_write_leaves_the_old_file),
        cmocka_unit_test(a_cancelled_import_leaks_nothing),
        cmocka_unit_test(an_output_is_tried_before_the_work),
        cmocka_unit_test(a_bake_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

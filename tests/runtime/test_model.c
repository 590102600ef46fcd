/* The .limber format, and what the API does with wrong arguments. */
#include "rig.h"

#include "cook/cook.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>

static void clips_play_on_the_same_skeleton_and_on_no_other(void **state) {
    const lmb_model *model = *state;
    const lmb_clip *clip = lmb_model_clip(model, 0);
    lmb_pose *own = lmb_pose_create(model, NULL, NULL);
    assert_true(lmb_pose_sample(own, clip, 0.3F, LMB_WRAP_LOOP));
    /* The same skeleton, and then one with another name, parent, or number of morphs. */
    for (int change = 0; change < 4; change++) {
        lmb_source source = make_full_rig();
        source.mesh_count = source.clip_count = 0;
        source.joints[3].name = change == 1 ? "other" : source.joints[3].name;
        source.joints[17].parent = change == 2 ? 15 : source.joints[17].parent;
        source.morph_count -= change == 3;
        lmb_model *bare = cook_rig(&source, 0);
        lmb_pose *pose = lmb_pose_create(bare, NULL, NULL);
        assert_int_equal(lmb_pose_sample(pose, clip, 0.3F, LMB_WRAP_LOOP), change == 0);
        const lmb_transform got = lmb_pose_joint(pose, 4);
        const lmb_transform expected = change ? source.joints[4].rest : lmb_pose_joint(own, 4);
        assert_near(lmb_quat_angle(got.rotation, expected.rotation), 0, 1e-5);
        assert_int_equal(lmb_pose_blend(pose, own, 0.5F), change == 0);
        assert_int_equal(lmb_pose_copy(pose, own), change == 0);
        lmb_pose_destroy(pose);
        lmb_model_destroy(bare);
        lmb_source_release(&source);
    }
    lmb_pose_destroy(own);
}

static int set_up(void **state) {
    lmb_source source = make_full_rig();
    *state = cook_rig(&source, 1e-3F);
    lmb_source_release(&source);
    return 0;
}

static void the_same_source_gives_the_same_bytes_on_any_kernels(void **state) {
    const lmb_model *model = *state;
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        if (lmb_isa_is_available(isa)) {
            lmb_model_destroy(model_for_isa(model, isa));
            lmb_source source = make_full_rig();
            lmb_model *again = cook_rig(&source, 1e-3F);
            assert_int_equal(again->size, model->size);
            assert_memory_equal(again->bytes, model->bytes, model->size);
            lmb_model_destroy(again);
            lmb_source_release(&source);
        }
    }
}

static void expect_refusal(const void *bytes, size_t size, lmb_status code, const char *cause) {
    lmb_error error = {0};
    assert_null(lmb_model_load(write_scratch("bad.limber", bytes, size), NULL, &error));
    assert_int_equal(error.code, code);
    assert_contains(error.message, "bad.limber: ");
    assert_contains(error.message, cause);
}

static void bad_files_are_refused_with_the_cause(void **state) {
    const lmb_model *model = *state;
    uint8_t *bytes = malloc(model->size);
    assert_non_null(bytes);
    memcpy(bytes, model->bytes, model->size);
    expect_refusal("", 0, LMB_ERROR_DAMAGED, "is empty");
    expect_refusal("glTF and so on", 14, LMB_ERROR_UNSUPPORTED, "not a .limber file");
    expect_refusal(bytes, 5, LMB_ERROR_DAMAGED, "cut off");
    expect_refusal(bytes, model->size - 64, LMB_ERROR_DAMAGED, "cut off");
    for (size_t at = 0; at < model->size; at += at < 64 ? 1 : 61) {
        bytes[at] ^= (uint8_t)(1 << at % 8);
        assert_null(lmb_model_load_memory(bytes, model->size, NULL, NULL));
        bytes[at] = model->bytes[at];
    }
    bytes[model->size - 1] = 0x80;
    expect_refusal(bytes, model->size, LMB_ERROR_DAMAGED, "checksum");
    bytes[offsetof(lmb_preamble, version)] = 99;
    expect_refusal(bytes, model->size, LMB_ERROR_UNSUPPORTED, "version 99");
    free(bytes);
    lmb_error error = {0};
    assert_null(lmb_model_load(scratch_path("none.limber"), NULL, &error));
    assert_int_equal(error.code, LMB_ERROR_FILE);
}

static void play_everything(const lmb_model *model) {
    posed state = posed_make(model);
    for (int i = 0; i < 3 * state.info.clip_count; i++) {
        const lmb_clip *clip = lmb_model_clip(model, i / 3);
        const float seconds = lmb_clip_describe(clip).seconds * (float)(i % 3) / 2;
        assert_true(lmb_pose_sample(state.pose, clip, seconds, LMB_WRAP_CLAMP));
    }
    posed_skin(&state, LMB_SKINNING_AS_SAVED);
    for (int i = 0; i < state.info.index_count; i++) {
        assert_in_range(lmb_model_indices(model)[i], 0, state.info.vertex_count - 1);
    }
    posed_release(&state);
}

/* The sanitizers are the judges here. */
static void changed_files_with_a_right_checksum_are_refused_or_harmless(void **state) {
    const lmb_model *model = *state;
    const lmb_sections *s = &model->sections;
    const uint8_t *const places[] = {model->bytes + sizeof(lmb_preamble),
                                     (const uint8_t *)s->parents,
                                     (const uint8_t *)s->meshes,
                                     (const uint8_t *)s->block_starts,
                                     (const uint8_t *)s->patches,
                                     (const uint8_t *)s->clips,
                                     s->clip_data};
    test_random random = {1};
    uint8_t *bytes = malloc(model->size);
    assert_non_null(bytes);
    int refused = 0;
    for (int round = 0; round < 3000; round++) {
        memcpy(bytes, model->bytes, model->size);
        const int at = round % 4 == 0 ? 64 + random_int(&random, (int)model->size - 64)
                                      : (int)(places[round % LMB_COUNT_OF(places)] - model->bytes) +
                                            random_int(&random, 256);
        bytes[at] = (uint8_t)(round % 2 ? random_bits(&random) : bytes[at] + 1U);
        lmb_model_seal(bytes, model->size);
        lmb_model *changed = lmb_model_load_memory(bytes, model->size, NULL, NULL);
        refused += !changed;
        if (changed) {
            play_everything(changed);
        }
        lmb_model_destroy(changed);
    }
    assert_in_range(refused, 500, 2500);
    free(bytes);
}

static void cooking_survives_an_allocator_that_fails(void **unused) {
    (void)unused;
    lmb_source source = make_full_rig();
    lmb_model *model = NULL;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    source.arena.allocator = &allocator;
    for (long call = 1; !model; call++) {
        counter = (counting_allocator){.failing_call = call};
        model = lmb_cook(&source, 0);
        assert_true(model
                        ? counter.calls < call
                        : source.arena.error->code == LMB_ERROR_MEMORY && counter.live_bytes == 0);
    }
    lmb_model_destroy(model);
    assert_int_equal(counter.live_bytes, 0);
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_same_source_gives_the_same_bytes_on_any_kernels),
        cmocka_unit_test(bad_files_are_refused_with_the_cause),
        cmocka_unit_test(changed_files_with_a_right_checksum_are_refused_or_harmless),
        cmocka_unit_test(cooking_survives_an_allocator_that_fails),
        cmocka_unit_test(clips_play_on_the_same_skeleton_and_on_no_other),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}

/* The ways in which a model holds its textures. */
#include "rig.h"

#include "formats/image/compress.h"
#include "formats/image/image.h"
#include "import/texture_storage.h"
#include "model/model.h"

#include <string.h>

enum {
    SIDE = 160
};

static void a_mip_is_the_mean_in_linear_light(void **unused) {
    (void)unused;
    static const uint8_t black_and_white[] = {0, 0, 0, 255, 255, 255, 255, 255};
    const lmb_rgba_image image = {2, 1, black_and_white};
    uint8_t mean[4];
    lmb_resample(image, (lmb_texel_meaning){.is_srgb = true}, 1, 1, mean);
    assert_int_equal(mean[0], 188); /* 255 * (1.055 * 0.5^(1 / 2.4) - 0.055) = 187.5 */
    lmb_resample(image, (lmb_texel_meaning){0}, 1, 1, mean);
    assert_in_range(mean[0], 127, 128);
}

static void an_odd_texel_is_shared_by_area(void **unused) {
    (void)unused;
    static const uint8_t column[] = {30, 0, 0, 0, 90, 0, 0, 30, 240, 0, 0, 0};
    uint8_t halves[8];
    lmb_resample((lmb_rgba_image){1, 3, column}, (lmb_texel_meaning){0}, 1, 2, halves);
    assert_memory_equal(halves, ((const uint8_t[]){50, 0, 0, 10, 190, 0, 0, 10}), sizeof halves);
}

static void clear_texels_lend_no_colour_and_normals_keep_their_length(void **unused) {
    (void)unused;
    static const uint8_t red_and_clear_green[] = {255, 0, 0, 254, 0, 255, 0, 0};
    uint8_t mean[4];
    lmb_resample((lmb_rgba_image){2, 1, red_and_clear_green},
                 (lmb_texel_meaning){.has_alpha = true}, 1, 1, mean);
    assert_memory_equal(mean, ((const uint8_t[]){255, 0, 0, 127}), sizeof mean);
    static const uint8_t ridge[] = {218, 128, 218, 255, 37, 128, 218, 255};
    lmb_resample((lmb_rgba_image){2, 1, ridge}, (lmb_texel_meaning){.is_normal = true}, 1, 1, mean);
    assert_int_equal(mean[2], 255);
}

static lmb_source_image make_image(lmb_arena *arena, int width, int height, uint8_t alpha) {
    uint8_t *texels = LMB_NEW(arena, uint8_t, 4 * width * height);
    assert_non_null(texels);
    for (int i = 0; i < width * height; i++) {
        memcpy(texels + 4 * i,
               (const uint8_t[]){(uint8_t)(i % width), (uint8_t)(i / width), 77, alpha}, 4);
    }
    return (lmb_source_image){LMB_TEXTURE_RGBA8,           width, height, 1, texels,
                              (size_t)(4 * width * height)};
}

static void blocks_have_every_level_and_sides_that_direct3d_takes(void **unused) {
    (void)unused;
    lmb_arena arena = {0};
    lmb_source_image image = make_image(&arena, 17, 5, 255);
    float error = 0;
    assert_true(lmb_compress_image(&arena, &image, (lmb_texel_meaning){.has_alpha = true}, &error));
    assert_true(image.format == LMB_TEXTURE_BC1 && image.width == 20 && image.height == 8);
    assert_int_equal(image.level_count, 5); /* 20, 10, 5, 2 and 1 wide */
    assert_int_equal(image.size, 8 * (5 * 2 + 3 + 2 + 1 + 1));
    const lmb_source_image last = {
        LMB_TEXTURE_BC1, 1, 1, 1, (const uint8_t *)image.pixels + image.size - 8, 8};
    const uint8_t *mean = lmb_texture_rgba(&arena, &last);
    assert_vec3_near(vec3(mean[0], mean[1], mean[2]), vec3(8, 2, 77), 2.5);
    lmb_arena_release(&arena);
}

/* Its one drawn material has a PNG for colour, which is half clear, and bare pixels for emission.
 * Another material, which nothing is drawn with, has a third texture. */
static lmb_source make_textured_rig(void) {
    lmb_source source = make_full_rig();
    for (int i = 0; i < 3; i++) {
        assert_non_null(lmb_source_add_texture(&source, "ramp"));
        source.textures[i].image = make_image(&source.arena, SIDE, SIDE, (uint8_t)(128 + i));
    }
    assert_true(lmb_encode_png(&source.arena, &source.textures->image, &source.textures->file));
    lmb_source_material *spare = lmb_source_add_material(&source, "spare");
    assert_non_null(spare);
    spare->color_texture = 2;
    source.materials->color_texture = 0;
    source.materials->emission_texture = 1;
    source.materials->emission = vec3(1, 1, 1);
    source.materials->alpha_mode = LMB_ALPHA_BLEND;
    lmb_model_destroy(cook_rig(&source, 0.1F));
    return source;
}

static void expect_ramp(lmb_texture texture, int alpha, int reach) {
    lmb_arena arena = {0};
    const uint8_t *texels =
        lmb_texture_rgba(&arena, &(lmb_source_image){texture.format, texture.width, texture.height,
                                                     1, texture.pixels, texture.size});
    assert_true(texels && texture.width == SIDE && texture.height == SIDE);
    for (int i = 0; i < SIDE * SIDE; i++, texels += 4) {
        assert_near(texels[0], i % SIDE, reach);
        assert_near(texels[1], (i - i % SIDE) / (double)SIDE, reach);
        assert_int_equal(texels[3], alpha);
    }
    lmb_arena_release(&arena);
}

static void each_storage_holds_the_drawn_textures_alone(void **unused) {
    (void)unused;
    lmb_source source = make_textured_rig();
    lmb_model *raw = lmb_cook_with_textures(&source, 0.1F, LMB_STORE_DEFAULT);
    assert_int_equal(lmb_model_describe(raw).texture_count, 2);
    assert_int_equal(lmb_model_material(raw, 1).color_texture, -1);
    expect_ramp(lmb_model_texture(raw, 0), 128, 0);

    lmb_model *blocks = lmb_cook_with_textures(&source, 0.1F, LMB_STORE_BC);
    assert_int_equal(lmb_model_texture(blocks, 0).format, LMB_TEXTURE_BC3);
    assert_int_equal(lmb_model_texture(blocks, 1).format, LMB_TEXTURE_BC1);
    expect_ramp(lmb_model_texture(blocks, 0), 128, 8); /* one step of 5 bits */
    expect_ramp(lmb_model_texture(blocks, 1), 255, 8);

    lmb_model *encoded = lmb_cook_with_textures(&source, 0.1F, LMB_STORE_ENCODED);
    const lmb_texture file = lmb_model_texture(encoded, 0);
    assert_true(file.format == LMB_TEXTURE_ENCODED && file.width == SIDE);
    assert_int_equal(file.size, source.textures->file.size);
    assert_memory_equal(file.pixels, source.textures->file.data, file.size);
    assert_memory_equal(lmb_model_texture(encoded, 1).pixels, "\x89PNG", 4);

    lmb_model *none = lmb_cook_with_textures(&source, 0.1F, LMB_STORE_NONE);
    assert_int_equal(lmb_model_describe(none).texture_count, 0);
    assert_vec3_near(lmb_model_material(none, 0).emission, vec3(0, 0, 0), 0);
    assert_int_equal(source.textures->image.format, LMB_TEXTURE_RGBA8);
    lmb_model *const all[] = {raw, blocks, encoded, none};
    for (int i = 0; i < LMB_COUNT_OF(all); i++) {
        lmb_model_destroy(all[i]);
    }
    lmb_source_release(&source);
}

static void noise_in_blocks_gets_a_warning(void **unused) {
    (void)unused;
    lmb_source source = make_textured_rig();
    warning_log log = {0};
    source.warn_with_code = collect_coded_warning;
    source.warn_context = &log;
    test_random random = {1};
    uint32_t noise[8 * 8];
    for (int i = 0; i < LMB_COUNT_OF(noise); i++) {
        noise[i] = random_bits(&random);
    }
    source.textures[1].image = (lmb_source_image){LMB_TEXTURE_RGBA8, 8, 8, 1, noise, sizeof noise};
    source.textures[1].name = "noise";
    lmb_model_destroy(lmb_cook_with_textures(&source, 0.1F, LMB_STORE_BC));
    assert_int_equal(log.count, 1);
    assert_contains(log.text, "texture \"noise\" loses much");
    lmb_source_release(&source);
}

/* The state is a model with encoded textures. */
static void importing_decodes_and_leaves_the_clips_bit_for_bit(void **state) {
    const lmb_model *encoded = *state;
    lmb_model *model = lmb_import_memory(encoded->bytes, encoded->size, "hero.limber", NULL, NULL);
    assert_non_null(model);
    expect_ramp(lmb_model_texture(model, 1), 129, 0);
    assert_int_equal(model->sections.counts.clip_data, encoded->sections.counts.clip_data);
    assert_memory_equal(model->sections.clip_data, encoded->sections.clip_data,
                        (size_t)model->sections.counts.clip_data);
    assert_memory_equal(model->clips->record, encoded->clips->record, sizeof(lmb_clip_record));
    lmb_model_destroy(model);
}

static void a_file_keeps_its_storage_until_asked_and_converts_back(void **state) {
    const lmb_model *encoded = *state;
    lmb_error error = {0};
    lmb_source *source =
        lmb_source_open_memory(encoded->bytes, encoded->size, "hero.limber", NULL, NULL);
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    assert_true(model && model->size == encoded->size);
    lmb_model_destroy(model);
    assert_fails(
        lmb_source_cook(source, &(lmb_export_desc){.textures = LMB_STORE_NONE + 1}, &error), &error,
        LMB_ERROR_ARGUMENT, "no way to hold textures");
    for (lmb_texture_storage storage = LMB_STORE_RAW; storage <= LMB_STORE_NONE; storage++) {
        const char *cooked = scratch_path("hero.limber");
        const char *back = scratch_path("hero.glb");
        assert_true(
            lmb_source_write(source, cooked, &(lmb_export_desc){.textures = storage}, NULL));
        assert_true(lmb_convert(cooked, back, NULL, NULL));
        model = lmb_import(back, NULL, NULL);
        assert_int_equal(lmb_model_describe(model).texture_count,
                         storage == LMB_STORE_NONE ? 0 : 2);
        if (storage != LMB_STORE_NONE) {
            expect_ramp(lmb_model_texture(model, 0), 128, storage == LMB_STORE_BC ? 8 : 0);
        }
        lmb_model_destroy(model);
    }
    lmb_source_destroy(source);
}

static void only_a_default_that_is_mostly_pixels_gets_a_note(void **state) {
    const lmb_model *encoded = *state;
    lmb_model *raw = lmb_import_memory(encoded->bytes, encoded->size, "hero.limber", NULL, NULL);
    assert_non_null(raw);
    for (int i = 0; i < 3; i++) {
        const lmb_model *model = i == 2 ? encoded : raw;
        warning_log log = {0};
        lmb_source *source = lmb_source_open_memory(
            model->bytes, model->size, "hero.limber",
            &(lmb_import_desc){.warn_with_code = collect_coded_warning, .context = &log}, NULL);
        assert_true(lmb_source_write(
            source, scratch_path("note.limber"),
            &(lmb_export_desc){.textures = i == 1 ? LMB_STORE_RAW : LMB_STORE_DEFAULT}, NULL));
        assert_int_equal(strstr(log.text, "[textures-large]") != NULL, i == 0);
        lmb_source_destroy(source);
    }
    lmb_model_destroy(raw);
}

static bool compress_again(void *model, const lmb_allocator *allocator, lmb_error *error) {
    const lmb_source like = lmb_source_make("hero.limber", allocator, error);
    lmb_model *changed = lmb_change_texture_storage(model, LMB_STORE_BC, &like);
    const bool is_changed = changed != NULL;
    lmb_model_destroy(changed);
    return is_changed;
}

static void each_allocation_may_fail(void **state) {
    fail_each_allocation(compress_again, *state);
}

static int set_up(void **state) {
    lmb_source source = make_textured_rig();
    *state = lmb_cook_with_textures(&source, 0.1F, LMB_STORE_ENCODED);
    lmb_source_release(&source);
    return *state ? 0 : -1;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mip_is_the_mean_in_linear_light),
        cmocka_unit_test(an_odd_texel_is_shared_by_area),
        cmocka_unit_test(clear_texels_lend_no_colour_and_normals_keep_their_length),
        cmocka_unit_test(blocks_have_every_level_and_sides_that_direct3d_takes),
        cmocka_unit_test(each_storage_holds_the_drawn_textures_alone),
        cmocka_unit_test(noise_in_blocks_gets_a_warning),
        cmocka_unit_test(importing_decodes_and_leaves_the_clips_bit_for_bit),
        cmocka_unit_test(a_file_keeps_its_storage_until_asked_and_converts_back),
        cmocka_unit_test(only_a_default_that_is_mostly_pixels_gets_a_note),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}

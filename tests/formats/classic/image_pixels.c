/* Unpacking, resizing, compressing and packing pixels, against plain arithmetic. */
#include "formats/image/blocks.h"
#include "formats/image/compress.h"
#include "formats/image/maps.h"
#include "formats/shortage.h"

#include <string.h>

static lmb_arena arena;

static int release_arena(void **state) {
    (void)state;
    lmb_arena_release(&arena);
    return 0;
}

static uint8_t *random_bytes(test_random *random, int count) {
    uint8_t *bytes = LMB_NEW(&arena, uint8_t, count);
    assert_non_null(bytes);
    for (int i = 0; i < count; i++) {
        bytes[i] = (uint8_t)random_bits(random);
    }
    return bytes;
}

static lmb_source_image rgba_image(int width, int height, const void *texels) {
    return (lmb_source_image){LMB_TEXTURE_RGBA8,           width, height, 1, texels,
                              (size_t)(4 * width * height)};
}

/* ---- Blocks ---- */

static int bits_at(const uint8_t *bytes, int first, int count) {
    int value = 0;
    for (int i = first + count - 1; i >= first; i--) {
        value = 2 * value + (bytes[i / 8] >> i % 8 & 1);
    }
    return value;
}

/* A palette starts with its two ends, and the steps between them follow. */
static long palette_entry(int first, int second, int choice, int steps) {
    return choice == 1 ? second : lround(first + (second - first) * fmax(choice - 1, 0) / steps);
}

static long block_color(const uint8_t *block, bool is_bc1, int texel, int channel) {
    static const int starts[] = {11, 5, 0};
    const int choice = bits_at(block, 32 + 2 * texel, 2);
    const int steps = is_bc1 && bits_at(block, 0, 16) <= bits_at(block, 16, 16) ? 2 : 3;
    if (choice > steps || channel == 3) {
        return choice > steps ? 0 : 255;
    }
    const int width = channel == 1 ? 6 : 5;
    int ends[2];
    for (int i = 0; i < 2; i++) { /* the bits are repeated to fill a byte */
        ends[i] =
            bits_at(block, 16 * i + starts[channel], width) * ((1 << width) + 1) >> (2 * width - 8);
    }
    return palette_entry(ends[0], ends[1], choice, steps);
}

static long block_value(lmb_texture_format format, const uint8_t *block, int texel, int channel) {
    if (format == LMB_TEXTURE_BC1 || channel < 3) {
        const bool is_bc1 = format == LMB_TEXTURE_BC1;
        return block_color(is_bc1 ? block : block + 8, is_bc1, texel, channel);
    }
    if (format == LMB_TEXTURE_BC2) {
        return bits_at(block, 4 * texel, 4) * 255 / 15;
    }
    const int choice = bits_at(block, 16 + 3 * texel, 3);
    const int steps = block[0] > block[1] ? 7 : 5;
    return choice > steps ? (choice - 6) * 255 : palette_entry(block[0], block[1], choice, steps);
}

/* The first block has equal ends, and the last column and row are cut. */
static void random_blocks_unpack_as_the_specification_says(void **state) {
    (void)state;
    test_random random = {1};
    for (lmb_texture_format format = LMB_TEXTURE_BC1; format <= LMB_TEXTURE_BC3; format++) {
        const int size = format == LMB_TEXTURE_BC1 ? 8 : 16;
        uint8_t *blocks = random_bytes(&random, 16 * size);
        memset(blocks, 0x77, 4);
        const lmb_source_image image = {format, 13, 15, 1, blocks, (size_t)(16 * size)};
        const uint8_t *texels = lmb_texture_rgba(&arena, &image);
        for (int i = 0; i < 4 * 13 * 15; i++) {
            const int x = i / 4 % 13;
            const int y = i / 4 / 13;
            assert_int_equal(texels[i], block_value(format, blocks + size * (y / 4 * 4 + x / 4),
                                                    y % 4 * 4 + x % 4, i % 4));
        }
    }
}

static void a_whole_block_needs_nothing_after_it(void **state) {
    (void)state;
    static const uint8_t white[8] = {0xFF, 0xFF};
    const lmb_source_image image = {LMB_TEXTURE_BC1, 4, 4, 1, white, sizeof white};
    assert_int_equal(lmb_texture_rgba(&arena, &image)[4 * 15], 255);
}

/* ---- Resizing ---- */

static double to_light(double value) {
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static double from_light(double light) {
    return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

/* Each old texel is cut into as many pieces as the new image has texels, and the reverse. */
static double mean_of_pieces(lmb_rgba_image from, lmb_texel_meaning meaning, int width, int height,
                             int index) {
    const int channel = index % 4;
    const bool is_light = meaning.is_srgb && channel < 3;
    double sum = 0;
    double weights = 0;
    for (int piece = 0; piece < from.width * from.height; piece++) {
        const int x = (index / 4 % width * from.width + piece % from.width) / width;
        const int y = (index / 4 / width * from.height + piece / from.width) / height;
        const uint8_t *texel = from.texels + 4 * (y * from.width + x);
        const double weight = meaning.has_alpha && channel < 3 ? texel[3] : 1;
        sum += weight * (is_light ? to_light(texel[channel] / 255.0) : texel[channel] / 255.0);
        weights += weight;
    }
    return 255 * (is_light ? from_light(sum / weights) : sum / weights);
}

static void a_new_texel_is_the_mean_of_the_area_that_it_covers(void **state) {
    (void)state;
    static const int sizes[][4] = {{5, 3, 3, 2}, {2, 3, 5, 4}, {4, 6, 2, 3}, {3, 5, 1, 1}};
    test_random random = {1};
    for (int i = 0; i < 4 * LMB_COUNT_OF(sizes); i++) {
        const int *size = sizes[i / 4];
        const lmb_texel_meaning meaning = {.is_srgb = i % 2 == 1, .has_alpha = i % 4 >= 2};
        uint8_t *old = random_bytes(&random, 4 * size[0] * size[1]);
        for (int texel = 0; texel < size[0] * size[1]; texel++) {
            old[4 * texel + 3] |= 32;
        }
        const lmb_rgba_image from = {size[0], size[1], old};
        uint8_t texels[4 * 5 * 4];
        lmb_resample(from, meaning, size[2], size[3], texels);
        for (int at = 0; at < 4 * size[2] * size[3]; at++) {
            assert_near(texels[at], mean_of_pieces(from, meaning, size[2], size[3], at), 0.6);
        }
    }
}

static void clear_texels_lend_no_colour_and_normals_keep_their_length(void **state) {
    (void)state;
    static const struct {
        lmb_texel_meaning meaning;
        uint8_t pair[8];
        double mean[4];
    } cases[] = {
        {{.has_alpha = true}, {255, 0, 0, 0, 0, 0, 200, 254}, {0, 0, 200, 127}},
        {{.has_alpha = true}, {200, 0, 0, 0, 0, 0, 100, 0}, {100, 0, 50, 0}},
        {{.is_normal = true}, {255, 127, 127, 8, 128, 128, 255, 8}, {218, 127.5, 217.3, 8}},
        {{.is_normal = true}, {255, 127, 127, 8, 8, 128, 128, 8}, {255, 127.5, 127.5, 8}},
        {{.is_normal = true}, {255, 127, 127, 8, 0, 128, 128, 8}, {127.5, 127.5, 255, 8}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        uint8_t texel[4];
        lmb_resample((lmb_rgba_image){2, 1, cases[i].pair}, cases[i].meaning, 1, 1, texel);
        for (int channel = 0; channel < 4; channel++) {
            assert_near(texel[channel], cases[i].mean[channel], 0.6);
        }
    }
}

/* ---- Compressing ---- */

static const uint8_t *compress(lmb_source_image *image, float *error) {
    assert_true(lmb_compress_image(&arena, image, (lmb_texel_meaning){.has_alpha = true}, error));
    return lmb_texture_rgba(&arena, image);
}

static void black_and_white_survive_and_one_clear_texel_asks_for_bc3(void **state) {
    (void)state;
    test_random random = {1};
    uint8_t *texels = random_bytes(&random, 4 * 8 * 12);
    for (int i = 0; i < 4 * 8 * 12; i++) {
        texels[i] = i % 4 == 3 || texels[i / 4 * 4] >= 128 ? 255 : 0;
    }
    for (int is_clear = 0; is_clear < 2; is_clear++) {
        texels[4 * 8 * 12 - 1] = is_clear ? 0 : 255;
        lmb_source_image image = rgba_image(8, 12, texels);
        float error = -1;
        assert_memory_equal(compress(&image, &error), texels, 4 * 8 * 12);
        assert_int_equal(image.format, is_clear ? LMB_TEXTURE_BC3 : LMB_TEXTURE_BC1);
        assert_near(error, 0, 0);
    }
}

static void the_error_is_the_root_mean_square_of_the_colours_alone(void **state) {
    (void)state;
    test_random random = {1};
    const uint8_t *texels = random_bytes(&random, 4 * 8 * 4);
    lmb_source_image image = rgba_image(8, 4, texels);
    float error = -1;
    const uint8_t *decoded = compress(&image, &error);
    double sum = 0;
    for (int i = 0; i < 4 * 8 * 4; i++) {
        sum += i % 4 == 3 ? 0 : pow(decoded[i] - texels[i], 2);
    }
    assert_near(error, sqrt(sum / (3 * 8 * 4)), 1e-4);
}

static void either_side_alone_is_stretched_to_a_multiple_of_4(void **state) {
    (void)state;
    uint8_t texels[8][4];
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        for (int i = 0; i < 8 * 4; i++) { /* the second row, or the second column, is white */
            texels[i / 4][i % 4] = i % 4 == 3 || (is_wide ? i / 16 : i / 4 % 2) ? 255 : 0;
        }
        lmb_source_image image = rgba_image(is_wide ? 4 : 2, is_wide ? 2 : 4, texels);
        float error = -1;
        const uint8_t *decoded = compress(&image, &error);
        assert_true(image.width == 4 && image.height == 4 && image.level_count == 3);
        for (int i = 0; i < 16; i++) {
            assert_int_equal(decoded[4 * i], (is_wide ? i / 4 : i % 4) >= 2 ? 255 : 0);
        }
    }
}

/* ---- Packing ---- */

enum {
    SQUARE,
    ROW,
    COLUMN,
    CLEAR_CORNER,
    MAP_COUNT
};

/* A source with those maps, of which the square is clamped, and with one material. */
static lmb_source_material *add_maps(lmb_source *source) {
    static const uint8_t square[] = {1, 2, 3, 255, 4, 5, 6, 255, 7, 8, 9, 255, 10, 11, 12, 255};
    static const uint8_t pair[] = {0, 20, 0, 255, 0, 30, 0, 255};
    static const uint8_t corner[] = {0, 9, 0, 255, 0, 9, 0, 255, 0, 9, 0, 255, 0, 9, 0, 40};
    const lmb_source_image images[] = {rgba_image(2, 2, square), rgba_image(2, 1, pair),
                                       rgba_image(1, 2, pair), rgba_image(2, 2, corner)};
    for (int i = 0; i < MAP_COUNT; i++) {
        lmb_source_texture *texture = lmb_source_add_texture(source, "map");
        if (!texture) {
            return NULL;
        }
        texture->image = images[i];
        texture->sampler.wrap_u = i == SQUARE ? LMB_TEXTURE_CLAMP : LMB_TEXTURE_REPEAT;
    }
    return lmb_source_add_material(source, "");
}

static void an_opacity_map_is_stretched_and_gives_its_alpha_or_else_its_grey(void **state) {
    (void)state;
    static const struct {
        int opacity;
        uint8_t alphas[4];
    } cases[] = {
        {ROW, {20, 30, 20, 30}}, {COLUMN, {20, 20, 30, 30}}, {CLEAR_CORNER, {255, 255, 255, 40}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source source = lmb_source_make("model", NULL, NULL);
        lmb_source_material *material = add_maps(&source);
        assert_non_null(material);
        material->color_texture = SQUARE;
        material->opacity_texture = cases[i].opacity;
        material->color.w = 0.5F;
        assert_true(lmb_pack_grey_maps(&source));
        assert_true(material->color.w == 1 && material->opacity_texture == -1);
        const lmb_source_texture *packed = &source.textures[material->color_texture];
        assert_true(packed->image.format == LMB_TEXTURE_RGBA8 && packed->image.level_count == 1 &&
                    packed->sampler.wrap_u == LMB_TEXTURE_CLAMP);
        for (int at = 0; at < 16; at++) {
            assert_int_equal(((const uint8_t *)packed->image.pixels)[at],
                             at % 4 == 3 ? cases[i].alphas[at / 4] : at - at / 4 + 1);
        }
        lmb_source_release(&source);
    }
}

static void an_image_that_is_its_own_opacity_map_is_left_alone(void **state) {
    (void)state;
    lmb_source source = lmb_source_make("model", NULL, NULL);
    lmb_source_material *material = add_maps(&source);
    assert_non_null(material);
    material->color_texture = material->opacity_texture = SQUARE;
    assert_true(lmb_pack_grey_maps(&source));
    assert_true(source.texture_count == MAP_COUNT && material->color_texture == SQUARE);
    lmb_source_release(&source);
}

static bool pack_finish(lmb_source *source, const int maps[2], bool (*pack)(lmb_source *source)) {
    lmb_source_material *material = add_maps(source);
    if (material) {
        material->roughness_texture = maps[0];
        material->metalness_texture = maps[1];
    }
    return material && pack(source);
}

static bool pack_pixels(lmb_source *source, const lmb_import_desc *desc, const void *maps) {
    (void)desc;
    return pack_finish(source, maps, lmb_pack_grey_maps);
}

static bool describe_with_mip_levels(lmb_source *source) {
    for (int i = 0; i < MAP_COUNT; i++) {
        source->textures[i].image.level_count = 2;
    }
    return lmb_describe_packed_maps(source);
}

static void a_packed_map_is_described_as_its_larger_part_or_else_its_first(void **state) {
    (void)state;
    static const int cases[][4] = {{ROW, SQUARE, 2, 2}, {ROW, COLUMN, 2, 1}, {COLUMN, ROW, 1, 2}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source source = lmb_source_make("model", NULL, NULL);
        assert_true(pack_finish(&source, cases[i], describe_with_mip_levels));
        const lmb_source_image *image = &source.textures[MAP_COUNT].image;
        assert_true(image->format == LMB_TEXTURE_ENCODED && image->level_count == 1);
        assert_true(image->width == cases[i][2] && image->height == cases[i][3]);
        lmb_source_release(&source);
        assert_job_can_run_out(pack_pixels, cases[i], "model", NULL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_blocks_unpack_as_the_specification_says),
        cmocka_unit_test(a_whole_block_needs_nothing_after_it),
        cmocka_unit_test(a_new_texel_is_the_mean_of_the_area_that_it_covers),
        cmocka_unit_test(clear_texels_lend_no_colour_and_normals_keep_their_length),
        cmocka_unit_test(black_and_white_survive_and_one_clear_texel_asks_for_bc3),
        cmocka_unit_test(the_error_is_the_root_mean_square_of_the_colours_alone),
        cmocka_unit_test(either_side_alone_is_stretched_to_a_multiple_of_4),
        cmocka_unit_test(an_opacity_map_is_stretched_and_gives_its_alpha_or_else_its_grey),
        cmocka_unit_test(an_image_that_is_its_own_opacity_map_is_left_alone),
        cmocka_unit_test(a_packed_map_is_described_as_its_larger_part_or_else_its_first),
    };
    return cmocka_run_group_tests(tests, NULL, release_arena);
}

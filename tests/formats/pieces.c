/* The small things that readers share, against their specifications. */
#include "base/buffer.h"
#include "base/progress.h"
#include "formats/base64.h"
#include "formats/bezier.h"
#include "formats/bvh/read.h"
#include "formats/image/compress.h"
#include "formats/material.h"
#include "formats/text_place.h"
#include "formats/uri.h"
#include "support/support.h"

#include <string.h>

/* With no zero after it. */
static lmb_text copy_text(lmb_arena *arena, const char *text) {
    return (lmb_text){lmb_arena_copy(arena, text, strlen(text), 1), strlen(text)};
}

static void base_64_has_its_digits_and_only_padding_and_spaces_besides(void **state) {
    (void)state;
    for (int byte = 0; byte < 256; byte++) {
        const int digit = byte >= 'A' && byte <= 'Z'   ? byte - 'A'
                          : byte >= 'a' && byte <= 'z' ? byte - 'a' + 26
                          : byte >= '0' && byte <= '9' ? byte - '0' + 52
                          : byte == '+'                ? 62
                          : byte == '/'                ? 63
                                                       : -1;
        const bool is_skipped = byte == '=' || byte == ' ' || byte == '\r' || byte == '\n';
        const char text[] = {(char)byte, 'w'};
        uint8_t out[2];
        size_t size = 0;
        assert_int_equal(lmb_decode_base64((lmb_text){text, 2}, out, &size),
                         digit >= 0 || is_skipped);
        assert_int_equal(size, digit >= 0);
        assert_true(digit < 0 || out[0] == 4 * digit + 3);
    }
}

static void a_percent_sign_needs_two_hexadecimal_digits(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"%20%0a%fF%A9", " \n\xFF\xA9"},  {"a%4", "a%4"}, {"%", "%"}, {"%g1%1g", "%g1%1g"},
        {"%:1%@1%/1%`1", "%:1%@1%/1%`1"}, {"%%41", "%A"}};
    lmb_arena arena = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        uint8_t out[16];
        assert_int_equal(lmb_decode_percents(copy_text(&arena, cases[i][0]), out),
                         strlen(cases[i][1]));
        assert_memory_equal(out, cases[i][1], strlen(cases[i][1]));
    }
    assert_int_equal(lmb_hex_digit('g'), -1);
    lmb_arena_release(&arena);
}

static void a_place_counts_characters_and_every_kind_of_line_end(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t offset;
        int line, column;
    } cases[] = {{"ab", 0, 1, 1},     {"ab", 1, 1, 2},
                 {"ab", 9, 1, 3},     {"a\nb", 3, 2, 2},
                 {"a\rb", 3, 2, 2},   {"a\r\n", 3, 2, 1},
                 {"\r\n\r", 3, 3, 1}, {"\xC3\xA9\xE2\x82\xAC\xF0\x9F\x98\x80", 9, 1, 4}};
    lmb_arena arena = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_text_place place =
            lmb_place_in_text(copy_text(&arena, cases[i].text), cases[i].offset);
        assert_int_equal(place.line, cases[i].line);
        assert_int_equal(place.column, cases[i].column);
    }
    lmb_arena_release(&arena);
}

static double de_casteljau(double b, double c, double d, double t) {
    double points[] = {0, b, c, d};
    for (int count = 3; count > 0; count--) {
        for (int i = 0; i < count; i++) {
            points[i] += t * (points[i + 1] - points[i]);
        }
    }
    return points[0];
}

static void a_bezier_segment_passes_through_its_points_whatever_its_weights(void **state) {
    (void)state;
    static const double weights[] = {0.125, 0.25, 1.0 / 3, 2.0 / 3, 0.875};
    for (int i = 0; i < 25; i++) {
        const lmb_bezier segment = {weights[i % 5], 2, weights[i / 5], -1, 1};
        for (int step = 0; step <= 10; step++) {
            const double t = step / 10.0;
            const double share = de_casteljau(segment.out_weight, 1 - segment.in_weight, 1, t);
            /* Handles at the thirds need no search. */
            assert_near(lmb_bezier_rise(segment, share), de_casteljau(2, -1, 1, t),
                        i == 12 ? 1e-13 : 1e-8);
        }
    }
}

/* The transfer function of IEC 61966-2-1. */
static void colours_go_to_linear_light_and_back(void **state) {
    (void)state;
    for (int level = 0; level < 256; level++) {
        const double screen = level / 255.0;
        const double linear =
            screen <= 0.04045 ? screen / 12.92 : pow((screen + 0.055) / 1.055, 2.4);
        assert_near(lmb_linear_color(vec3((float)screen, 0, 0), 1).x, linear, 1e-6);
        assert_near(lmb_screen_color((lmb_vec4){(float)linear, 0, 0, 1}).x, screen, 1e-6);
    }
    const lmb_vec4 limited = lmb_linear_color(vec3(0, 1.5F, -1), 1.5F);
    assert_vec3_near(vec3(limited.y, limited.z, limited.w), vec3(1, 0, 1), 1e-6);
    assert_vec3_near(lmb_screen_color((lmb_vec4){0, 1.5F, -1, 1}), vec3(0, 1, 0), 0);
}

/* An exponent is 2 / roughness^4 - 2. */
static void shininess_and_roughness_have_their_ranges(void **state) {
    (void)state;
    assert_near(lmb_roughness_from_shininess(30), 0.5, 1e-6);
    assert_near(lmb_roughness_from_shininess(-5), 1, 0);
    assert_near(lmb_shininess_from_roughness(0.5F), 30, 1e-4);
    assert_near(lmb_shininess_from_roughness(1), 1, 0);
    assert_near(lmb_shininess_from_roughness(0), 1000, 0);
}

static void a_map_that_was_found_makes_the_colour_white(void **state) {
    (void)state;
    lmb_source_texture texture = {.file = {(const uint8_t *)"", 1}};
    lmb_source_material material = {.color_texture = 0};
    lmb_use_map_as_color(&(lmb_source){.textures = &texture}, &material);
    static const lmb_vec4 white = {1, 1, 1, 1};
    assert_memory_equal(&material.color, &white, sizeof white);
}

static bool log_changes(void *log, const lmb_progress *progress) {
    static float last;
    if (progress->fraction != last) {
        lmb_buffer_format(log, "%g ", (double)progress->fraction);
    }
    last = progress->fraction;
    return true;
}

/* Frames are read 16 at a time. An image's first level is three quarters of the work. */
static void reading_frames_and_compressing_report_the_share_that_is_done(void **state) {
    (void)state;
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "HIERARCHY ROOT a { CHANNELS 1 Xscale } MOTION Frames: 64 FrameTime: 1");
    for (int i = 0; i < 64; i++) {
        lmb_buffer_text(&text, "\n1");
    }
    lmb_buffer log = {0};
    lmb_source source = lmb_source_make("a.bvh", NULL, NULL);
    source.arena.watcher = &(lmb_watcher){.report = log_changes, .context = &log};
    assert_true(lmb_begin_item(&source.arena, "reading", "a.bvh", 0, 1) &&
                lmb_run_reader(lmb_read_bvh, &source, lmb_buffer_bytes(&text),
                               &(lmb_import_desc){0}, false));

    static const uint8_t texels[4 * 4 * 12];
    lmb_source_image image = {LMB_TEXTURE_RGBA8, 4, 12, 1, texels, sizeof texels};
    assert_true(lmb_begin_item(&source.arena, "compressing", "a.png", 0, 1) &&
                lmb_compress_image(&source.arena, &image, (lmb_texel_meaning){0}, &(float){0}));
    assert_non_null(lmb_buffer_extend(&log, 1));
    assert_string_equal(log.data, "0.25 0.5 0.75 0 0.25 0.5 ");
    lmb_source_release(&source);
    lmb_buffer_release(&log);
    lmb_buffer_release(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(base_64_has_its_digits_and_only_padding_and_spaces_besides),
        cmocka_unit_test(a_percent_sign_needs_two_hexadecimal_digits),
        cmocka_unit_test(a_place_counts_characters_and_every_kind_of_line_end),
        cmocka_unit_test(a_bezier_segment_passes_through_its_points_whatever_its_weights),
        cmocka_unit_test(colours_go_to_linear_light_and_back),
        cmocka_unit_test(shininess_and_roughness_have_their_ranges),
        cmocka_unit_test(a_map_that_was_found_makes_the_colour_white),
        cmocka_unit_test(reading_frames_and_compressing_report_the_share_that_is_done),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

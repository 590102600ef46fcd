/* The headers of DDS and JPEG files, field by field as their specifications lay them out. */
#include "formats/image/dds.h"
#include "formats/image/jpeg.h"
#include "support/support.h"

#include <string.h>

/* A DDS file as 32-bit words, on a little-endian machine. */
enum {
    HEIGHT = 3,
    WIDTH,
    LEVELS = 7,
    FORMAT_FLAGS = 20,
    LETTERS,
    BITS,
    MASKS,
    CAPS_2 = 28,
    DXGI = 32,
    AFTER_DX10 = 37
};

static lmb_image_job decode(lmb_arena *arena, const uint32_t *words, size_t size) {
    lmb_image_job job = {.file = {(const uint8_t *)words, size}, .arena = arena, .most_bytes = 999};
    assert_true(lmb_decode_dds(&job));
    return job;
}

static void each_dxgi_number_gives_its_format_or_is_refused(void **state) {
    (void)state;
    static const struct {
        uint32_t first, last;
        lmb_texture_format format;
        size_t size;
        const char *pixel;
    } known[] = {
        {27, 29, LMB_TEXTURE_RGBA8, 4, "\1\2\3\4"},   {70, 72, LMB_TEXTURE_BC1, 8, "\1\2\3\4"},
        {73, 75, LMB_TEXTURE_BC2, 16, "\1\2\3\4"},    {76, 78, LMB_TEXTURE_BC3, 16, "\1\2\3\4"},
        {87, 87, LMB_TEXTURE_RGBA8, 4, "\3\2\1\4"},   {90, 91, LMB_TEXTURE_RGBA8, 4, "\3\2\1\4"},
        {88, 88, LMB_TEXTURE_RGBA8, 4, "\3\2\1\377"}, {92, 93, LMB_TEXTURE_RGBA8, 4, "\3\2\1\377"}};
    lmb_arena arena = {0};
    uint32_t file[AFTER_DX10 + 4] = {
        [HEIGHT] = 1, 1, [FORMAT_FLAGS] = 4, [AFTER_DX10] = 0x04030201};
    memcpy(&file[LETTERS], "DX10", 4);
    for (file[DXGI] = 0; file[DXGI] < 130; file[DXGI]++) {
        int i = LMB_COUNT_OF(known) - 1;
        while (i >= 0 && (file[DXGI] < known[i].first || file[DXGI] > known[i].last)) {
            i--;
        }
        if (i < 0) {
            assert_contains(decode(&arena, file, sizeof *file * AFTER_DX10).fault,
                            "a kind of DDS other than");
            assert_string_equal(decode(&arena, file, sizeof *file * DXGI).fault, "is cut off");
            continue;
        }
        const size_t size = sizeof *file * AFTER_DX10 + known[i].size;
        const lmb_image_job job = decode(&arena, file, size);
        assert_null(job.fault);
        assert_int_equal(job.image.format, known[i].format);
        assert_int_equal(job.image.size, known[i].size);
        assert_memory_equal(job.image.pixels, known[i].pixel, 4);
        assert_string_equal(decode(&arena, file, size - 1).fault, "is cut off");
    }
    lmb_arena_release(&arena);
}

static void plain_pixels_take_one_to_four_whole_bytes(void **state) {
    (void)state;
    lmb_arena arena = {0};
    uint32_t file[34] = {[HEIGHT] = 1, 1,          [FORMAT_FLAGS] = 0x40, [MASKS] = 3, 12, 48,
                         192,          [32] = 0x39};
    for (file[BITS] = 0; file[BITS] <= 40; file[BITS]++) {
        const lmb_image_job job = decode(&arena, file, sizeof file);
        assert_int_equal(!job.fault, file[BITS] % 8 == 0 && file[BITS] % 40 != 0);
        assert_true(job.fault || memcmp(job.image.pixels, "\x55\xAA\xFF\xFF", 4) == 0);
    }
    file[BITS] = 8;
    file[WIDTH] = 3;
    assert_int_equal(decode(&arena, file, sizeof file).image.size, 3 * 4);
    file[CAPS_2] = 0x200; /* a cube map gives its first face */
    assert_null(decode(&arena, file, sizeof file).fault);
    file[CAPS_2] = 0x200000; /* a volume */
    assert_non_null(decode(&arena, file, sizeof file).fault);
    lmb_arena_release(&arena);
}

static void a_written_header_has_every_field_that_is_required(void **state) {
    (void)state;
    static const uint8_t pixels[128];
    static const struct {
        lmb_source_image image;
        uint32_t words[32];
    } cases[] = {
        {{LMB_TEXTURE_RGBA8, 8, 4, 1, pixels, 128},
         {0x20534444, 124, 0x2100F, 4, 8, 32, 0, 1, 0x626D696C, 0x7265, [19] = 32, 0x41, 0, 32,
          0xFF, 0xFF00, 0xFF0000, 0xFF000000, 0x1000}},
        {{LMB_TEXTURE_BC1, 8, 4, 2, pixels, 24},
         {0x20534444, 124, 0xA1007, 4, 8, 16, 0, 2, 0x626D696C, 0x7265, [19] = 32, 4,
          0x31545844, [27] = 0x401008}},
    };
    lmb_arena arena = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_bytes file;
        assert_true(lmb_encode_dds(&arena, &cases[i].image, &file));
        assert_int_equal(file.size, 128 + cases[i].image.size);
        assert_memory_equal(file.data, cases[i].words, 128);
        assert_int_equal(lmb_dds_writer_of((lmb_bytes){file.data, 128}), LMB_DDS_BY_LIMBER);
        assert_int_equal(lmb_dds_writer_of((lmb_bytes){file.data, 127}), LMB_DDS_BY_ANOTHER);
    }
    lmb_arena_release(&arena);
}

static const char *jpeg_fault(const void *bytes, size_t size) {
    const char *fault = lmb_jpeg_fault((lmb_bytes){bytes, size});
    return fault ? fault : "";
}

static void a_jpeg_marker_needs_a_length_unless_it_stands_alone(void **state) {
    (void)state;
    for (int marker = 0; marker < 256; marker++) {
        const bool is_alone = marker == 0 || marker == 0xFF || (marker >= 0xD0 && marker <= 0xD9);
        const uint8_t file[] = {0xFF, 0xD8, 0xFF, (uint8_t)marker, 0, 2, 0, 0xFF, 0xFE, 0, 1};
        assert_string_equal(jpeg_fault(file, 4), is_alone ? "" : "is cut off");
        assert_string_equal(jpeg_fault(file, 5), is_alone ? "" : "is cut off");
        assert_string_equal(jpeg_fault(file, 6), "");
        assert_string_equal(jpeg_fault(file, sizeof file), marker == 0xD9 ? "" : "is damaged");
    }
    assert_string_equal(jpeg_fault("\xFF\xFE\0\2\xFF\xFE\0\1", 8), "is damaged");
}

static void huffman_tables_fill_their_segment_and_have_255_codes_at_most(void **state) {
    (void)state;
    for (int codes = 254; codes <= 256; codes++) {
        for (int spare = -1; spare <= 1; spare++) {
            /* The second table is empty. */
            const int length = 2 + 17 + codes + 17 + spare;
            const uint8_t file[300] = {0xFF, 0xC4, (uint8_t)(length >> 8),       (uint8_t)length,
                                       0x11, 200,  [20] = (uint8_t)(codes - 200)};
            assert_string_equal(jpeg_fault(file, (size_t)length + 2),
                                spare == 0 && codes < 256 ? "" : "is damaged");
        }
    }
}

static void each_kind_of_image_is_known_by_its_whole_signature(void **state) {
    (void)state;
    static const char *const starts[LMB_IMAGE_KIND_COUNT] = {[LMB_IMAGE_PNG] = "\x89PNG",
                                                             [LMB_IMAGE_JPEG] = "\xFF\xD8",
                                                             [LMB_IMAGE_BMP] = "BM",
                                                             [LMB_IMAGE_DDS] = "DDS ",
                                                             [LMB_IMAGE_WEBP] = "RIFFsizeWEBPVP8",
                                                             [LMB_IMAGE_KTX2] = "\xABKTX 20",
                                                             [LMB_IMAGE_AVIF] = "sizeftypavif"};
    for (int kind = LMB_IMAGE_PNG; kind < LMB_IMAGE_KIND_COUNT; kind++) {
        lmb_bytes file = {(const uint8_t *)starts[kind], strlen(starts[kind])};
        assert_int_equal(lmb_image_kind_of(file), kind);
        file.size--;
        assert_int_equal(lmb_image_kind_of(file), LMB_IMAGE_OTHER);
    }
}

static void a_side_is_1_to_16384_pixels_within_what_is_left(void **state) {
    (void)state;
    static const struct {
        int width, height;
        size_t bytes;
        bool fits;
    } cases[] = {{1, 16384, 65536, true},  {16384, 1, 65536, true},  {16384, 1, 65535, false},
                 {1, 16385, 99999, false}, {16385, 1, 99999, false}, {0, 1, 99, false},
                 {1, 0, 99, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_image_job job = {.most_bytes = cases[i].bytes};
        assert_int_equal(lmb_image_accept_size(&job, cases[i].width, cases[i].height),
                         cases[i].fits);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_dxgi_number_gives_its_format_or_is_refused),
        cmocka_unit_test(plain_pixels_take_one_to_four_whole_bytes),
        cmocka_unit_test(a_written_header_has_every_field_that_is_required),
        cmocka_unit_test(a_jpeg_marker_needs_a_length_unless_it_stands_alone),
        cmocka_unit_test(huffman_tables_fill_their_segment_and_have_255_codes_at_most),
        cmocka_unit_test(each_kind_of_image_is_known_by_its_whole_signature),
        cmocka_unit_test(a_side_is_1_to_16384_pixels_within_what_is_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "formats/image/image.h"
#include "base/buffer.h"
#include "formats/shortage.h"
#include "limber/limber.h"
#include "limber/source.h"
#include "reading.h"

#include <string.h>
#include <zlib.h>

#define LITERAL(text) ((lmb_bytes){(const uint8_t *)(text), sizeof(text) - 1})

/* All of these are red beside green, over blue beside white. */
static const uint8_t four_colors[] = {255, 0, 0,   255, 0,   255, 0,   255,
                                      0,   0, 255, 255, 255, 255, 255, 255};
#define TGA_HEADER(kind, bits, order) "\0\0" kind "\0\0\0\0\0\0\0\0\0\2\0\2\0" bits order
#define TOP_ROW "\0\0\377\0\377\0"
#define BOTTOM_ROW "\377\0\0\377\377\377"
#define BMP(height, rows)                                                                          \
    "BM\106\0\0\0\0\0\0\0\66\0\0\0\50\0\0\0\2\0\0\0" height "\1\0\30\0\0\0\0\0\20\0\0\0"           \
    "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0" rows

/* Also encodes the result in both ways. */
static bool recode(lmb_source *source, const lmb_import_desc *desc, const void *bytes) {
    (void)desc;
    lmb_source_texture *texture = lmb_source_add_texture(source, "image");
    if (!texture) {
        return false;
    }
    texture->file = *(const lmb_bytes *)bytes;
    lmb_bytes file;
    return lmb_source_decode_textures(source) &&
           (!texture->image.pixels || (lmb_encode_png(&source->arena, &texture->image, &file) &&
                                       lmb_encode_dds(&source->arena, &texture->image, &file)));
}

static const lmb_source_image *decode(reading *file, lmb_bytes bytes) {
    assert_job_can_run_out(recode, &bytes, "model", NULL);
    start_reading(file, "model");
    lmb_source_add_texture(&file->source, "image")->file = bytes;
    assert_true(lmb_source_decode_textures(&file->source));
    return &file->source.textures[0].image;
}

static void assert_four_colors(lmb_bytes bytes) {
    reading file = {0};
    const lmb_source_image *image = decode(&file, bytes);
    assert_string_equal(file.warnings.text, "");
    assert_true(image->width == 2 && image->height == 2 && image->level_count == 1);
    assert_int_equal(image->size, sizeof four_colors);
    assert_memory_equal(image->pixels, four_colors, sizeof four_colors);
    finish(&file);
}

static void assert_left_empty(lmb_bytes bytes, const char *cause) {
    reading file = {0};
    assert_null(decode(&file, bytes)->pixels);
    assert_true(file.source.textures[0].is_unreadable);
    assert_contains(file.warnings.text, cause);
    assert_true(file.memory.peak_bytes < (size_t)4 << 20);
    finish(&file);
}

static void put_number(lmb_buffer *out, uint32_t number, bool big_endian) {
    for (int i = 0; i < 4; i++) {
        lmb_buffer_append(out, &(uint8_t){(uint8_t)(number >> 8 * (big_endian ? 3 - i : i))}, 1);
    }
}

static void put_chunk(lmb_buffer *out, const char *kind, const uint8_t *data, size_t size) {
    put_number(out, (uint32_t)size, true);
    lmb_buffer_text(out, kind);
    lmb_buffer_append(out, data, size);
    put_number(out, (uint32_t)crc32(0, out->data + out->size - size - 4, (unsigned)size + 4), true);
}

static lmb_buffer make_png_of(uint16_t side, uint8_t bits, uint8_t type, lmb_bytes rows) {
    const uint8_t high = (uint8_t)(side >> 8);
    const uint8_t header[13] = {0, 0, high, (uint8_t)side, 0, 0, high, (uint8_t)side, bits, type};
    uint8_t packed[128];
    uLongf size = sizeof packed;
    assert_int_equal(compress(packed, &size, rows.data, rows.size), Z_OK);
    lmb_buffer png = {0};
    lmb_buffer_text(&png, "\x89PNG\r\n\x1A\n");
    put_chunk(&png, "IHDR", header, sizeof header);
    put_chunk(&png, "IDAT", packed, size);
    put_chunk(&png, "IEND", packed, 0);
    return png;
}

/* Whatever size the header states, the data is the four colours. */
static lmb_buffer make_png(uint16_t side) {
    static const uint8_t rows[] = {0, 255, 0, 0, 0, 255, 0, 0, 0, 0, 255, 255, 255, 255};
    return make_png_of(side, 8, 2, (lmb_bytes){rows, sizeof rows});
}

typedef struct dds_header {
    uint32_t width, height, levels;
    const char *letters; /* or NULL, for the masks */
    uint32_t flags, bits, masks[4], dxgi;
} dds_header;

/* Lives until the next call. */
static lmb_bytes make_dds(dds_header from, lmb_bytes data) {
    static uint8_t file[512];
    uint32_t words[37] = {0x20534444,
                          124,
                          0x21007,
                          from.height,
                          from.width,
                          [7] = from.levels,
                          [19] = 32,
                          from.letters ? 4 : from.flags,
                          [22] = from.bits,
                          [32] = from.dxgi,
                          3,
                          0,
                          1};
    memcpy(words + 23, from.masks, sizeof from.masks);
    lmb_buffer out = {0};
    for (int i = 0; i < (from.dxgi ? 37 : 32); i++) {
        put_number(&out, words[i], false);
    }
    memcpy(out.data + 84, from.letters ? from.letters : "\0\0\0", 4);
    lmb_buffer_append(&out, data.data, data.size);
    const lmb_bytes dds = {memcpy(file, out.data, out.size), out.size};
    lmb_buffer_release(&out);
    return dds;
}

static void decodes_with_the_top_row_first(void **state) {
    (void)state;
    assert_four_colors(LITERAL(TGA_HEADER("\2", "\30", "\0") BOTTOM_ROW TOP_ROW));
    assert_four_colors(LITERAL(TGA_HEADER("\12", "\30", "\40") "\3" TOP_ROW BOTTOM_ROW));
    assert_four_colors(
        LITERAL(TGA_HEADER("\2", "\40", "\40") "\0\0\377\0\0\377\0\0\377\0\0\0\377\377\377\0"));
    assert_four_colors(LITERAL(BMP("\2\0\0\0", BOTTOM_ROW "\0\0" TOP_ROW "\0\0")));
    assert_four_colors(LITERAL(BMP("\376\377\377\377", TOP_ROW "\0\0" BOTTOM_ROW "\0\0")));
    lmb_buffer png = make_png(2);
    assert_four_colors(lmb_buffer_bytes(&png));
    lmb_buffer_release(&png);
}

/* A block takes three bits: 0, whether its mean is a step of 64 above the last or below, and 0. */
static lmb_buffer make_jpeg(uint16_t side, uint8_t data, size_t data_size) {
    lmb_buffer jpeg = {0};
    const lmb_bytes start = LITERAL("\xFF\xD8\xFF\xDB\0\x43\0");
    const lmb_bytes rest = LITERAL("\1\1\x11\0"
                                   "\xFF\xC4\0\x14\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\1"
                                   "\xFF\xC4\0\x14\x10\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                                   "\xFF\xDA\0\x08\1\1\0\0\x3F\0");
    lmb_buffer_append(&jpeg, start.data, start.size);
    memset(lmb_buffer_extend(&jpeg, 64), 64, 64);
    lmb_buffer_append(&jpeg, "\xFF\xC0\0\x0B\x08", 5);
    put_number(&jpeg, side * 0x10001U, true);
    lmb_buffer_append(&jpeg, rest.data, rest.size);
    memset(lmb_buffer_extend(&jpeg, data_size), data, data_size);
    lmb_buffer_text(&jpeg, "\xFF\xD9");
    return jpeg;
}

/* One block whose only coefficient is a mean of 1, in steps of 64: 128 + 64 / 8. */
static void decodes_jpeg(void **state) {
    (void)state;
    lmb_buffer jpeg = make_jpeg(8, 0x5F, 1);
    reading file = {0};
    const lmb_source_image *image = decode(&file, lmb_buffer_bytes(&jpeg));
    assert_int_equal(image->width, 8);
    assert_memory_equal(image->pixels, "\x88\x88\x88\xFF", 4);
    finish(&file);
    lmb_buffer_release(&jpeg);
}

/* 16 x 255 codes, where stb has room for 256. */
static void refuses_a_huffman_table_that_would_overflow(void **state) {
    (void)state;
    static const char *const starts[] = {"\xFF\xD8\xFF\xC4\x10\x03", "\xFF\xD8\xFF\xC4\x01\x01",
                                         "\xFF\xFF\xD8\xFF\xFF\xC4\x10\x03"};
    for (int i = 0; i < LMB_COUNT_OF(starts); i++) {
        lmb_buffer jpeg = {0};
        lmb_buffer_text(&jpeg, starts[i]);
        memset((uint8_t *)lmb_buffer_extend(&jpeg, 17 + 16 * 255) + 1, 255, 16);
        assert_left_empty(lmb_buffer_bytes(&jpeg), "is damaged");
        lmb_buffer_release(&jpeg);
    }
}

/* A progressive file of one block, whose mean is given again and again. */
static void limits_the_scans_of_a_jpeg(void **state) {
    (void)state;
    const lmb_bytes start = LITERAL("\xFF\xD8\xFF\xC2\0\x0B\x08\0\x08\0\x08\1\1\x11\0"
                                    "\xFF\xC4\0\x14\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\1");
    const lmb_bytes scan = LITERAL("\xFF\xDA\0\x08\1\1\0\0\0\0\x7F");
    for (int scans = 100; scans <= 101; scans++) {
        lmb_buffer jpeg = {0};
        lmb_buffer_append(&jpeg, start.data, start.size);
        for (int i = 0; i < scans; i++) {
            lmb_buffer_append(&jpeg, scan.data, scan.size);
        }
        lmb_buffer_text(&jpeg, "\xFF\xD9");
        reading file = {0};
        assert_int_equal(decode(&file, lmb_buffer_bytes(&jpeg))->pixels != NULL, scans == 100);
        finish(&file);
        lmb_buffer_release(&jpeg);
    }
}

static void unpacks_plain_dds_by_its_masks(void **state) {
    (void)state;
    const lmb_bytes rgba = {four_colors, sizeof four_colors};
    assert_four_colors(make_dds((dds_header){2, 2, .flags = 0x40, 24, {0xFF0000, 0xFF00, 0xFF}},
                                LITERAL(TOP_ROW BOTTOM_ROW)));
    assert_four_colors(make_dds((dds_header){2, 2, .flags = 0x40, 16, {0xF800, 0x7E0, 0x1F}},
                                LITERAL("\0\xF8\xE0\7\x1F\0\xFF\xFF")));
    assert_four_colors(make_dds((dds_header){2, 2, .letters = "DX10", .dxgi = 29}, rgba));
    assert_four_colors(make_dds((dds_header){2, 2, .letters = "DX10", .dxgi = 92},
                                LITERAL("\0\0\377\0\0\377\0\0\377\0\0\0\377\377\377\0")));
    reading file = {0};
    const dds_header grey = {1, 1, .flags = 0x20001, 8, {0x0F, 0, 0, 0xF0}};
    assert_memory_equal(decode(&file, make_dds(grey, LITERAL("\x3A")))->pixels, "\xAA\xAA\xAA\x33",
                        4);
    finish(&file);
}

/* Each row of these blocks takes the four entries of the palette in turn. */
#define RED_TO_BLUE "\0\xF8\x1F\0\xE4\xE4\xE4\xE4"
#define BLACK_TO_GREY "\0\0\x10\x84\xE4\xE4\xE4\xE4"

static void assert_last_row(dds_header header, lmb_bytes blocks, const char *expected) {
    reading file = {0};
    const lmb_source_image *image = decode(&file, make_dds(header, blocks));
    assert_int_equal(image->size, blocks.size);
    const size_t row = 4 * (size_t)header.width;
    assert_memory_equal(lmb_texture_rgba(&file.source.arena, image) + row * (header.height - 1),
                        expected, row);
    finish(&file);
}

static void decodes_blocks_as_the_specification_says(void **state) {
    (void)state;
    assert_last_row((dds_header){5, 3, .letters = "DXT1"}, LITERAL(RED_TO_BLUE BLACK_TO_GREY),
                    "\xFF\0\0\xFF\0\0\xFF\xFF\xAA\0\x55\xFF\x55\0\xAA\xFF\0\0\0\xFF");
    assert_last_row((dds_header){4, 4, .letters = "DX10", .dxgi = 72}, LITERAL(BLACK_TO_GREY),
                    "\0\0\0\xFF\x84\x82\x84\xFF\x42\x41\x42\xFF\0\0\0\0");
    assert_last_row((dds_header){4, 1, .letters = "DXT3"},
                    LITERAL("\x10\xF8\0\0\0\0\0\0" BLACK_TO_GREY),
                    "\0\0\0\0\x84\x82\x84\x11\x2C\x2B\x2C\x88\x58\x57\x58\xFF");
    /* Alphas 0, 2, 6 and 7: of eight steps from 210 to 0, then of six from 0 to 200. */
    assert_last_row((dds_header){4, 1, .letters = "DXT5"},
                    LITERAL("\xD2\0\x90\x0F\0\0\0\0" RED_TO_BLUE),
                    "\xFF\0\0\xD2\0\0\xFF\xB4\xAA\0\x55\x3C\x55\0\xAA\x1E");
    assert_last_row((dds_header){4, 1, .letters = "DXT5"},
                    LITERAL("\0\xC8\x90\x0F\0\0\0\0" RED_TO_BLUE),
                    "\xFF\0\0\0\0\0\xFF\x28\xAA\0\x55\0\x55\0\xAA\xFF");
}

/* 8 x 4 has levels of 2, 1, 1 and 1 blocks. */
static void keeps_the_mip_levels_that_are_there(void **state) {
    (void)state;
    static const uint8_t blocks[64];
    static const int cases[][4] = {
        {4, 40, 4, 40}, {0, 40, 1, 16}, {99, 64, 4, 40}, {4, 30, 2, 24}, {2, 40, 2, 24}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const dds_header header = {8, 4, (uint32_t)cases[i][0], .letters = "DXT1", .bits = 4};
        const lmb_source_image *image =
            decode(&file, make_dds(header, (lmb_bytes){blocks, (size_t)cases[i][1]}));
        assert_int_equal(image->format, LMB_TEXTURE_BC1);
        assert_int_equal(image->level_count, cases[i][2]);
        assert_int_equal(image->size, cases[i][3]);
    }
    finish(&file);
}

static void a_bad_image_is_a_warning_and_costs_little(void **state) {
    (void)state;
    const lmb_bytes block = LITERAL(RED_TO_BLUE);
    assert_left_empty(LITERAL("Dear reader"), "is not a PNG, JPEG, TGA, BMP, DDS or WebP image");
    assert_left_empty(LITERAL(TGA_HEADER("\2", "\30", "\0") BOTTOM_ROW), "is cut off");
    assert_left_empty(LITERAL("\xABKTX 20\xBB"), "is KTX2");
    assert_left_empty(LITERAL("sizeftypavif"), "is AVIF");
    assert_left_empty(LITERAL("DDS |"), "is cut off");
    assert_left_empty(make_dds((dds_header){8, 8, .letters = "DXT1"}, block), "is cut off");
    assert_left_empty(make_dds((dds_header){5000, 5000, .letters = "DX10", .dxgi = 28}, block),
                      "is cut off");
    assert_left_empty(make_dds((dds_header){0, 4, .letters = "DXT1"}, block), "has no pixels");
    assert_left_empty(make_dds((dds_header){UINT32_MAX, 4, .letters = "DXT1"}, block), "limit");
    assert_left_empty(make_dds((dds_header){4, 4, .letters = "DX10", .dxgi = 98}, block),
                      "a kind of DDS");
    assert_left_empty(make_dds((dds_header){4, 0, .letters = "DXT1"}, block), "has no pixels");
    assert_left_empty(make_dds((dds_header){4, 16385, .letters = "DXT1"}, block), "limit");
    static const uint32_t layouts[][2] = {
        {0x200, 16}, {0x40, 0}, {0x40, 12}, {0x40, 64}}; /* YUV, and odd sizes */
    for (int i = 0; i < LMB_COUNT_OF(layouts); i++) {
        assert_left_empty(
            make_dds((dds_header){1, 1, .flags = layouts[i][0], layouts[i][1]}, block),
            "a kind of DDS");
    }
    assert_left_empty(LITERAL("\x89PNG and no more"), "is damaged, or of a rare kind");
    lmb_buffer png = make_png(16385);
    assert_left_empty(lmb_buffer_bytes(&png), "limit");
    lmb_buffer_release(&png);
    png = make_png(3); /* the data is too short for that */
    assert_left_empty(lmb_buffer_bytes(&png), "is damaged");
    lmb_buffer_release(&png);
    png = make_png(16000);
    assert_left_empty(lmb_buffer_bytes(&png), "past the limit of its size");
    lmb_buffer_release(&png);
    png = make_png(5000);
    assert_left_empty(lmb_buffer_bytes(&png), "is cut off");
    lmb_buffer_release(&png);
    png = make_png(2);
    png.data[33] = 0x30; /* the data claims 800 MB */
    assert_left_empty(lmb_buffer_bytes(&png), "is damaged");
    lmb_buffer_release(&png);
}

static void textures_with_the_same_bytes_share_pixels(void **state) {
    (void)state;
    static const char copy[] = TGA_HEADER("\2", "\30", "\40") TOP_ROW BOTTOM_ROW;
    lmb_source source = lmb_source_make("model", NULL, NULL);
    lmb_source_add_texture(&source, "a")->file = LITERAL(copy);
    lmb_source_add_texture(&source, "b")->file =
        LITERAL(TGA_HEADER("\2", "\30", "\40") TOP_ROW BOTTOM_ROW);
    source.textures[1].sampler.wrap_u = LMB_TEXTURE_CLAMP;
    assert_true(lmb_source_decode_textures(&source));
    assert_non_null(source.textures[0].image.pixels);
    assert_ptr_equal(source.textures[0].image.pixels, source.textures[1].image.pixels);
    assert_int_equal(source.textures[1].sampler.wrap_u, LMB_TEXTURE_CLAMP);
    lmb_source_release(&source);
}

static void a_height_map_is_not_taken_for_normals(void **state) {
    (void)state;
    lmb_source source = lmb_source_make("model", NULL, NULL);
    lmb_source_add_texture(&source, "grey")->file = LITERAL(TGA_HEADER("\3", "\10", "\0") "abcd");
    lmb_source_add_texture(&source, "blue")->file =
        LITERAL(TGA_HEADER("\12", "\30", "\0") "\203\377\200\200");
    lmb_source_add_material(&source, "a")->normal_texture = 0;
    lmb_source_add_material(&source, "b")->normal_texture = 1;
    assert_true(lmb_source_decode_textures(&source));
    assert_int_equal(source.materials[0].normal_texture, -1);
    assert_int_equal(source.materials[1].normal_texture, 1);
    lmb_source_release(&source);
}

static void encodes_what_decodes_the_same(void **state) {
    (void)state;
    const lmb_source_image image = {.width = 2,
                                    .height = 2,
                                    .level_count = 1,
                                    .pixels = four_colors,
                                    .size = sizeof four_colors};
    lmb_arena arena = {0};
    lmb_bytes png = {0};
    lmb_bytes dds = {0};
    assert_true(lmb_encode_png(&arena, &image, &png) && lmb_encode_dds(&arena, &image, &dds));
    assert_int_equal(lmb_image_kind_of(png), LMB_IMAGE_PNG);
    assert_four_colors(png);
    assert_four_colors(dds);
    lmb_arena_release(&arena);
}

/* The header has the flags for a linear size and for levels, that size, and the caps for levels. */
static void blocks_are_written_as_they_are_with_their_levels(void **state) {
    (void)state;
    const lmb_bytes blocks = LITERAL(RED_TO_BLUE BLACK_TO_GREY);
    const lmb_source_image image = {.format = LMB_TEXTURE_BC1,
                                    .width = 4,
                                    .height = 4,
                                    .level_count = 2,
                                    .pixels = blocks.data,
                                    .size = blocks.size};
    lmb_arena arena = {0};
    lmb_bytes dds = {0};
    assert_true(lmb_encode_dds(&arena, &image, &dds));
    assert_memory_equal(dds.data, "DDS |\0\0\0\7\x10\x0A\0\4\0\0\0\4\0\0\0\x08\0\0\0\0\0\0\0\2",
                        29);
    assert_memory_equal(dds.data + 76, " \0\0\0\4\0\0\0DXT1", 12);
    assert_memory_equal(dds.data + 108, "\x08\x10\x40\0", 4);
    assert_int_equal(dds.size, 128 + blocks.size);
    assert_memory_equal(dds.data + 128, blocks.data, blocks.size);
    lmb_arena_release(&arena);
}

static void a_material_does_not_glow_without_its_emission_map(void **state) {
    (void)state;
    const lmb_bytes files[] = {
        LITERAL(TGA_HEADER("\3", "\10", "\0") "abcd"), LITERAL("Dear reader"), {0}};
    lmb_source source = lmb_source_make("model", NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        lmb_source_add_texture(&source, "glow")->file = files[i];
        lmb_source_add_material(&source, "")->emission_texture = i;
        source.materials[i].emission = vec3(1, 1, 1);
    }
    assert_true(lmb_source_decode_textures(&source));
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        assert_near(source.materials[i].emission.y, i == 0, 0);
    }
    lmb_source_release(&source);
}

/* Each PNG claims 64 MB, and together they pass the limit. */
static void measuring_reads_only_headers_and_counts_them(void **state) {
    (void)state;
    reading file = {0};
    start_reading(&file, "model");
    lmb_source *source = &file.source;
    lmb_buffer pngs[4];
    for (int i = 0; i < LMB_COUNT_OF(pngs); i++) {
        pngs[i] = make_png((uint16_t)(i == 0 ? 2 : 4000 + i));
        lmb_source_add_texture(source, i < 3 ? "fits" : "last")->file = lmb_buffer_bytes(&pngs[i]);
    }
    lmb_source_add_texture(source, "basis")->file = LITERAL("\xABKTX 20\xBB");
    lmb_source_add_texture(source, "short")->file = (lmb_bytes){pngs[0].data, pngs[0].size - 16};
    assert_true(lmb_source_measure_textures(source));
    assert_true(source->textures[2].image.width == 4002 && file.memory.peak_bytes < (size_t)4
                                                                                        << 20);
    assert_int_equal(file.warnings.count, 2);
    assert_contains(file.warnings.text, "\"last\" would take the model past the limit");
    assert_contains(file.warnings.text, "\"short\" is cut off");
    assert_true(lmb_source_decode_textures(source));
    assert_memory_equal(source->textures->image.pixels, four_colors, sizeof four_colors);
    assert_null(source->textures[2].image.pixels);
    finish(&file);
    for (int i = 0; i < LMB_COUNT_OF(pngs); i++) {
        lmb_buffer_release(&pngs[i]);
    }
}

/* From ffmpeg, without loss. */
static void decodes_webp(void **state) {
    (void)state;
    static const uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 128, 9, 8, 7, 255};
    lmb_bytes webp =
        LITERAL("RIFF6\0\0\0WEBPVP8L)\0\0\0/\1@\0\x10\x1f $ h\xfe\x1fvCH@\x10\xfd\x1fLH\x90\x10"
                "\xfd\x7fX\1\t\xe1\xb9,\x17\x63\7^%\xd6!\xa2\xff!\0");
    if (!HAS_WEBP) {
        assert_left_empty(webp, "this build of limber does not decode");
        return;
    }
    reading file = {0};
    const lmb_source_image *image = decode(&file, webp);
    assert_true(image->level_count == 1 && image->size == sizeof texels);
    assert_memory_equal(image->pixels, texels, sizeof texels);
    finish(&file);
    lmb_image_job job = {.file = webp, .most_bytes = sizeof texels, .only_measures = true};
    assert_true(lmb_decode_image(&job) && job.image.width == 2 && !job.image.pixels);
    webp.size -= 12;
    assert_left_empty(webp, "is damaged");
    assert_left_empty(LITERAL("RIFF6\0\0\0WEBPVP8L"), "is damaged");
    assert_left_empty(LITERAL("RIFF\26\0\0\0WEBPVP8X\12\0\0\0\2\0\0\0\1\0\0\1\0\0"), "animated");
}

/* The grey image is 'c' and 'd' over 'a' and 'b', and the other has the four colours. */
static void grey_maps_are_packed_as_gltf_has_them(void **state) {
    (void)state;
    lmb_source source = lmb_source_make("model", NULL, NULL);
    lmb_source_add_texture(&source, "grey")->file = LITERAL(TGA_HEADER("\3", "\10", "\0") "abcd");
    lmb_source_add_texture(&source, "paint")->file =
        LITERAL(TGA_HEADER("\2", "\30", "\0") BOTTOM_ROW TOP_ROW);
    for (int i = 0; i < 2; i++) {
        lmb_source_material *material = lmb_source_add_material(&source, "");
        material->color_texture = 1;
        material->opacity_texture = material->roughness_texture = 0;
        material->metalness_texture = i - 1;
        material->has_gloss_map = i == 1;
    }
    assert_true(lmb_source_decode_rare_textures(&source));
    const lmb_source_material *rough = &source.materials[0];
    const lmb_source_material *glossy = &source.materials[1];
    assert_true(rough->color_texture == glossy->color_texture &&
                rough->alpha_mode == LMB_ALPHA_CUTOUT);
    assert_true(rough->roughness == 1 && rough->metalness == 0 && glossy->metalness == 1);
    assert_memory_equal(source.textures[rough->color_texture].image.pixels,
                        ((uint8_t[]){255, 0, 0, 'c', 0, 255, 0, 'd'}), 8);
    assert_memory_equal(source.textures[rough->metal_rough_texture].image.pixels,
                        ((uint8_t[]){255, 'c', 255, 255}), 4);
    assert_memory_equal(source.textures[glossy->metal_rough_texture].image.pixels,
                        ((uint8_t[]){255, 255 - 'c', 'c', 255}), 4);
    lmb_source_release(&source);
}

/* The PNG claims 64 MB but holds four texels, so decoding it gives a warning. */
static void a_model_is_described_without_decoding_any_kind_of_map(void **state) {
    (void)state;
    lmb_buffer png = make_png(4000);
    const char grey[] = TGA_HEADER("\3", "\10", "\0") "abcd";
    write_scratch("maps/large.png", png.data, png.size);
    write_scratch("maps/grey.tga", grey, sizeof grey - 1);
    lmb_buffer_release(&png);
    write_scratch_text("maps/a.mtl",
                       "newmtl a\nmap_Kd grey.tga\nmap_d large.png\nmap_Pr large.png\n"
                       "map_Pm grey.tga\nbump large.png\nnewmtl b\nbump grey.tga\n");
    const char *path =
        write_scratch_text("maps/a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
                                         "usemtl a\nf 1/1 2/1 3/1\nusemtl b\nf 3/1 2/1 1/1\n");
    counting_allocator memory = {0};
    warning_log warnings = {0};
    const lmb_import_desc desc = {.allocator = allocator_from(&memory),
                                  .warn_with_code = collect_coded_warning,
                                  .context = &warnings};
    lmb_source *source = lmb_source_open(path, &desc, NULL);
    lmb_model *model = lmb_source_cook(source, &(lmb_export_desc){.skip_decoding = true}, NULL);
    const lmb_material packed = lmb_model_material(model, 0);
    assert_int_equal(packed.alpha_mode, LMB_ALPHA_CUTOUT);
    assert_int_equal(lmb_model_texture(model, packed.color_texture).width, 4000);
    assert_int_equal(lmb_model_texture(model, packed.metal_rough_texture).width, 4000);
    assert_int_equal(lmb_model_texture(model, packed.normal_texture).width, 4000);
    assert_int_equal(lmb_model_material(model, 1).normal_texture, -1);
    assert_int_equal(warnings.count, 1);
    assert_contains(warnings.text, "[normal-map-is-heights]");
    assert_true(memory.peak_bytes < (size_t)4 << 20);
    lmb_model_destroy(model);

    /* The source still has its own maps, so the one that can be decoded is packed after all. */
    model = lmb_source_cook(source, NULL, NULL);
    assert_contains(warnings.text, "\"large.png\" is cut off");
    const int finish_map = lmb_model_material(model, 0).metal_rough_texture;
    assert_memory_equal(lmb_model_texture(model, finish_map).pixels, "\377\377c\377", 4);
    lmb_model_destroy(model);
    lmb_source_destroy(source);
}

/* Grey, in runs of 128 as far as `size` has room. */
static lmb_buffer make_tga(uint16_t width, uint16_t height, size_t size) {
    lmb_buffer tga = {0};
    lmb_buffer_append(&tga, "\0\0\13\0\0\0\0\0\0\0\0\0", 12);
    put_number(&tga, (uint32_t)height << 16 | width, false);
    lmb_buffer_append(&tga, "\10\0", 2);
    memset(lmb_buffer_extend(&tga, size - 18), 0xFF, size - 18);
    return tga;
}

/* Returns the most memory that decoding took. */
static size_t assert_decoding(lmb_buffer file, const char *fault) {
    counting_allocator memory = {0};
    const lmb_allocator allocator = allocator_from(&memory);
    lmb_source source = lmb_source_make("model", &allocator, NULL);
    lmb_image_job job = {lmb_buffer_bytes(&file), &source.arena, .most_bytes = SIZE_MAX};
    assert_true(lmb_decode_image(&job));
    assert_string_equal(job.fault ? job.fault : "", fault);
    lmb_source_release(&source);
    lmb_buffer_release(&file);
    return memory.peak_bytes;
}

static void the_plainest_image_of_each_kind_is_decoded(void **state) {
    (void)state;
    static const uint8_t rows[256 * 33];
    assert_decoding(make_png_of(256, 1, 0, (lmb_bytes){rows, sizeof rows}), "");
    assert_decoding(make_jpeg(256, 0, 32 * 32 * 3 / 8), "");
    assert_decoding(make_tga(640, 512, 18 + 640 * 512 / 64), "");
    assert_decoding(make_tga(224, 208, 18 + 224 * 208 / 64), "");
    assert_decoding(make_tga(32, 8448, 18 + 32 * 8448 / 64), "");
    assert_decoding(make_tga(8448, 32, 18 + 32 * 8448 / 64), "");
}

/* A byte is at most 64 pixels of a TGA, 512 of a JPEG and 8 of a BMP. */
static void a_file_too_short_for_its_size_gets_no_room_for_it(void **state) {
    (void)state;
    const size_t million = 1 << 20;
    assert_true(assert_decoding(make_tga(1024, 1024, million / 64 - 1), "is cut off") < million);
    assert_true(assert_decoding(make_jpeg(1024, 0, 1900), "is cut off") < million);
    lmb_buffer bmp = {0};
    lmb_buffer_append(&bmp, BMP("\0\4\0\0", ""), 54);
    memcpy(bmp.data + 18, bmp.data + 22, 4);
    lmb_buffer_extend(&bmp, million / 8 - 55);
    assert_true(assert_decoding(bmp, "is cut off") < million);
}

static void a_tgas_alpha_is_kept_if_any_pixel_has_some(void **state) {
    (void)state;
    reading file = {0};
    for (int pixel = 0; pixel < 4; pixel++) {
        uint8_t tga[18 + 16] = TGA_HEADER("\2", "\40", "\40");
        tga[18 + 4 * pixel + 3] = 7;
        assert_memory_equal(decode(&file, (lmb_bytes){tga, sizeof tga})->pixels, tga + 18, 16);
    }
    finish(&file);
}

/* Its first byte is the length of its note, and the second says that it has a palette. */
static void a_tga_that_starts_as_a_jpeg_marker_does_is_not_checked_as_one(void **state) {
    (void)state;
    lmb_buffer tga = {0};
    lmb_buffer_append(&tga, "\377\1\1\0\0\1\0\30\0\0\0\0\1\0\1\0\10\0", 18);
    lmb_buffer_extend(&tga, 251);
    lmb_buffer_append(&tga, "\xFF\xFE\0\1bgr\0", 8);
    assert_decoding(tga, "");
}

static void measuring_a_png_needs_only_the_name_of_its_last_chunk(void **state) {
    (void)state;
    lmb_buffer png = make_png(2);
    lmb_arena arena = {0};
    for (size_t cut = 4; cut <= 5; cut++) {
        lmb_image_job job = {{png.data, png.size - cut}, &arena, 16, .only_measures = true};
        assert_true(lmb_decode_image(&job));
        assert_int_equal(job.fault != NULL, cut == 5);
    }
    lmb_buffer_release(&png);
}

/* The limit is 128 MB and 1,000 times the files. The first image has taken 64 MB, and the last
 * wants that and 1,000 times 16,384 bytes. Twins, and pixels that had no file, do not count. */
static void what_is_decoded_already_counts_against_the_limit(void **state) {
    (void)state;
    static const uint8_t first[384];
    for (size_t size = 15999; size <= 16000; size++) {
        lmb_source source = lmb_source_make("model", NULL, NULL);
        for (int i = 0; i < 4; i++) {
            lmb_source_texture *texture = lmb_source_add_texture(&source, "done");
            texture->file = i < 3 ? (lmb_bytes){first, sizeof first} : (lmb_bytes){0};
            texture->image = (lmb_source_image){LMB_TEXTURE_BC1, 4096, 4096, 1, first, 0};
        }
        lmb_buffer tga = make_tga(4096, 5096, size);
        lmb_source_add_texture(&source, "last")->file = lmb_buffer_bytes(&tga);
        lmb_source_add_texture(&source, "twin")->file = lmb_buffer_bytes(&tga);
        assert_true(lmb_source_measure_textures(&source));
        assert_true(source.textures[5].is_grey);
        assert_int_equal(source.textures[5].is_unreadable, size < 16000);
        lmb_source_release(&source);
        lmb_buffer_release(&tga);
    }
    assert_int_equal(lmb_most_pixel_bytes(2 << 20), (size_t)2000 << 20);
}

static void a_normal_map_has_over_8_more_blue_than_red_in_some_pixel(void **state) {
    (void)state;
    for (uint8_t blue = 108; blue <= 109; blue++) {
        const uint8_t pixels[] = {100, 100, 100, 255, 100, 100, blue, 255};
        lmb_source source = lmb_source_make("model", NULL, NULL);
        lmb_source_add_texture(&source, "bump")->image =
            (lmb_source_image){LMB_TEXTURE_RGBA8, 2, 1, 1, pixels, sizeof pixels};
        lmb_source_add_material(&source, "")->normal_texture = 0;
        assert_true(lmb_source_decode_textures(&source));
        assert_int_equal(source.materials->normal_texture, blue - 109);
        lmb_source_release(&source);
    }
}

static void a_jpeg_may_have_padding_between_its_segments(void **state) {
    (void)state;
    const size_t frame_at = 71;
    lmb_buffer plain = make_jpeg(8, 0x5F, 1);
    lmb_buffer padded = {0};
    lmb_buffer_append(&padded, plain.data, frame_at);
    lmb_buffer_extend(&padded, 300);
    lmb_buffer_append(&padded, plain.data + frame_at, plain.size - frame_at);
    lmb_buffer_release(&plain);
    assert_decoding(padded, "");
}

static void a_small_png_may_have_megabytes_of_data(void **state) {
    (void)state;
    enum {
        SPARE = 3 << 19,
        END_BYTES = 12
    };
    static const uint8_t zeros[1 << 16];
    lmb_buffer png = make_png(2);
    png.size -= END_BYTES;
    for (size_t size = 0; size < SPARE; size += sizeof zeros) {
        put_chunk(&png, "IDAT", zeros, sizeof zeros);
    }
    put_chunk(&png, "IEND", zeros, 0);
    assert_decoding(png, "");
}

static void a_png_may_start_with_an_empty_chunk_of_data(void **state) {
    (void)state;
    enum {
        HEAD_BYTES = 8 + 12 + 13
    };
    lmb_buffer plain = make_png(2);
    lmb_buffer png = {0};
    lmb_buffer_append(&png, plain.data, HEAD_BYTES);
    put_chunk(&png, "IDAT", plain.data, 0);
    lmb_buffer_append(&png, plain.data + HEAD_BYTES, plain.size - HEAD_BYTES);
    assert_four_colors(lmb_buffer_bytes(&png));
    lmb_buffer_release(&png);
    lmb_buffer_release(&plain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_with_the_top_row_first),
        cmocka_unit_test(decodes_jpeg),
        cmocka_unit_test(decodes_webp),
        cmocka_unit_test(measuring_reads_only_headers_and_counts_them),
        cmocka_unit_test(grey_maps_are_packed_as_gltf_has_them),
        cmocka_unit_test(refuses_a_huffman_table_that_would_overflow),
        cmocka_unit_test(limits_the_scans_of_a_jpeg),
        cmocka_unit_test(unpacks_plain_dds_by_its_masks),
        cmocka_unit_test(decodes_blocks_as_the_specification_says),
        cmocka_unit_test(keeps_the_mip_levels_that_are_there),
        cmocka_unit_test(a_bad_image_is_a_warning_and_costs_little),
        cmocka_unit_test(textures_with_the_same_bytes_share_pixels),
        cmocka_unit_test(a_height_map_is_not_taken_for_normals),
        cmocka_unit_test(encodes_what_decodes_the_same),
        cmocka_unit_test(blocks_are_written_as_they_are_with_their_levels),
        cmocka_unit_test(a_material_does_not_glow_without_its_emission_map),
        cmocka_unit_test(a_model_is_described_without_decoding_any_kind_of_map),
        cmocka_unit_test(the_plainest_image_of_each_kind_is_decoded),
        cmocka_unit_test(a_file_too_short_for_its_size_gets_no_room_for_it),
        cmocka_unit_test(a_tgas_alpha_is_kept_if_any_pixel_has_some),
        cmocka_unit_test(a_tga_that_starts_as_a_jpeg_marker_does_is_not_checked_as_one),
        cmocka_unit_test(measuring_a_png_needs_only_the_name_of_its_last_chunk),
        cmocka_unit_test(what_is_decoded_already_counts_against_the_limit),
        cmocka_unit_test(a_normal_map_has_over_8_more_blue_than_red_in_some_pixel),
        cmocka_unit_test(a_jpeg_may_have_padding_between_its_segments),
        cmocka_unit_test(a_small_png_may_have_megabytes_of_data),
        cmocka_unit_test(a_png_may_start_with_an_empty_chunk_of_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

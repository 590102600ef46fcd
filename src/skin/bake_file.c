/* A bake as a KTX2 or DDS file, with its table of clips as JSON. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/path.h"
#include "skin/baked_texture.h"

#include <string.h>

/* Of the texels and the table together. Engines read them with code of their own. */
enum {
    TABLE_VERSION = 1
};

/* Both formats are little-endian, like a .limber file and so like the machine. */
static void write_words(lmb_buffer *out, const uint32_t *words, int count) {
    lmb_buffer_append(out, words, (size_t)count * sizeof *words);
}

enum {
    VK_FORMAT_R16G16B16A16_SFLOAT = 97,
    VK_FORMAT_R32G32B32A32_SFLOAT = 109,
    KTX_DESCRIPTOR_OFFSET = 80 + 24, /* after the header, and the index of the one level */
    KTX_DESCRIPTOR_BYTES = 4 + 24 + 4 * 16,
    KTX_METADATA_OFFSET = KTX_DESCRIPTOR_OFFSET + KTX_DESCRIPTOR_BYTES,
};

/* The Khronos Data Format's basic block, for four linear, signed floats. */
static void write_ktx2_descriptor(lmb_buffer *out, uint32_t texel_bytes) {
    const uint32_t version = 2;
    const uint32_t rgba_model = 1;
    const uint32_t linear_transfer = 1;
    const uint32_t block[] = {KTX_DESCRIPTOR_BYTES,
                              0, /* Khronos's own, basic kind */
                              version | (KTX_DESCRIPTOR_BYTES - 4) << 16,
                              rgba_model | linear_transfer << 16, /* no primaries: not colours */
                              0,                                  /* blocks of one texel */
                              texel_bytes,
                              0};
    write_words(out, block, LMB_COUNT_OF(block));
    const uint32_t channels[] = {0, 1, 2, 15};
    const uint32_t signed_float = 0xC0;
    const uint32_t bits = texel_bytes * 8 / 4;
    const float range[] = {-1, 1};
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t sample[] = {i * bits | (bits - 1) << 16 | (channels[i] | signed_float) << 24,
                                   0};
        write_words(out, sample, LMB_COUNT_OF(sample));
        lmb_buffer_append(out, range, sizeof range);
    }
}

static void write_ktx2_header(lmb_buffer *out, const lmb_bake *bake) {
    static const char writer[] = "KTXwriter\0limber " LMB_VERSION;
    const uint32_t writer_bytes = sizeof writer;
    const uint32_t metadata_bytes = 4 + (uint32_t)lmb_align_up(writer_bytes, 4);
    const uint32_t texel_bytes = (uint32_t)lmb_texel_bytes(bake);
    const uint32_t header[] = {
        bake->half_floats ? VK_FORMAT_R16G16B16A16_SFLOAT : VK_FORMAT_R32G32B32A32_SFLOAT,
        texel_bytes / 4,
        (uint32_t)bake->width,
        (uint32_t)bake->height,
        0, /* depth */
        (uint32_t)bake->layer_count,
        1, /* face */
        1, /* level */
        0, /* no supercompression */
        KTX_DESCRIPTOR_OFFSET,
        KTX_DESCRIPTOR_BYTES,
        KTX_METADATA_OFFSET,
        metadata_bytes,
    };
    const uint64_t no_global_data[2] = {0};
    const uint64_t level[] = {lmb_align_up(KTX_METADATA_OFFSET + metadata_bytes, texel_bytes),
                              bake->size, bake->size};
    lmb_buffer_text(out, "\xABKTX 20\xBB\r\n\x1A\n");
    write_words(out, header, LMB_COUNT_OF(header));
    lmb_buffer_append(out, no_global_data, sizeof no_global_data);
    lmb_buffer_append(out, level, sizeof level);
    write_ktx2_descriptor(out, texel_bytes);
    write_words(out, &writer_bytes, 1);
    lmb_buffer_append(out, writer, writer_bytes);
    lmb_buffer_align(out, texel_bytes);
}

enum {
    DDSD_CAPS_HEIGHT_WIDTH_PITCH_PIXELFORMAT = 0x100F,
    DDPF_FOURCC = 0x4,
    DDSCAPS_TEXTURE = 0x1000,
    DXGI_FORMAT_R32G32B32A32_FLOAT = 2,
    DXGI_FORMAT_R16G16B16A16_FLOAT = 10,
    DDS_DIMENSION_TEXTURE2D = 3,
    DDS_ALPHA_MODE_CUSTOM = 4, /* the fourth channel is not transparency */
};

static void write_dds_header(lmb_buffer *out, const lmb_bake *bake) {
    const uint32_t header[18] = {
        124, /* its size, with the pixel format and the capabilities */
        DDSD_CAPS_HEIGHT_WIDTH_PITCH_PIXELFORMAT,
        (uint32_t)bake->height,
        (uint32_t)bake->width,
        (uint32_t)((size_t)bake->width * lmb_texel_bytes(bake)),
        0, /* depth */
        1, /* level */
    };
    const uint32_t pixel_format[8] = {32, DDPF_FOURCC, 'D' | 'X' << 8 | '1' << 16 | '0' << 24};
    const uint32_t capabilities[5] = {DDSCAPS_TEXTURE};
    const uint32_t dx10[5] = {
        bake->half_floats ? DXGI_FORMAT_R16G16B16A16_FLOAT : DXGI_FORMAT_R32G32B32A32_FLOAT,
        DDS_DIMENSION_TEXTURE2D, 0, (uint32_t)bake->layer_count, DDS_ALPHA_MODE_CUSTOM};
    lmb_buffer_text(out, "DDS ");
    write_words(out, header, LMB_COUNT_OF(header));
    write_words(out, pixel_format, LMB_COUNT_OF(pixel_format));
    write_words(out, capabilities, LMB_COUNT_OF(capabilities));
    write_words(out, dx10, LMB_COUNT_OF(dx10));
}

static void write_number(lmb_buffer *out, const char *before, float value) {
    lmb_buffer_text(out, before);
    lmb_buffer_float(out, value);
}

static void write_point(lmb_buffer *out, const char *before, lmb_vec3 point) {
    lmb_buffer_text(out, before);
    write_number(out, "[", point.x);
    write_number(out, ", ", point.y);
    write_number(out, ", ", point.z);
    lmb_buffer_text(out, "]");
}

static void write_clip(lmb_buffer *out, const lmb_baked_clip *clip) {
    lmb_buffer_text(out, "    {\"name\": ");
    lmb_buffer_json_string(out, clip->name);
    lmb_buffer_format(out, ", \"layer\": %d, \"first_frame\": %d, \"frames\": %d", clip->layer,
                      clip->first_frame, clip->frame_count);
    write_number(out, ", \"rate\": ", clip->frame_rate);
    write_number(out, ", \"seconds\": ", clip->seconds);
    lmb_buffer_format(out, ", \"loop\": %s", clip->loops ? "true" : "false");
    write_number(out, ", \"max_error\": ", clip->max_error);
    write_point(out, ",\n     \"bounds\": {\"min\": ", clip->bounds.min);
    write_point(out, ", \"max\": ", clip->bounds.max);
    lmb_buffer_text(out, "}}");
}

static void write_table(lmb_buffer *out, const lmb_bake *bake) {
    const lmb_bake_layout layout = bake->layout;
    lmb_buffer_format(out, "{\n  \"version\": %d,\n", TABLE_VERSION);
    lmb_buffer_format(out, "  \"format\": \"%s\",\n", bake->half_floats ? "rgba16f" : "rgba32f");
    lmb_buffer_format(out, "  \"width\": %d, \"height\": %d, \"layers\": %d, \"binds\": %d,\n",
                      bake->width, bake->height, bake->layer_count, bake->bind_count);
    lmb_buffer_format(out,
                      "  \"layout\": {\"texels_per_bind\": %d, \"binds_per_row\": %d, "
                      "\"rows_per_frame\": %d, \"frames_per_layer\": %d},\n",
                      layout.texels_per_bind, layout.binds_per_row, layout.rows_per_frame,
                      layout.frames_per_layer);
    lmb_buffer_text(out, bake->exact_fades ? "  \"exact_fades\": true,\n" : "");
    write_number(out, "  \"max_error\": ", bake->max_error);
    lmb_buffer_text(out, ",\n  \"clips\": [");
    for (int i = 0; i < bake->clip_count; i++) {
        lmb_buffer_text(out, i ? ",\n" : "\n");
        write_clip(out, &bake->clips[i]);
    }
    lmb_buffer_text(out, "\n  ]\n}\n");
}

static bool write_pair(const char *texture_path, const lmb_buffer *texture, const char *table_path,
                       const lmb_buffer *table, lmb_error *error) {
    const lmb_output_file files[] = {{texture_path, lmb_buffer_bytes(texture)},
                                     {table_path, lmb_buffer_bytes(table)}};
    lmb_arena scratch = {.allocator = texture->allocator, .error = error, .subject = texture_path};
    const bool written = lmb_write_files(files, LMB_COUNT_OF(files), &scratch);
    lmb_arena_release(&scratch);
    return written;
}

bool lmb_bake_save(const lmb_bake *bake, const char *texture_path, const char *table_path,
                   const lmb_allocator *allocator, lmb_error *error) {
    if (!bake || !texture_path || !table_path || strcmp(texture_path, table_path) == 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_bake_save: needs a bake and two different paths");
    }
    lmb_buffer texture = {.allocator = allocator};
    lmb_buffer table = {.allocator = allocator};
    if (lmb_path_has_extension(texture_path, ".ktx2")) {
        write_ktx2_header(&texture, bake);
    } else if (lmb_path_has_extension(texture_path, ".dds")) {
        write_dds_header(&texture, bake);
    } else {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: a baked texture is .ktx2 or .dds",
                        texture_path);
    }
    lmb_buffer_append(&texture, bake->texels, bake->size);
    write_table(&table, bake);
    const bool saved = texture.failed || table.failed
                           ? lmb_fail(error, LMB_ERROR_MEMORY, "%s: out of memory", texture_path)
                           : write_pair(texture_path, &texture, table_path, &table, error);
    lmb_buffer_release(&texture);
    lmb_buffer_release(&table);
    return saved;
}

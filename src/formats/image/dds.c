/* DirectDraw Surface. Of a cube map or an array, the first image is read. */
#include "formats/image/dds.h"
#include "base/maths.h"
#include "formats/byte_order.h"
#include "model/texture_size.h"

#include <string.h>

/* Where the header's 32-bit fields are, in bytes from the start of the file. */
enum {
    AT_HEADER_SIZE = 4,
    AT_FLAGS = 8,
    AT_HEIGHT = 12,
    AT_WIDTH = 16,
    AT_PITCH = 20,
    AT_LEVEL_COUNT = 28,
    AT_RESERVED = 32, /* where a writer may leave its mark */
    AT_FORMAT_SIZE = 76,
    AT_FORMAT_FLAGS = 80,
    AT_FOUR_LETTERS = 84,
    AT_PIXEL_BITS = 88,
    AT_MASKS = 92,
    AT_CAPS = 108,
    AT_CAPS_2 = 112,
    AT_DXGI_FORMAT = 128,
    HEADER_BYTES = 128,
    DX10_HEADER_BYTES = 148,
};

enum {
    FLAGS_REQUIRED = 0x1007,
    FLAGS_PITCH = 0x8,
    FLAGS_LEVEL_COUNT = 0x20000,
    FLAGS_LINEAR_SIZE = 0x80000,
    FORMAT_HAS_ALPHA = 0x1,
    FORMAT_ONLY_ALPHA = 0x2,
    FORMAT_FOUR_LETTERS = 0x4,
    FORMAT_RGB = 0x40,
    FORMAT_LUMINANCE = 0x20000,
    CAPS_TEXTURE = 0x1000,
    CAPS_LEVELS = 0x400008,
    CAPS_2_VOLUME = 0x200000,
};

typedef struct pixel_format {
    lmb_texture_format format;
    uint32_t bits;     /* of a pixel that is not compressed */
    uint32_t masks[4]; /* red, green, blue and alpha */
} pixel_format;

typedef struct named_format {
    const char *four_letters;
    uint32_t dxgi[3]; /* typeless, linear and sRGB */
    pixel_format pixels;
} named_format;

/* The first four are in the order of lmb_texture_format. */
static const named_format named_formats[] = {
    {NULL, {27, 28, 29}, {LMB_TEXTURE_RGBA8, 32, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}}},
    {"DXT1", {70, 71, 72}, {.format = LMB_TEXTURE_BC1}},
    {"DXT3", {73, 74, 75}, {.format = LMB_TEXTURE_BC2}},
    {"DXT5", {76, 77, 78}, {.format = LMB_TEXTURE_BC3}},
    {"DXT2", {73, 74, 75}, {.format = LMB_TEXTURE_BC2}},
    {"DXT4", {76, 77, 78}, {.format = LMB_TEXTURE_BC3}},
    {NULL, {90, 87, 91}, {LMB_TEXTURE_RGBA8, 32, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}}},
    {NULL, {92, 88, 93}, {LMB_TEXTURE_RGBA8, 32, {0xFF0000, 0xFF00, 0xFF, 0}}},
};

static uint32_t field(lmb_bytes file, int at) {
    return (uint32_t)lmb_load_little_endian(file.data + at, 4);
}

static bool has_letters(lmb_bytes file, const char *letters) {
    return letters && (field(file, AT_FORMAT_FLAGS) & FORMAT_FOUR_LETTERS) &&
           memcmp(file.data + AT_FOUR_LETTERS, letters, 4) == 0;
}

static bool find_named_format(lmb_bytes file, pixel_format *pixels) {
    const uint32_t dxgi = has_letters(file, "DX10") ? field(file, AT_DXGI_FORMAT) : 0;
    for (int i = 0; i < LMB_COUNT_OF(named_formats); i++) {
        const named_format *named = &named_formats[i];
        if (has_letters(file, named->four_letters) || dxgi == named->dxgi[0] ||
            dxgi == named->dxgi[1] || dxgi == named->dxgi[2]) {
            *pixels = named->pixels;
            return true;
        }
    }
    return false;
}

static bool find_format(lmb_bytes file, pixel_format *pixels) {
    const uint32_t flags = field(file, AT_FORMAT_FLAGS);
    if (flags & FORMAT_FOUR_LETTERS) {
        return find_named_format(file, pixels);
    }
    *pixels = (pixel_format){.format = LMB_TEXTURE_RGBA8, .bits = field(file, AT_PIXEL_BITS)};
    for (int i = 0; i < 3; i++) {
        pixels->masks[i] = field(file, AT_MASKS + (flags & FORMAT_LUMINANCE ? 0 : 4 * i));
    }
    if (flags & (FORMAT_HAS_ALPHA | FORMAT_ONLY_ALPHA)) {
        pixels->masks[3] = field(file, AT_MASKS + 12);
    }
    return (flags & (FORMAT_RGB | FORMAT_LUMINANCE | FORMAT_ONLY_ALPHA)) && pixels->bits % 8 == 0 &&
           pixels->bits >= 8 && pixels->bits <= 32;
}

/* Keeps the levels that the header promises, as far as they are there. Blocks stay in the file, so
 * measuring takes them too. */
static void take_blocks(lmb_image_job *job, lmb_bytes data) {
    lmb_source_image *image = &job->image;
    const int64_t promised = field(job->file, AT_LEVEL_COUNT);
    const int side = lmb_max_int(image->width, image->height);
    for (int level = 0; level == 0 || (level < promised && side >> level > 0); level++) {
        const size_t size =
            lmb_texture_bytes(image->format, image->width, image->height, level + 1);
        if (size > data.size) {
            break;
        }
        image->size = size;
        image->level_count = level + 1;
    }
    image->pixels = data.data;
    job->fault = image->level_count == 0 ? "is cut off" : NULL;
}

/* Only the largest level, as from every other kind of file. */
static bool unpack_pixels(lmb_image_job *job, lmb_bytes data, const pixel_format *format) {
    const size_t count = (size_t)job->image.width * (size_t)job->image.height;
    const size_t stride = format->bits / 8;
    if (count * stride > data.size) {
        job->fault = "is cut off";
    }
    if (job->fault || job->only_measures) {
        return true;
    }
    uint8_t *pixels = lmb_arena_allocate_block(job->arena, 4 * count);
    for (size_t channel = 0; pixels && channel < 4; channel++) {
        const uint32_t mask = format->masks[channel];
        const double scale = mask ? 255.0 / mask : 0;
        const double offset = mask || channel < 3 ? 0.5 : 255;
        for (size_t i = 0; i < count; i++) {
            const uint32_t packed =
                (uint32_t)lmb_load_little_endian(data.data + i * stride, stride);
            pixels[4 * i + channel] = (uint8_t)((packed & mask) * scale + offset);
        }
    }
    job->image.level_count = 1;
    job->image.pixels = pixels;
    job->image.size = 4 * count;
    return pixels != NULL;
}

bool lmb_decode_dds(lmb_image_job *job) {
    const lmb_bytes file = job->file;
    const size_t header_bytes =
        file.size >= HEADER_BYTES && has_letters(file, "DX10") ? DX10_HEADER_BYTES : HEADER_BYTES;
    pixel_format format = {0};
    if (file.size < header_bytes) {
        job->fault = "is cut off";
    } else if (!find_format(file, &format) || (field(file, AT_CAPS_2) & CAPS_2_VOLUME)) {
        job->fault = "is a kind of DDS other than BC1, BC2, BC3 and plain pixels";
    } else {
        lmb_image_accept_size(job, field(file, AT_WIDTH), field(file, AT_HEIGHT));
    }
    if (job->fault) {
        return true;
    }
    const lmb_bytes data = {file.data + header_bytes, file.size - header_bytes};
    job->image.format = format.format;
    if (format.format == LMB_TEXTURE_RGBA8) {
        return unpack_pixels(job, data, &format);
    }
    take_blocks(job, data);
    return true;
}

static void set_field(uint8_t *file, int at, size_t value) {
    lmb_store_little_endian(file + at, 4, value);
}

static const char own_mark[AT_FORMAT_SIZE - AT_RESERVED] = "limber";

lmb_dds_writer lmb_dds_writer_of(lmb_bytes file) {
    static const char no_mark[sizeof own_mark];
    if (file.size < HEADER_BYTES || memcmp(file.data, "DDS ", 4) != 0) {
        return LMB_DDS_BY_ANOTHER;
    }
    const uint8_t *mark = file.data + AT_RESERVED;
    return memcmp(mark, own_mark, sizeof own_mark) == 0 ? LMB_DDS_BY_LIMBER
           : memcmp(mark, no_mark, sizeof no_mark) == 0 ? LMB_DDS_UNMARKED
                                                        : LMB_DDS_BY_ANOTHER;
}

bool lmb_encode_dds(lmb_arena *arena, const lmb_source_image *texture, lmb_bytes *dds) {
    uint8_t *file = LMB_NEW(arena, uint8_t, HEADER_BYTES + texture->size);
    if (!file) {
        return false;
    }
    const named_format *named = &named_formats[texture->format];
    const bool is_plain = !named->four_letters;
    set_field(file, 0, lmb_load_small_number("DDS ", 4));
    set_field(file, AT_HEADER_SIZE, HEADER_BYTES - AT_HEADER_SIZE);
    set_field(file, AT_FLAGS,
              FLAGS_REQUIRED | FLAGS_LEVEL_COUNT | (is_plain ? FLAGS_PITCH : FLAGS_LINEAR_SIZE));
    set_field(file, AT_HEIGHT, (size_t)texture->height);
    set_field(file, AT_WIDTH, (size_t)texture->width);
    set_field(file, AT_PITCH,
              is_plain ? 4 * (size_t)texture->width
                       : lmb_texture_bytes(texture->format, texture->width, texture->height, 1));
    set_field(file, AT_LEVEL_COUNT, (size_t)texture->level_count);
    memcpy(file + AT_RESERVED, own_mark, sizeof own_mark);
    set_field(file, AT_FORMAT_SIZE, AT_CAPS - AT_FORMAT_SIZE);
    set_field(file, AT_FORMAT_FLAGS,
              is_plain ? FORMAT_RGB | FORMAT_HAS_ALPHA : FORMAT_FOUR_LETTERS);
    memcpy(file + AT_FOUR_LETTERS, is_plain ? "\0\0\0" : named->four_letters, 4);
    set_field(file, AT_PIXEL_BITS, named->pixels.bits);
    for (int i = 0; i < 4; i++) {
        set_field(file, AT_MASKS + 4 * i, named->pixels.masks[i]);
    }
    set_field(file, AT_CAPS, CAPS_TEXTURE | (texture->level_count > 1 ? CAPS_LEVELS : 0));
    memcpy(file + HEADER_BYTES, texture->pixels, texture->size);
    *dds = (lmb_bytes){file, HEADER_BYTES + texture->size};
    return true;
}

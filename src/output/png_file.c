#include "output/png_file.h"

#include "base/buffer.h"
#include "base/file.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

/* The stamp is the last chunk before the end. By the case of its letters, it is private, readers
 * may skip it, and a program that changes the picture drops it. */
static const char STAMP_CHUNK[] = "lmBR";

typedef struct png_tail {
    uint8_t name[4], stamp[8], checksum[4];
    uint8_t end_size[4], end_name[4], end_checksum[4];
} png_tail;

static void append(png_structp png, png_bytep bytes, size_t size) {
    lmb_buffer_append(png_get_io_ptr(png), bytes, size);
}

/* libpng's own handler prints. */
static void give_up(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static bool compress(png_structp png, png_infop info, const uint8_t *rgba, int width, int height,
                     uint64_t stamp, const atomic_bool *cancelled) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    /* The defaults take longer than drawing the picture does. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_level(png, 3);
    png_write_info(png, info);
    png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (size_t row = 0; row < (size_t)height; row++) {
        if (*cancelled) {
            return false;
        }
        png_write_row(png, rgba + 4 * row * (size_t)width);
    }
    if (stamp != 0) {
        uint8_t bytes[8];
        png_save_uint_32(bytes, (png_uint_32)(stamp >> 32));
        png_save_uint_32(bytes + 4, (png_uint_32)stamp);
        png_write_chunk(png, (png_const_bytep)STAMP_CHUNK, bytes, sizeof bytes);
    }
    png_write_end(png, info);
    return true;
}

bool lmb_write_png(const char *path, const uint8_t *rgba, int width, int height, uint64_t stamp,
                   const atomic_bool *cancelled, lmb_error *error) {
    lmb_buffer file = {0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, append, NULL);
    const bool written =
        info && compress(png, info, rgba, width, height, stamp, cancelled) && !file.failed
            ? lmb_write_file(path, lmb_buffer_bytes(&file), error)
            : lmb_fail(error, LMB_ERROR_MEMORY, "%s: %s", path,
                       *cancelled ? "interrupted" : "not enough memory");
    png_destroy_write_struct(&png, &info);
    lmb_buffer_release(&file);
    return written;
}

bool lmb_png_describe(const char *path, lmb_png_info *info) {
    uint8_t start[24]; /* the signature, and the first chunk as far as the size */
    png_tail tail;
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    const bool is_whole = fread(start, sizeof start, 1, file) == 1 &&
                          fseek(file, -(long)sizeof tail, SEEK_END) == 0 &&
                          fread(&tail, sizeof tail, 1, file) == 1 &&
                          png_sig_cmp(start, 0, 8) == 0 && memcmp(tail.end_name, "IEND", 4) == 0;
    fclose(file);
    if (is_whole) {
        const uint64_t stamp =
            (uint64_t)png_get_uint_32(tail.stamp) << 32 | png_get_uint_32(tail.stamp + 4);
        *info = (lmb_png_info){(int)png_get_uint_32(start + 16), (int)png_get_uint_32(start + 20),
                               memcmp(tail.name, STAMP_CHUNK, 4) == 0 ? stamp : 0};
    }
    return is_whole;
}

bool lmb_read_png(const char *path, uint8_t *rgba, int width, int height, lmb_error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&image, path)) {
        return lmb_fail(error, LMB_ERROR_FILE, "%s: %s", path, image.message);
    }
    if (image.width != (png_uint_32)width || image.height != (png_uint_32)height) {
        png_image_free(&image);
        return lmb_fail(error, LMB_ERROR_DAMAGED, "%s: is not %dx%d", path, width, height);
    }
    image.format = PNG_FORMAT_RGBA;
    return png_image_finish_read(&image, NULL, rgba, 0, NULL) ||
           lmb_fail(error, LMB_ERROR_DAMAGED, "%s: %s", path, image.message);
}

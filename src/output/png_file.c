#include "output/png_file.h"

#include "base/buffer.h"
#include "base/file.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

static void append(png_structp png, png_bytep bytes, size_t size) {
    lmb_buffer_append(png_get_io_ptr(png), bytes, size);
}

/* libpng's own handler prints. */
static void give_up(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static bool compress(png_structp png, png_infop info, const uint8_t *rgba, int width, int height) {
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
        png_write_row(png, rgba + 4 * row * (size_t)width);
    }
    png_write_end(png, info);
    return true;
}

bool lmb_write_png(const char *path, const uint8_t *rgba, int width, int height, lmb_error *error) {
    lmb_buffer file = {0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, append, NULL);
    const bool written = info && compress(png, info, rgba, width, height) && !file.failed
                             ? lmb_write_file(path, lmb_buffer_bytes(&file), error)
                             : lmb_fail(error, LMB_ERROR_MEMORY, "%s: not enough memory", path);
    png_destroy_write_struct(&png, &info);
    lmb_buffer_release(&file);
    return written;
}

bool lmb_png_size(const char *path, int *width, int *height) {
    uint8_t start[24]; /* the signature, and the first chunk as far as the size */
    uint8_t end[8];    /* the last chunk's name and checksum */
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    const bool is_whole = fread(start, sizeof start, 1, file) == 1 &&
                          fseek(file, -(long)sizeof end, SEEK_END) == 0 &&
                          fread(end, sizeof end, 1, file) == 1 && png_sig_cmp(start, 0, 8) == 0 &&
                          memcmp(end, "IEND", 4) == 0;
    fclose(file);
    if (is_whole) {
        *width = (int)png_get_uint_32(start + 16);
        *height = (int)png_get_uint_32(start + 20);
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

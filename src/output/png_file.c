#include "output/png_file.h"

#include "base/buffer.h"
#include "base/file.h"

#include <png.h>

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

#include "output/canvas.h"

#include "base/assert.h"
#include "base/maths.h"

#include <stb_easy_font.h>
#include <string.h>

enum {
    MOST_STROKES = 32 /* of one letter */
};

/* A corner of a stroke, as stb_easy_font writes it. The first and third are opposite. */
typedef struct corner {
    float x, y, z;
    uint8_t color[4];
} corner;

static uint8_t *pixel_at(const lmb_canvas *canvas, int x, int y) {
    return canvas->rgba + 4 * ((size_t)y * (size_t)canvas->width + (size_t)x);
}

void lmb_canvas_fill(const lmb_canvas *canvas, lmb_rectangle where, uint8_t grey) {
    const int left = lmb_max_int(where.left, 0);
    const int right = lmb_min_int(where.left + where.width, canvas->width);
    const int bottom = lmb_min_int(where.top + where.height, canvas->height);
    for (int y = lmb_max_int(where.top, 0); y < bottom && left < right; y++) {
        memset(pixel_at(canvas, left, y), grey, 4 * (size_t)(right - left));
    }
}

void lmb_canvas_paste(const lmb_canvas *canvas, lmb_rectangle where, const uint8_t *rgba) {
    LMB_ASSERT(where.left >= 0 && where.left + where.width <= canvas->width);
    LMB_ASSERT(where.top >= 0 && where.top + where.height <= canvas->height);
    const size_t row_size = 4 * (size_t)where.width;
    for (int row = 0; row < where.height; row++) {
        memcpy(pixel_at(canvas, where.left, where.top + row), rgba + (size_t)row * row_size,
               row_size);
    }
}

static void draw_letter(const lmb_canvas *canvas, int left, int top, int scale, char *letter,
                        uint8_t grey) {
    corner strokes[MOST_STROKES][4] = {0};
    const int count = stb_easy_font_print(0, 0, letter, NULL, strokes, sizeof strokes);
    for (int i = 0; i < count; i++) {
        const corner from = strokes[i][0];
        const corner to = strokes[i][2];
        const lmb_rectangle stroke = {left + scale * (int)from.x, top + scale * (int)from.y,
                                      scale * (int)(to.x - from.x), scale * (int)(to.y - from.y)};
        lmb_canvas_fill(canvas, stroke, grey);
    }
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

void lmb_canvas_caption(const lmb_canvas *canvas, lmb_rectangle where, const char *text,
                        uint8_t grey) {
    const int scale = where.height / LMB_CAPTION_HEIGHT;
    int left = where.left;
    for (; *text; text++) {
        char letter[2] = "?";
        if (*text >= ' ' && *text <= '~') {
            letter[0] = *text;
        } else if (continues_character(*text)) {
            continue;
        }
        const int width = scale * stb_easy_font_width(letter);
        if (left + width > where.left + where.width) {
            return;
        }
        draw_letter(canvas, left, where.top + scale, scale, letter, grey);
        left += width;
    }
}

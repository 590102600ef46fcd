/* Puts pictures and captions together in memory. Whatever falls outside the canvas is cut off. */
#ifndef LMB_OUTPUT_CANVAS_H
#define LMB_OUTPUT_CANVAS_H

#include <stdint.h>

enum {
    LMB_CAPTION_HEIGHT = 12 /* in pixels, at a scale of 1 */
};

typedef struct lmb_canvas {
    uint8_t *rgba; /* top row first */
    int width, height;
} lmb_canvas;

typedef struct lmb_rectangle {
    int left, top, width, height;
} lmb_rectangle;

void lmb_canvas_fill(const lmb_canvas *canvas, lmb_rectangle where, uint8_t grey);

/* `where` has the picture's size, and must lie within the canvas. */
void lmb_canvas_paste(const lmb_canvas *canvas, lmb_rectangle where, const uint8_t *rgba);

/* Writes as much of a line as fits, as large as the rectangle's height allows. The font is built in
 * and has only ASCII, so any other character is a question mark. */
void lmb_canvas_caption(const lmb_canvas *canvas, lmb_rectangle where, const char *text,
                        uint8_t grey);

#endif

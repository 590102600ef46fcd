/* Drawing in metres, with Y up, on a dark card that reads alike on light and dark pages. */
#ifndef LMB_TOOLS_PICTURES_SVG_H
#define LMB_TOOLS_PICTURES_SVG_H

#include "base/buffer.h"

enum {
    SVG_WIDTH = 880
};

/* A `style` is a list of the classes that svg_begin() defines. */
typedef struct svg {
    lmb_buffer text;
    int height;
    lmb_vec2 origin; /* of the current panel, in pixels */
    float pixels_per_metre;
} svg;

svg svg_begin(int height);

/* Ends the drawing, and releases it. */
bool svg_save(svg *out, const char *path, lmb_error *error);

/* Starts a panel, with a title above it and a note below, both centred on the pixel `middle`. */
void svg_panel(svg *out, int middle, const char *title, const char *note);

/* Puts the point (0, 0) at that pixel. */
void svg_place(svg *out, float x, float y, float pixels_per_metre);

void svg_lines(svg *out, const char *style, const lmb_vec3 *points, int count);
void svg_line(svg *out, const char *style, lmb_vec3 from, lmb_vec3 to);
void svg_arrow(svg *out, const char *style, lmb_vec3 from, lmb_vec3 to);
void svg_fill(svg *out, lmb_vec3 color, float opacity, const lmb_vec3 *points, int count);
void svg_dot(svg *out, const char *style, lmb_vec3 at);

/* Centred so many pixels to the right of the point, and above it. The words are markup. */
void svg_label(svg *out, const char *style, lmb_vec3 at, int right, int up, const char *words);

#endif

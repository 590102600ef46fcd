/* Draws the timeline's ruler, its lanes, and what is being dragged over them. */
#ifndef LMB_EDITOR_SHEET_PAINT_H
#define LMB_EDITOR_SHEET_PAINT_H

#include "window.h"

/* For a GtkDrawingArea, with the editor as the context. */
void sheet_paint(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *context);

#endif

/* Draws a show: where limber's buffers, palette and baked texture meet Direct3D. */
#ifndef EXAMPLE_PAINTER_H
#define EXAMPLE_PAINTER_H

#include "device.h"
#include "show.h"

typedef struct painter painter;

/* The device and the show must outlive it. Failures are in the device's `error`. */
painter *painter_create(device *d, const show *s);

/* NULL is allowed. */
void painter_destroy(painter *p);

bool painter_draw(painter *p);

#endif

/* Laying fades and titles over a picture. */
#ifndef LMB_MOVIE_OVERLAY_H
#define LMB_MOVIE_OVERLAY_H

#include "movie/lettering.h"
#include "movie/parts.h"

typedef struct lmb_picture {
    uint8_t *rgba;
    int width, height;
} lmb_picture;

/* How much of one shows at that time, from 0 to 1. */
float lmb_overlay_opacity(const lmb_movie *movie, int overlay, double seconds);

/* Lays a title out for a picture of that size, as lmb_lettering_set() does. */
int lmb_set_title(const lmb_movie *movie, const lmb_overlay *title, int width, int height);

/* As lmb_movie_overlay(). */
bool lmb_draw_overlays(const lmb_movie *movie, double seconds, const lmb_picture *picture);

#endif

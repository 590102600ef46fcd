#include "movie/overlay.h"

#include "base/memory.h"

#include <string.h>

#define MARGIN 0.06F      /* of the picture, on each side of a text */
#define HALO_RADIUS 0.05F /* of the letters' size */
#define HALO_OPACITY 0.75F

static bool is_fade(const lmb_overlay *overlay) {
    return overlay->mark->kind == LMB_MARK_FADE;
}

/* The fades come first in the list. Each holds until the next, and the first from the start. */
float lmb_overlay_opacity(const lmb_movie *movie, int overlay, double seconds) {
    const lmb_overlay *self = &movie->overlays[overlay];
    const lmb_mark_info *mark = self->mark;
    if (!is_fade(self)) {
        return lmb_faded(mark, self->fades, seconds);
    }
    const bool is_over = overlay + 1 < movie->overlay_count && is_fade(self + 1) &&
                         self[1].mark->start_seconds <= seconds;
    if (is_over || (overlay > 0 && seconds < mark->start_seconds)) {
        return 0;
    }
    const float progress = lmb_share_of(seconds - mark->start_seconds, mark->seconds);
    return self->fades_in ? 1 - progress : progress;
}

/* ---- Pixels ---- */

typedef struct paint {
    unsigned channels[4];
    unsigned opacity; /* of 255 */
} paint;

static paint paint_of(lmb_vec3 color, float opacity) {
    return (paint){{(unsigned)lroundf(255 * color.x), (unsigned)lroundf(255 * color.y),
                    (unsigned)lroundf(255 * color.z), 255},
                   (unsigned)lroundf(255 * opacity)};
}

/* Porter and Duff's "over". With `coverage` NULL, it covers every pixel. */
static void lay_over(uint8_t *rgba, const uint8_t *coverage, size_t count, paint ink) {
    const unsigned whole = 255 * 255;
    for (size_t i = 0; i < count; i++) {
        const unsigned share = ink.opacity * (coverage ? coverage[i] : 255);
        for (size_t channel = 0; share > 0 && channel < 4; channel++) {
            uint8_t *value = &rgba[4 * i + channel];
            *value =
                (uint8_t)((ink.channels[channel] * share + *value * (whole - share) + whole / 2) /
                          whole);
        }
    }
}

/* A box blur along one line, by a running sum. It is stronger than the mean, so that thin strokes
 * still cast a halo. */
static void blur_line(const uint8_t *from, uint8_t *to, int count, size_t stride, int radius) {
    int sum = 0;
    for (int i = -radius; i < count; i++) {
        sum += i + radius < count ? from[(size_t)(i + radius) * stride] : 0;
        sum -= i - radius > 0 ? from[(size_t)(i - radius - 1) * stride] : 0;
        if (i >= 0) {
            to[(size_t)i * stride] = (uint8_t)lmb_min_int(4 * sum / (3 * (2 * radius + 1)), 255);
        }
    }
}

static void blur(const lmb_text_mask *mask, const uint8_t *from, uint8_t *spare, uint8_t *to,
                 int radius) {
    const size_t width = (size_t)mask->width;
    for (size_t y = 0; y < (size_t)mask->height; y++) {
        blur_line(from + y * width, spare + y * width, mask->width, 1, radius);
    }
    for (size_t x = 0; x < width; x++) {
        blur_line(spare + x, to + x, mask->height, width, radius);
    }
}

/* ---- Titles ---- */

static int margin_of(int side) {
    return (int)(MARGIN * (float)side);
}

int lmb_set_title(const lmb_movie *movie, const lmb_overlay *title, int width, int height) {
    const lmb_text_block block = {title->mark->label, title->font, title->size * (float)height,
                                  width - 2 * margin_of(width)};
    return lmb_lettering_set(movie->lettering, &block);
}

/* Titles that start together in one place stand one below the other. */
static int top_of(const lmb_movie *movie, const lmb_overlay *title, const lmb_picture *picture) {
    int above = 0;
    int total = 0;
    for (const lmb_overlay *other = movie->overlays; other < movie->overlays + movie->overlay_count;
         other++) {
        if (!is_fade(other) && other->place == title->place &&
            other->mark->start_seconds == title->mark->start_seconds) {
            above = other == title ? total : above;
            total += lmb_set_title(movie, other, picture->width, picture->height);
        }
    }
    const int margin = margin_of(picture->height);
    return margin + (int)(title->place * (float)(picture->height - 2 * margin - total)) + above;
}

/* A halo keeps it legible on any picture: dark round light letters, and light round dark ones. */
static void draw_title(const lmb_movie *movie, const lmb_overlay *title, float opacity,
                       const lmb_picture *picture) {
    const int top = top_of(movie, title, picture);
    const int height = lmb_set_title(movie, title, picture->width, picture->height);
    const int size = (int)ceilf(title->size * (float)picture->height);
    const int first_row = lmb_max_int(top - size, 0);
    const int rows = lmb_min_int(top + height + size, picture->height) - first_row;
    const size_t count = (size_t)picture->width * (size_t)lmb_max_int(rows, 0);
    uint8_t *letters = count > 0 ? lmb_allocate(NULL, 3 * count) : NULL;
    if (!letters) {
        return;
    }
    uint8_t *halo = letters + count;
    const lmb_text_mask mask = {memset(letters, 0, count), picture->width, rows};
    lmb_lettering_draw(movie->lettering, &mask, margin_of(picture->width), top - first_row);
    const int radius = (int)ceilf(HALO_RADIUS * (float)size);
    blur(&mask, letters, halo + count, halo, radius);
    blur(&mask, halo, halo + count, halo, radius);

    const float shade = lmb_vec3_dot(title->color, (lmb_vec3){0.3F, 0.6F, 0.1F}) < 0.3F ? 1 : 0;
    uint8_t *rgba = picture->rgba + 4 * (size_t)first_row * (size_t)picture->width;
    lay_over(rgba, halo, count, paint_of((lmb_vec3){shade, shade, shade}, HALO_OPACITY * opacity));
    lay_over(rgba, letters, count, paint_of(title->color, opacity));
    lmb_release(letters);
}

bool lmb_draw_overlays(const lmb_movie *movie, double seconds, const lmb_picture *picture) {
    bool has_drawn = false;
    for (int i = 0; i < movie->overlay_count; i++) {
        const lmb_overlay *overlay = &movie->overlays[i];
        const float opacity = lmb_overlay_opacity(movie, i, seconds);
        if (opacity > 0 && is_fade(overlay)) {
            lay_over(picture->rgba, NULL, (size_t)picture->width * (size_t)picture->height,
                     paint_of(overlay->color, opacity));
        } else if (opacity > 0) {
            draw_title(movie, overlay, opacity, picture);
        }
        has_drawn |= opacity > 0;
    }
    return has_drawn;
}

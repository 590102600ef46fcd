#include "sheet_paint.h"

#include "logic/slide.h"
#include "sheet.h"

#include <math.h>

#define MARK_PIXELS 56.0
#define BLOCK_HEIGHT (SHEET_LANE_HEIGHT - 4)
#define LEAST_LABEL_PIXELS 24.0

static const GdkRGBA PLAYHEAD = {1.0F, 0.75F, 0.25F, 1};
static const GdkRGBA SNAP = {0.55F, 0.9F, 1.0F, 1};

typedef struct pen {
    const editor *self;
    cairo_t *cairo;
    PangoLayout *layout;
    GdkRGBA ink;
    editor_ruler ruler;
    double width, height;
} pen;

static const GdkRGBA *color_of(const char *verb) {
    static const struct {
        const char *verb;
        GdkRGBA color;
    } colors[] = {{"move", {0.11F, 0.44F, 0.85F, 1}},    {"turn", {0.13F, 0.52F, 0.56F, 1}},
                  {"play", {0.15F, 0.54F, 0.33F, 1}},    {"gesture", {0.36F, 0.52F, 0.18F, 1}},
                  {"wait", {0.37F, 0.36F, 0.39F, 0.6F}}, {"camera", {0.51F, 0.24F, 0.61F, 1}},
                  {"key", {0.75F, 0.5F, 0.9F, 1}},       {"sound", {0.1F, 0.42F, 0.48F, 1}},
                  {"title", {0.68F, 0.24F, 0.42F, 1}},   {"subtitle", {0.56F, 0.28F, 0.42F, 1}},
                  {"fade", {0.3F, 0.3F, 0.42F, 1}},      {"cue", {0.93F, 0.3F, 0.28F, 1}}};
    static const GdkRGBA other = {0.72F, 0.4F, 0.1F, 1};
    for (size_t i = 0; i < G_N_ELEMENTS(colors); i++) {
        if (g_str_equal(colors[i].verb, verb)) {
            return &colors[i].color;
        }
    }
    return &other;
}

static void use_color(const pen *with, const GdkRGBA *color, double alpha) {
    GdkRGBA faded = *color;
    faded.alpha *= (float)alpha;
    gdk_cairo_set_source_rgba(with->cairo, &faded);
}

static void fill_box(const pen *with, double x, double y, double width, double height) {
    cairo_rectangle(with->cairo, x, y, width, height);
    cairo_fill(with->cairo);
}

static void draw_text(const pen *with, double x, double middle, double width, const char *text) {
    int height = 0;
    pango_layout_set_text(with->layout, text, -1);
    pango_layout_set_width(with->layout, (int)(width * PANGO_SCALE));
    pango_layout_get_pixel_size(with->layout, NULL, &height);
    cairo_move_to(with->cairo, round(x), round(middle - height / 2.0));
    pango_cairo_show_layout(with->cairo, with->layout);
    cairo_new_path(with->cairo);
}

/* Kept near the sheet, since cairo's coordinates are short. */
static double x_of(const pen *with, double seconds) {
    return CLAMP(round(editor_ruler_x(with->ruler, seconds)), 0, with->width + 100);
}

/* ---- Blocks ---- */

static void outline(const pen *with, const editor_block *block, double top) {
    cairo_t *cairo = with->cairo;
    const double left = x_of(with, block->start_seconds);
    const double right = fmax(x_of(with, block->end_seconds) - 1, left + 1);
    const double radius = fmin(4, (right - left) / 2);
    const double bottom = top + BLOCK_HEIGHT;
    if (sheet_is_instant(with->ruler, block)) {
        cairo_move_to(cairo, left - SHEET_INSTANT_RADIUS, top + BLOCK_HEIGHT / 2);
        cairo_rel_line_to(cairo, SHEET_INSTANT_RADIUS, -SHEET_INSTANT_RADIUS);
        cairo_rel_line_to(cairo, SHEET_INSTANT_RADIUS, SHEET_INSTANT_RADIUS);
        cairo_rel_line_to(cairo, -SHEET_INSTANT_RADIUS, SHEET_INSTANT_RADIUS);
    } else {
        cairo_arc(cairo, right - radius, top + radius, radius, -G_PI_2, 0);
        cairo_arc(cairo, right - radius, bottom - radius, radius, 0, G_PI_2);
        cairo_arc(cairo, left + radius, bottom - radius, radius, G_PI_2, G_PI);
        cairo_arc(cairo, left + radius, top + radius, radius, G_PI, 3 * G_PI_2);
    }
    cairo_close_path(cairo);
}

static void draw_waveform(const pen *with, const editor_block *block, double top) {
    const int right = (int)fmin(x_of(with, block->end_seconds) - 2, with->width);
    for (int x = (int)fmax(x_of(with, block->start_seconds) + 1, SHEET_NAMES_WIDTH); x < right;
         x += 2) {
        const float peak = lmb_movie_sound_peak(editor_movie(with->self), block->index,
                                                editor_ruler_seconds(with->ruler, x),
                                                editor_ruler_seconds(with->ruler, x + 2));
        const double height = round(sqrt(fmin((double)peak, 1)) * (BLOCK_HEIGHT - 2));
        cairo_rectangle(with->cairo, x, top + BLOCK_HEIGHT - 1 - height, 2, height);
    }
    cairo_set_source_rgba(with->cairo, 1, 1, 1, 0.22);
    cairo_fill(with->cairo);
}

/* A diamond's label runs on to `limit`. */
static void draw_block(const pen *with, const editor_block *block, double top, double limit,
                       double alpha) {
    const lmb_movie *movie = editor_movie(with->self);
    const char *verb = editor_block_verb(movie, block);
    const bool is_instant = sheet_is_instant(with->ruler, block);
    outline(with, block, top);
    use_color(with, color_of(verb), alpha);
    if (block->element && block->element == with->self->chosen) {
        cairo_fill_preserve(with->cairo);
        use_color(with, &with->ink, alpha);
        cairo_stroke(with->cairo);
    } else {
        cairo_fill(with->cairo);
    }
    if (!is_instant && alpha == 1 && g_str_equal(verb, "sound")) {
        draw_waveform(with, block, top);
    }
    const double left = fmax(x_of(with, block->start_seconds), is_instant ? 0 : SHEET_NAMES_WIDTH) +
                        (is_instant ? SHEET_INSTANT_RADIUS + 3 : 5);
    const double room =
        (is_instant ? limit - SHEET_INSTANT_RADIUS : x_of(with, block->end_seconds)) - left - 2;
    if (room > LEAST_LABEL_PIXELS && !(is_instant && block->kind == EDITOR_ACTION)) {
        g_autofree char *label = editor_block_label(movie, block);
        use_color(with, is_instant ? &with->ink : &(GdkRGBA){1, 1, 1, 1}, alpha);
        draw_text(with, left, top + BLOCK_HEIGHT / 2, room, label);
    }
}

static void draw_blocks(const pen *with, const GArray *blocks, double top) {
    const editor_sheet_drag *drag = &with->self->timeline->drag;
    double drawn = SHEET_NAMES_WIDTH - 80; /* of many blocks in one pixel, the first is enough */
    for (guint i = 0; i < blocks->len; i++) {
        const editor_block *block = &g_array_index(blocks, editor_block, i);
        const double right = x_of(with, block->end_seconds) + sheet_is_instant(with->ruler, block);
        if (x_of(with, block->start_seconds) > with->width) {
            break;
        }
        if (right > drawn) {
            const bool is_lifted =
                drag->has_moved && drag->block == block && drag->grip != EDITOR_GRIP_COPY;
            draw_block(with, block, top,
                       i + 1 < blocks->len ? x_of(with, block[1].start_seconds) : with->width,
                       is_lifted ? 0.35 : 1);
            drawn = right;
        }
    }
}

static void draw_lane(const pen *with, int index) {
    const editor *self = with->self;
    const editor_lane *lane = sheet_lane(self, index);
    const double top = sheet_lane_top(self, index);
    if (lane->owner == editor_member_element(editor_movie(self), self->selected) ||
        index == self->timeline->drop_lane) {
        use_color(with, &with->ink, 0.08);
        fill_box(with, 0, top, with->width, SHEET_LANE_HEIGHT);
    }
    if (*lane->name) {
        use_color(with, &with->ink, 0.08);
        fill_box(with, 0, top, with->width, 1);
        use_color(with, &with->ink, lane->owner->parent ? 1 : 0.6);
        draw_text(with, 12, top + SHEET_LANE_HEIGHT / 2, SHEET_NAMES_WIDTH - 16, lane->name);
    }
    cairo_save(with->cairo);
    cairo_rectangle(with->cairo, SHEET_NAMES_WIDTH, 0, with->width, with->height);
    cairo_clip(with->cairo);
    draw_blocks(with, lane->blocks, top + 2);
    cairo_restore(with->cairo);
}

/* ---- Drags ---- */

/* Where an action or a shot will go if it changes places. */
static void draw_insertion(const pen *with, const editor_sheet_drag *drag, double top) {
    const int other = editor_overtaken(drag->take->movie, drag->block, drag->start_seconds);
    if (drag->grip == EDITOR_GRIP_BODY && other != drag->block->index) {
        const editor_block *passed = drag->block + (other - drag->block->index);
        use_color(with, &PLAYHEAD, 1);
        fill_box(with,
                 x_of(with, passed > drag->block ? passed->end_seconds : passed->start_seconds) - 2,
                 top - 4, 4, BLOCK_HEIGHT + 8);
    }
}

static void draw_drag(const pen *with, const editor_sheet_drag *drag) {
    const double top = sheet_lane_top(with->self, drag->lane) + 2;
    editor_block ghost = *drag->block;
    ghost.start_seconds = drag->start_seconds;
    ghost.end_seconds = drag->end_seconds;
    draw_block(with, &ghost, top, with->width, 0.85);
    draw_insertion(with, drag, top);
    if (drag->snap_seconds >= 0) {
        use_color(with, drag->moment.cue ? color_of("cue") : &SNAP, 1);
        fill_box(with, x_of(with, drag->snap_seconds), 0, 1, with->height);
    }
}

/* ---- The ruler ---- */

static void draw_ruler(const pen *with) {
    const double step = editor_ruler_step(with->ruler, MARK_PIXELS);
    for (int mark = (int)ceil(with->ruler.start_seconds / step);
         x_of(with, mark * step) < with->width; mark++) {
        const double seconds = mark * step;
        g_autofree char *text =
            step < 1 || (step < 15 && seconds < 60)
                ? g_strdup_printf("%g s", seconds)
                : g_strdup_printf("%d:%02d", (int)seconds / 60, (int)seconds % 60);
        use_color(with, &with->ink, 0.1);
        fill_box(with, x_of(with, seconds), 4, 1, with->height);
        use_color(with, &with->ink, 0.6);
        draw_text(with, x_of(with, seconds) + 7, SHEET_RULER_HEIGHT / 2, MARK_PIXELS, text);
    }
    const double end = x_of(with, lmb_movie_describe(editor_movie(with->self))->seconds);
    cairo_set_source_rgba(with->cairo, 0, 0, 0, 0.25);
    fill_box(with, fmax(end, SHEET_NAMES_WIDTH), 0, with->width, with->height);
}

static void draw_playhead(const pen *with) {
    const double x = x_of(with, with->self->seconds);
    if (x >= SHEET_NAMES_WIDTH) {
        use_color(with, &PLAYHEAD, 1);
        cairo_move_to(with->cairo, x - 6, 0);
        cairo_rel_line_to(with->cairo, 12, 0);
        cairo_rel_line_to(with->cairo, -6, 9);
        fill_box(with, x - 1, 0, 2, with->height);
    }
}

void sheet_paint(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *context) {
    const editor *self = context;
    if (!self->take) {
        return;
    }
    const editor_timeline *timeline = self->timeline;
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(area), NULL);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pen with = {self, cairo, layout, .ruler = sheet_ruler(self), width, height};
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &with.ink);
    draw_ruler(&with);
    cairo_save(cairo);
    cairo_rectangle(cairo, 0, SHEET_RULER_HEIGHT, width, height);
    cairo_clip(cairo);
    for (int lane = MAX(sheet_lane_at(self, SHEET_RULER_HEIGHT), 0);
         lane < (int)self->take->lanes->len && sheet_lane_top(self, lane) < height; lane++) {
        draw_lane(&with, lane);
    }
    if (timeline->drag.has_moved && timeline->drag.take == self->take) {
        draw_drag(&with, &timeline->drag);
    }
    if (timeline->drop_lane >= 0) {
        use_color(&with, &SNAP, 1);
        fill_box(&with, x_of(&with, timeline->drop_seconds), 0, 2, height);
    }
    cairo_restore(cairo);
    draw_playhead(&with);
}

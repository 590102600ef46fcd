#include "sheet.h"

#include <math.h>

#define EDGE_PIXELS 6.0
#define LABEL_PIXELS 50.0 /* after a diamond, which take hold of it too */
#define MARGIN_PIXELS 8.0 /* before the start, for a diamond there */

editor_ruler sheet_ruler(const editor *self) {
    const editor_timeline *timeline = self->timeline;
    const double left = SHEET_NAMES_WIDTH + MARGIN_PIXELS;
    const double width = fmax(gtk_widget_get_width(timeline->area) - left, 1);
    return (editor_ruler){left, gtk_adjustment_get_value(timeline->times),
                          width / gtk_adjustment_get_page_size(timeline->times)};
}

double sheet_lane_top(const editor *self, int lane) {
    return SHEET_RULER_HEIGHT + lane * SHEET_LANE_HEIGHT -
           round(gtk_adjustment_get_value(self->timeline->lanes));
}

int sheet_lane_at(const editor *self, double y) {
    const int lane = (int)floor((y - sheet_lane_top(self, 0)) / SHEET_LANE_HEIGHT);
    return y >= SHEET_RULER_HEIGHT && lane < (int)self->take->lanes->len ? lane : -1;
}

bool sheet_is_instant(editor_ruler ruler, const editor_block *block) {
    const double pixels = editor_block_seconds(block) * ruler.pixels_per_second;
    return pixels < (block->kind == EDITOR_MARK || block->kind == EDITOR_KEY
                         ? 2 * SHEET_INSTANT_RADIUS
                         : 1e-6);
}

static editor_grip grip_of(const editor_block *block, double left, double right, double x) {
    const double edge = editor_block_has_length(block) ? fmin(EDGE_PIXELS, (right - left) / 3) : -1;
    if (x - left < edge) {
        return EDITOR_GRIP_START;
    }
    return right - x <= edge ? EDITOR_GRIP_END : EDITOR_GRIP_BODY;
}

const editor_block *sheet_block_at(const editor *self, int lane, double x, editor_grip *grip) {
    const editor_ruler ruler = sheet_ruler(self);
    const GArray *blocks =
        lane >= 0 && x >= SHEET_NAMES_WIDTH ? sheet_lane(self, lane)->blocks : NULL;
    const editor_block *found = NULL;
    *grip = EDITOR_GRIP_BODY;
    for (guint i = 0; blocks && i < blocks->len; i++) {
        const editor_block *block = &g_array_index(blocks, editor_block, i);
        const double left = editor_ruler_x(ruler, block->start_seconds);
        const double right = editor_ruler_x(ruler, block->end_seconds);
        const bool is_instant = sheet_is_instant(ruler, block);
        if (is_instant && fabs(x - left) <= SHEET_INSTANT_RADIUS + 1) {
            *grip = EDITOR_GRIP_BODY;
            return block;
        }
        if (x >= left &&
            x < (is_instant && block->kind == EDITOR_MARK ? left + LABEL_PIXELS : right)) {
            found = block;
            *grip = is_instant ? EDITOR_GRIP_BODY : grip_of(block, left, right, x);
        }
    }
    return found;
}

/* The part of the timeline that has the ruler and the lanes: where things are on it, and what is
 * being dragged there. */
#ifndef LMB_EDITOR_SHEET_H
#define LMB_EDITOR_SHEET_H

#include "commands.h"

#define SHEET_NAMES_WIDTH 110.0
#define SHEET_RULER_HEIGHT 22.0
#define SHEET_LANE_HEIGHT 24.0
#define SHEET_INSTANT_RADIUS 6.0 /* of the diamond that stands for a block with no length */

/* A drag shows where the block would go, and changes the script only when it ends. */
typedef struct editor_sheet_drag {
    editor_take *take; /* that `block` is of; NULL if none is held */
    const editor_block *block;
    int lane;
    editor_grip grip;
    bool has_moved;
    double start_seconds, end_seconds; /* where it would be */
    editor_moment moment;              /* see commands_drag_block() */
    double snap_seconds;               /* of the line that it is pulled to, or below 0 */
} editor_sheet_drag;

typedef struct editor_timeline {
    GtkWidget *area, *play_button, *clock, *lane_bar, *time_bar;
    GtkAdjustment *lanes; /* in pixels */
    GtkAdjustment *times; /* in seconds */
    bool is_zoomed;
    double followed_seconds; /* of the playhead, when it was last scrolled to */
    unsigned choice_count;   /* when the choice was last scrolled to */

    double pointer_x, pressed_x, pressed_seconds;
    bool is_scrubbing;
    editor_sheet_drag drag;
    int drop_lane; /* that something from a panel is held over, or -1 */
    double drop_seconds;
} editor_timeline;

/* These need a take. */
editor_ruler sheet_ruler(const editor *self);
double sheet_lane_top(const editor *self, int lane);
int sheet_lane_at(const editor *self, double y); /* -1 for the ruler, or below the last */

static inline const editor_lane *sheet_lane(const editor *self, int lane) {
    return &g_array_index(self->take->lanes, editor_lane, lane);
}

/* Whether it is drawn as a diamond. */
bool sheet_is_instant(editor_ruler ruler, const editor_block *block);

/* The block at that pixel of a lane, or NULL; and the part of it. */
const editor_block *sheet_block_at(const editor *self, int lane, double x, editor_grip *grip);

#endif

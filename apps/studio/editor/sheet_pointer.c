#include "sheet_pointer.h"

#include "sheet.h"
#include "stage.h"

#include <math.h>

#define SLIP_PIXELS 4.0 /* that a click may move without becoming a drag */

static void scrub(editor *self, double x) {
    stage_play(self, false);
    stage_seek(self, editor_step_frames(editor_movie(self),
                                        editor_ruler_seconds(sheet_ruler(self), x), 0));
}

/* ---- Blocks ---- */

static void let_go(editor *self) {
    editor_take_release(self->timeline->drag.take);
    self->timeline->drag = (editor_sheet_drag){0};
    self->on_time_change(self);
}

/* If an edit has landed since the press, the block is taken up again in its take. */
static bool renew_hold(editor *self) {
    editor_sheet_drag *drag = &self->timeline->drag;
    if (drag->take && drag->take != self->take) {
        const editor_block *block =
            self->take ? editor_find_block(self->take->lanes, self->chosen,
                                           self->timeline->pressed_seconds, &drag->lane)
                       : NULL;
        editor_take_release(drag->take);
        drag->take = block ? editor_take_hold(self->take) : NULL;
        drag->block = block;
    }
    return drag->take != NULL;
}

static editor_snap snap(const editor *self, double seconds, GdkModifierType keys) {
    const editor_sheet_drag *drag = &self->timeline->drag;
    if (keys & GDK_ALT_MASK) {
        const double rate = lmb_movie_describe(editor_movie(self))->frame_rate;
        return (editor_snap){{round(seconds * rate) / rate, NULL}, HUGE_VAL};
    }
    return editor_snap_time(editor_movie(self), self->take->lanes, sheet_ruler(self), seconds,
                            self->seconds, drag->block, sheet_lane(self, drag->lane)->owner);
}

/* Whichever end is nearer to something is pulled to it. */
static void carry(editor *self, double by, GdkModifierType keys) {
    editor_sheet_drag *drag = &self->timeline->drag;
    const double length = editor_block_seconds(drag->block);
    const editor_snap start = snap(self, drag->block->start_seconds + by, keys);
    const editor_snap end = snap(self, drag->block->end_seconds + by, keys);
    const bool is_by_end =
        end.miss_seconds < start.miss_seconds - EDITOR_INSTANT && !start.moment.cue;
    const editor_snap pulled = is_by_end ? end : start;
    drag->grip = keys & GDK_CONTROL_MASK ? EDITOR_GRIP_COPY
                 : keys & GDK_SHIFT_MASK ? EDITOR_GRIP_PUSH
                                         : EDITOR_GRIP_BODY;
    drag->moment = is_by_end ? (editor_moment){end.moment.seconds - length, NULL} : start.moment;
    drag->moment.seconds = fmax(drag->moment.seconds, 0);
    drag->start_seconds = drag->moment.seconds;
    drag->end_seconds = drag->moment.seconds + length;
    drag->snap_seconds = isfinite(pulled.miss_seconds) ? pulled.moment.seconds : -1;
}

static void stretch(editor *self, double by, GdkModifierType keys) {
    editor_sheet_drag *drag = &self->timeline->drag;
    const editor_block *block = drag->block;
    const bool is_start = drag->grip == EDITOR_GRIP_START;
    const editor_snap edge =
        snap(self, fmax((is_start ? block->start_seconds : block->end_seconds) + by, 0), keys);
    drag->moment = edge.moment;
    drag->start_seconds =
        is_start ? fmin(edge.moment.seconds, block->end_seconds) : block->start_seconds;
    drag->end_seconds =
        is_start ? block->end_seconds : fmax(edge.moment.seconds, block->start_seconds);
    drag->snap_seconds = isfinite(edge.miss_seconds) ? edge.moment.seconds : -1;
}

static void press(editor *self, double x, double y) {
    editor_timeline *timeline = self->timeline;
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    let_go(self);
    timeline->is_scrubbing = false;
    if (!self->take) {
        return;
    }
    timeline->pressed_x = x;
    timeline->pressed_seconds = editor_ruler_seconds(sheet_ruler(self), x);
    editor_grip grip = EDITOR_GRIP_BODY;
    const int lane = sheet_lane_at(self, y);
    const editor_block *block = sheet_block_at(self, lane, x, &grip);
    const editor_member member =
        editor_member_around(editor_movie(self), lane >= 0 ? sheet_lane(self, lane)->owner : NULL);
    if (block) {
        timeline->drag =
            (editor_sheet_drag){editor_take_hold(self->take), block, lane, .grip = grip};
        stage_choose(self, block->element, member);
    } else if (x < SHEET_NAMES_WIDTH) {
        stage_select(self, member);
    } else {
        timeline->is_scrubbing = true;
        if (lane >= 0) {
            stage_choose(self, NULL, member);
        }
        scrub(self, x);
    }
}

static void move(GtkEventController *gesture, double way, double down G_GNUC_UNUSED, editor *self) {
    editor_timeline *timeline = self->timeline;
    editor_sheet_drag *drag = &timeline->drag;
    if (self->take && timeline->is_scrubbing) {
        scrub(self, timeline->pressed_x + way);
    } else if (renew_hold(self) && (drag->has_moved || fabs(way) >= SLIP_PIXELS)) {
        const double by = editor_ruler_seconds(sheet_ruler(self), timeline->pressed_x + way) -
                          timeline->pressed_seconds;
        const bool is_edge = drag->grip == EDITOR_GRIP_START || drag->grip == EDITOR_GRIP_END;
        drag->has_moved = true;
        (is_edge ? stretch : carry)(self, by,
                                    gtk_event_controller_get_current_event_state(gesture));
        self->on_time_change(self);
    }
}

/* A click brings the playhead to the block, unless it is there already, as it is for a split. */
static void release(GtkEventController *gesture, double way, double down, editor *self) {
    const editor_sheet_drag *drag = &self->timeline->drag;
    move(gesture, way, down, self);
    if (drag->take && drag->has_moved) {
        commands_drag_block(self, drag->take, drag->block, drag->grip, drag->moment);
    } else if (drag->take && sheet_is_instant(sheet_ruler(self), drag->block)) {
        stage_seek(self, drag->block->start_seconds);
    } else if (drag->take && (self->seconds <= drag->block->start_seconds ||
                              self->seconds >= drag->block->end_seconds)) {
        scrub(self, self->timeline->pressed_x);
    }
    let_go(self);
}

/* ---- Hovering ---- */

static void hover(editor *self, double x, double y) {
    editor_grip grip = EDITOR_GRIP_BODY;
    self->timeline->pointer_x = x;
    if (self->take && !self->timeline->drag.take) {
        const editor_block *block = sheet_block_at(self, sheet_lane_at(self, y), x, &grip);
        gtk_widget_set_cursor_from_name(self->timeline->area, !block ? NULL
                                                              : grip == EDITOR_GRIP_BODY
                                                                  ? "grab"
                                                                  : "col-resize");
    }
}

static gboolean describe(GtkWidget *area G_GNUC_UNUSED, int x, int y, gboolean by_key G_GNUC_UNUSED,
                         GtkTooltip *tip, const editor *self) {
    editor_grip grip = EDITOR_GRIP_BODY;
    const editor_block *block =
        self->take ? sheet_block_at(self, sheet_lane_at(self, y), x, &grip) : NULL;
    if (!block || self->timeline->drag.take) {
        return FALSE;
    }
    g_autofree char *label = editor_block_label(editor_movie(self), block);
    g_autofree char *text = g_strdup_printf("%s\n<%s>, from %.2f to %.2f s", label,
                                            editor_block_verb(editor_movie(self), block),
                                            block->start_seconds, block->end_seconds);
    gtk_tooltip_set_text(tip, g_strchug(text));
    return TRUE;
}

/* ---- Drops ---- */

static editor_moment drop_moment(const editor *self, int lane, double x) {
    const double seconds = fmax(editor_ruler_seconds(sheet_ruler(self), x), 0);
    return editor_snap_time(editor_movie(self), self->take->lanes, sheet_ruler(self), seconds,
                            self->seconds, NULL, sheet_lane(self, lane)->owner)
        .moment;
}

static GdkDragAction hold_over(editor *self, double x, double y) {
    editor_timeline *timeline = self->timeline;
    timeline->drop_lane = self->take ? sheet_lane_at(self, y) : -1;
    timeline->drop_seconds =
        timeline->drop_lane >= 0 ? drop_moment(self, timeline->drop_lane, x).seconds : 0;
    gtk_widget_queue_draw(timeline->area);
    return timeline->drop_lane >= 0 ? GDK_ACTION_COPY : 0;
}

static void hold_elsewhere(editor *self) {
    self->timeline->drop_lane = -1;
    gtk_widget_queue_draw(self->timeline->area);
}

static gboolean drop(editor *self, const GValue *markup, double x, double y) {
    const int lane = self->take ? sheet_lane_at(self, y) : -1;
    hold_elsewhere(self);
    if (lane >= 0) {
        commands_drop(self, g_value_get_boxed(markup), sheet_lane(self, lane)->owner,
                      drop_moment(self, lane, x));
    }
    return lane >= 0;
}

void sheet_listen(editor *self) {
    GtkWidget *area = self->timeline->area;
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(press), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(move), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(release), self);
    gtk_widget_add_controller(area, GTK_EVENT_CONTROLLER(drag));

    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(hover), self);
    gtk_widget_add_controller(area, motion);
    g_signal_connect(area, "query-tooltip", G_CALLBACK(describe), self);

    GtkDropTarget *target = gtk_drop_target_new(EDITOR_TYPE_MARKUP, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "motion", G_CALLBACK(hold_over), self);
    g_signal_connect_swapped(target, "leave", G_CALLBACK(hold_elsewhere), self);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(drop), self);
    gtk_widget_add_controller(area, GTK_EVENT_CONTROLLER(target));
}

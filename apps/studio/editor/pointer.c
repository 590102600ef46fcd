#include "pointer.h"

#include "base/maths.h"
#include "camera.h"
#include "commands.h"
#include "logic/markup.h"
#include "logic/points.h"
#include "stage.h"

#define HANDLE_PIXELS 11.0F
#define LINE_PIXELS 7.0F
#define SLIP_PIXELS 4.0F /* that a click may move without becoming a drag */
#define REACH 25.0F      /* of the pointer, in distances to the camera's target */
#define SCENERY_SIZE                                                                               \
    3.0F /* in figures: a larger prop may be a floor, which must not catch drags                   \
          */

static bool ground_at(editor *self, const studio_lens *lens, lmb_vec2 pixel, float height,
                      lmb_vec3 *point) {
    const float distance = lmb_vec3_distance(lens->view.eye, camera_now(self, 1).target);
    const float size = lmb_movie_describe(editor_movie(self))->figure_size;
    return editor_pick_ground(&camera_scene(self)->stage.terrain, studio_lens_ray(lens, pixel),
                              height, REACH * lmb_max(distance, size), point);
}

static lmb_vec3 above_ground(editor *self, lmb_vec3 point) {
    point.y -= lmb_terrain_height(&camera_scene(self)->stage.terrain, point.x, point.z);
    return point;
}

/* ---- What it is on ---- */

bool pointer_heading_knob(editor *self, lmb_vec3 *knob) {
    return self->tool == EDITOR_SELECT_TOOL && !camera_is_level(self) &&
           self->selected.kind != EDITOR_NOBODY &&
           editor_heading_knob(editor_movie(self), camera_scene(self), self->selected,
                               self->seconds, knob);
}

static editor_target member_target(editor *self, const studio_pointer *pointer) {
    const lmb_movie *movie = editor_movie(self);
    const editor_member member = editor_pick_member(
        movie, camera_scene(self), studio_lens_ray(&pointer->lens, pointer->pixel));
    if (member.kind == EDITOR_NOBODY) {
        return (editor_target){0};
    }
    const lmb_box box = editor_member_box(movie, camera_scene(self), member);
    lmb_vec3 foot = lmb_box_center(box);
    foot.y = box.min.y;
    return (editor_target){EDITOR_ON_MEMBER, member, .point = above_ground(self, foot)};
}

/* Shift reaches the ground through all that is on it, as for a route that crosses itself. */
static editor_target route_target(editor *self, const studio_pointer *pointer) {
    const GArray *handles = self->handles;
    editor_target target = {0};
    if (!(pointer->modifiers & GDK_SHIFT_MASK)) {
        target.handle = editor_pick_handle(handles, &camera_scene(self)->stage.terrain,
                                           &pointer->lens, pointer->pixel, HANDLE_PIXELS);
        if (target.handle >= 0) {
            target.kind = EDITOR_ON_HANDLE;
            target.point = g_array_index(handles, editor_handle, target.handle).position;
            return target;
        }
        if (editor_pick_trace(self->trace, &pointer->lens, pointer->pixel, LINE_PIXELS,
                              &target.line)) {
            target.kind = EDITOR_ON_LINE;
            target.point = above_ground(self, target.line.position);
            return target;
        }
    }
    const float height = g_array_index(handles, editor_handle, handles->len - 1).position.y;
    if (ground_at(self, &pointer->lens, pointer->pixel, height, &target.point)) {
        target.kind = EDITOR_ON_GROUND;
    }
    return target;
}

static editor_target wanted_target(editor *self, const studio_pointer *pointer) {
    g_auto(editor_points) old = editor_points_read(lmb_movie_describe(editor_movie(self))->text,
                                                   window_subject(self), self->wanted_point, 0);
    const float height = editor_points_count(&old) > 0 ? editor_points_get(&old, 0).y : 0;
    editor_target target = {0};
    if (ground_at(self, &pointer->lens, pointer->pixel, 0, &target.point)) {
        target.kind = EDITOR_ON_GROUND;
        target.point.y = height;
    }
    return target;
}

static bool is_on_heading(editor *self, const studio_pointer *pointer, lmb_vec3 *knob) {
    lmb_vec2 pixel;
    return pointer_heading_knob(self, knob) &&
           studio_lens_project(&pointer->lens,
                               editor_in_world(&camera_scene(self)->stage.terrain, *knob),
                               &pixel) &&
           hypotf(pixel.x - pointer->pixel.x, pixel.y - pointer->pixel.y) <= HANDLE_PIXELS;
}

static editor_target target_at(editor *self, const studio_pointer *pointer) {
    lmb_vec3 knob;
    if (!self->take) {
        return (editor_target){0};
    }
    if (self->wanted_point) {
        return wanted_target(self, pointer);
    }
    if (is_on_heading(self, pointer, &knob)) {
        return (editor_target){EDITOR_ON_HEADING, self->selected, .point = knob};
    }
    return self->tool == EDITOR_ROUTE_TOOL && self->handles ? route_target(self, pointer)
                                                            : member_target(self, pointer);
}

void pointer_hover(void *context, const studio_pointer *pointer) {
    static const char *const cursors[] = {[EDITOR_ON_MEMBER] = "pointer",
                                          [EDITOR_ON_HEADING] = "grab",
                                          [EDITOR_ON_HANDLE] = "grab",
                                          [EDITOR_ON_LINE] = "copy",
                                          [EDITOR_ON_GROUND] = "crosshair"};
    editor *self = context;
    if (!self->drag.base) {
        self->hovered = target_at(self, pointer);
        gtk_widget_set_cursor_from_name(studio_picture_widget(self->picture),
                                        cursors[self->hovered.kind]);
        if (self->tool == EDITOR_ROUTE_TOOL) {
            studio_picture_redraw_over(self->picture);
        }
    }
}

/* ---- Clicks ---- */

static bool is_scenery(editor *self, editor_member member) {
    const lmb_box box = editor_member_box(editor_movie(self), camera_scene(self), member);
    return member.kind == EDITOR_PROP && !editor_same_member(member, self->selected) &&
           lmb_box_longest_side(box) >
               SCENERY_SIZE * lmb_movie_describe(editor_movie(self))->figure_size;
}

bool pointer_press(void *context, const studio_pointer *pointer) {
    editor *self = context;
    const editor_target target = target_at(self, pointer);
    if (target.kind == EDITOR_ON_NOTHING || target.kind == EDITOR_ON_GROUND ||
        (pointer->modifiers & GDK_SHIFT_MASK) ||
        (target.kind == EDITOR_ON_MEMBER && is_scenery(self, target.member))) {
        stage_end_drag(self);
        self->drag = (editor_drag){*pointer, .is_spent = true, .pans = camera_is_flat(self),
                                   .last = pointer->pixel};
        return self->drag.pans;
    }
    stage_end_drag(self);
    self->drag = (editor_drag){.pressed = *pointer, .target = target};
    if (target.kind == EDITOR_ON_MEMBER) {
        stage_select(self, target.member);
        self->drag.is_spent = self->tool == EDITOR_ROUTE_TOOL;
    } else if (target.kind == EDITOR_ON_HANDLE) {
        const int action = g_array_index(self->handles, editor_handle, target.handle).action;
        stage_choose_element(
            self,
            action < 0
                ? editor_member_element(editor_movie(self), self->selected)
                : lmb_movie_action(editor_movie(self), self->selected.index, action)->element);
        self->selected_handle = target.handle;
        window_refresh(self);
    }
    return true;
}

void pointer_click(void *context, const studio_pointer *pointer) {
    editor *self = context;
    const editor_target target = target_at(self, pointer);
    if (target.kind == EDITOR_ON_GROUND && self->wanted_point) {
        g_autofree char *point =
            editor_write_point(target.point, editor_decimals(editor_movie(self)));
        commands_set_value(self, self->take, window_subject(self),
                           g_steal_pointer(&self->wanted_point), point);
    } else if (target.kind == EDITOR_ON_GROUND) {
        commands_append_point(self, target.point);
    } else if (self->take && self->tool == EDITOR_SELECT_TOOL) {
        stage_select(self, target.member);
    }
}

/* ---- Drags ---- */

/* If a take was on its way at the press, the target is looked for again in what it brought. */
static bool begin_drag(editor *self) {
    editor_drag *drag = &self->drag;
    if (editor_is_loading(self) || !self->take) {
        return false;
    }
    const editor_target target = target_at(self, &drag->pressed);
    if (self->has_mistake) {
        studio_notify(self->window, "Mend the mistake in the script first");
    }
    if (self->has_mistake || target.kind != drag->target.kind) {
        drag->is_spent = true;
        return false;
    }
    stage_play(self, false);
    drag->target = target;
    drag->camera = camera_now(self, drag->pressed.lens.size.x / drag->pressed.lens.size.y);
    if (target.kind == EDITOR_ON_HANDLE) {
        drag->handle = g_array_index(self->handles, editor_handle, target.handle);
    } else {
        self->selected_handle = -1;
    }
    drag->base = editor_take_hold(self->take);
    drag->written = g_strdup(self->take->text);
    self->hovered.kind = EDITOR_ON_NOTHING;
    adw_tab_view_set_selected_page(self->tabs, self->movie_script->page);
    gtk_text_buffer_begin_user_action(self->movie_script->buffer);
    gtk_widget_set_cursor_from_name(studio_picture_widget(self->picture), "grabbing");
    return true;
}

static void drag_to(editor *self, lmb_vec3 point) {
    editor_drag *drag = &self->drag;
    const lmb_movie *movie = drag->base->movie;
    g_auto(editor_patch) patch = editor_edit_begin(movie, drag->base->text);
    if (drag->target.kind == EDITOR_ON_MEMBER) {
        editor_shift_member(&patch, movie, drag->target.member,
                            lmb_vec3_sub(point, drag->target.point));
    } else if (drag->target.kind == EDITOR_ON_HEADING) {
        editor_rotate_member(&patch, movie, drag->target.member, point);
    } else if (drag->target.kind == EDITOR_ON_HANDLE) {
        editor_drag_point(&patch, movie, drag->handle, point);
    } else {
        editor_insert_point(&patch, movie, self->selected.index, drag->target.line.action,
                            drag->target.line.share, point, self->draws_curves);
        self->new_point = point;
        self->has_new_point = !patch.refusal;
    }
    if (patch.refusal) {
        studio_notify(self->window, "%s", patch.refusal);
        stage_end_drag(self);
        return;
    }
    g_free(drag->written);
    drag->written = editor_patch_result(&patch);
    script_set_text(self->movie_script, drag->written);
}

static bool has_slipped(const editor_drag *drag, lmb_vec2 pixel) {
    return hypotf(pixel.x - drag->pressed.pixel.x, pixel.y - drag->pressed.pixel.y) >= SLIP_PIXELS;
}

static void pan(editor *self, const studio_pointer *pointer) {
    const float side = lmb_min(pointer->lens.size.x, pointer->lens.size.y);
    const lmb_vec2 last = self->drag.last;
    if (has_slipped(&self->drag, pointer->pixel) || has_slipped(&self->drag, last)) {
        studio_orbit_pan(&self->orbit, (lmb_vec2){(pointer->pixel.x - last.x) / side,
                                                  (pointer->pixel.y - last.y) / side});
        self->drag.last = pointer->pixel;
        studio_picture_redraw(self->picture);
    }
}

/* The target's foot keeps its distance from the pointer, so a figure may be held by the head. */
void pointer_drag(void *context, const studio_pointer *pointer) {
    editor *self = context;
    const editor_drag *drag = &self->drag;
    const lmb_vec2 way = {pointer->pixel.x - drag->pressed.pixel.x,
                          pointer->pixel.y - drag->pressed.pixel.y};
    if (drag->pans) {
        pan(self, pointer);
    }
    if (drag->is_spent ||
        (!drag->base && (!has_slipped(drag, pointer->pixel) || !begin_drag(self)))) {
        return;
    }
    if (!g_str_equal(drag->written, self->movie_script->text)) {
        stage_end_drag(self); /* something else has changed the text */
        return;
    }
    const lmb_vec3 foot = editor_in_world(&camera_scene(self)->stage.terrain, drag->target.point);
    lmb_vec2 pixel;
    lmb_vec3 point;
    if (camera_is_level(self)) {
        drag_to(self, lmb_vec3_add(drag->target.point,
                                   editor_way_across(&drag->pressed.lens, foot, way)));
    } else if (studio_lens_project(&drag->pressed.lens, foot, &pixel) &&
               ground_at(self, &drag->pressed.lens, (lmb_vec2){pixel.x + way.x, pixel.y + way.y},
                         drag->target.point.y, &point)) {
        drag_to(self, point);
    }
}

void pointer_release(void *context, const studio_pointer *pointer) {
    editor *self = context;
    const editor_drag *drag = &self->drag;
    pointer_drag(self, pointer);
    if (drag->pans && !has_slipped(drag, drag->last)) {
        pointer_click(self, pointer);
    }
    if (!drag->is_spent && !drag->base && drag->target.kind == EDITOR_ON_LINE && begin_drag(self)) {
        drag_to(self, drag->target.point);
    }
    stage_end_drag(self);
}

#include "stage.h"

#include "base/assert.h"
#include "base/maths.h"
#include "logic/lanes.h"

#define FREE_FOV_RADIANS 0.7F
#define DRAWING_RADIANS 0.65F /* high enough to see the ground, and low enough to see faces */
#define DRAWING_ROOM 4.0F     /* the least ground to show each way, in figures' sizes */

const lmb_scene *stage_scene(editor *self) {
    LMB_ASSERT(self->take);
    if (self->scene_seconds != self->seconds) {
        self->scene = lmb_movie_scene(editor_movie(self), self->seconds);
        self->scene_seconds = self->seconds;
    }
    return &self->scene;
}

/* ---- The pointer ---- */

void stage_end_drag(editor *self) {
    const editor_drag drag = self->drag;
    self->drag = (editor_drag){.is_spent = true};
    if (drag.base) {
        gtk_text_buffer_end_user_action(self->movie_script->buffer);
        gtk_widget_set_cursor(studio_picture_widget(self->picture), NULL);
        editor_take_release(drag.base);
        g_free(drag.written);
        studio_picture_redraw(self->picture);
        window_refresh(self);
    }
}

void stage_clear_hover(editor *self) {
    if (!self->is_closed) {
        self->hovered.kind = EDITOR_ON_NOTHING;
        studio_picture_redraw_over(self->picture);
    }
}

/* ---- The camera ---- */

/* The movie's is widened for a picture narrower than its own, to leave room for bars. */
lmb_camera stage_camera(editor *self, float aspect) {
    if (self->has_free_camera) {
        return studio_orbit_camera(&self->orbit, aspect);
    }
    if (self->drag.base) {
        return self->drag.camera;
    }
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    const float widening = lmb_max((float)info->width / (float)info->height / aspect, 1);
    lmb_camera camera = stage_scene(self)->camera;
    camera.fov_radians = 2 * atanf(tanf(camera.fov_radians / 2) * widening);
    return camera;
}

static float picture_aspect(const editor *self) {
    GtkWidget *widget = studio_picture_widget(self->picture);
    return (float)MAX(gtk_widget_get_width(widget), 1) /
           (float)MAX(gtk_widget_get_height(widget), 1);
}

/* It starts from what is on the screen, so that nothing jumps. */
void stage_free_camera(editor *self) {
    if (self->take && !self->has_free_camera) {
        const lmb_camera camera = stage_camera(self, picture_aspect(self));
        self->orbit = studio_orbit_from_camera(&camera);
        self->orbit.distance *= lmb_min(picture_aspect(self), 1);
        self->has_free_camera = true;
        window_refresh(self);
    }
}

void stage_frame(editor *self) {
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    lmb_box box = self->selected.kind == EDITOR_NOBODY
                      ? info->bounds
                      : editor_member_box(editor_movie(self), stage_scene(self), self->selected);
    for (guint i = 0; self->trace && i < self->trace->len; i++) {
        box = lmb_box_with_point(box, g_array_index(self->trace, editor_trace_point, i).position);
    }
    const float least = self->tool == EDITOR_ROUTE_TOOL ? DRAWING_ROOM * info->figure_size : 0;
    const lmb_vec3 size = lmb_box_size(box);
    const lmb_vec3 room = {lmb_max(least - size.x, 0) / 2, 0, lmb_max(least - size.z, 0) / 2};
    box = (lmb_box){lmb_vec3_sub(box.min, room), lmb_vec3_add(box.max, room)};
    stage_free_camera(self);
    self->orbit.fov_radians = FREE_FOV_RADIANS;
    studio_orbit_frame(&self->orbit, box);
    studio_picture_redraw(self->picture);
}

/* A route is drawn through the free camera: the movie's may move with every point. */
void stage_set_tool(editor *self, editor_tool tool) {
    stage_end_drag(self);
    stage_clear_hover(self);
    self->tool = tool;
    self->selected_block.is_made = false;
    self->selected_handle = -1;
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    if (tool == EDITOR_ROUTE_TOOL) {
        if (self->selected.kind != EDITOR_ROLE &&
            lmb_movie_describe(editor_movie(self))->role_count == 1) {
            stage_select(self, (editor_member){EDITOR_ROLE, 0});
        }
        if (!self->has_free_camera || self->orbit.elevation_radians < DRAWING_RADIANS / 3) {
            stage_free_camera(self);
            self->orbit.elevation_radians = DRAWING_RADIANS;
            stage_frame(self);
        }
    }
    window_refresh(self);
}

/* ---- The time ---- */

void stage_seek(editor *self, double seconds) {
    self->seconds = CLAMP(seconds, 0, lmb_movie_describe(editor_movie(self))->seconds);
    self->on_time_change(self);
    studio_picture_redraw(self->picture);
}

void stage_play(editor *self, bool plays) {
    self->is_playing = plays;
    if (plays && self->seconds >= lmb_movie_describe(editor_movie(self))->seconds) {
        self->seconds = 0;
    }
    studio_picture_run_clock(self->picture, plays);
    self->on_time_change(self);
}

void stage_advance(void *context, double seconds) {
    editor *self = context;
    const double length = lmb_movie_describe(editor_movie(self))->seconds;
    const double time = self->seconds + seconds;
    stage_seek(self, self->loops ? fmod(time, length) : time);
    if (time >= length && !self->loops) {
        stage_play(self, false);
    }
}

/* ---- The selection ---- */

void stage_reveal(editor *self, const lmb_xml_element *element) {
    if (element && g_str_equal(self->take->text, self->movie_script->text)) {
        script_reveal(self->movie_script, element->start);
    }
}

static void trace_selected(editor *self) {
    g_clear_pointer(&self->handles, g_array_unref);
    g_clear_pointer(&self->trace, g_array_unref);
    if (self->selected.kind == EDITOR_ROLE) {
        self->handles = editor_route_handles(editor_movie(self), self->selected.index);
        self->trace = editor_trace_route(editor_movie(self), self->selected.index,
                                         &stage_scene(self)->stage.terrain);
    }
    if (!self->handles || self->selected_handle >= (int)self->handles->len) {
        self->selected_handle = -1;
    }
    self->hovered.kind = EDITOR_ON_NOTHING;
}

void stage_select(editor *self, editor_member member) {
    self->selected = member;
    self->selected_block.is_made = false;
    self->selected_handle = -1;
    trace_selected(self);
    stage_reveal(self, editor_member_element(editor_movie(self), member));
    window_refresh(self);
}

void stage_select_block(editor *self, int lane, int index) {
    if (lane != EDITOR_CAMERA_LANE) {
        stage_select(self, (editor_member){EDITOR_ROLE, lane - 1});
    } else if (self->tool == EDITOR_SELECT_TOOL) {
        stage_select(self, (editor_member){0});
    }
    self->selected_block = (editor_block_choice){self->tool == EDITOR_SELECT_TOOL, lane, index};
    stage_reveal(self, editor_lane_block(editor_movie(self), lane, index).element);
    window_refresh(self);
}

/* ---- The take ---- */

static void add_once(GArray *models, const lmb_model *model) {
    for (guint i = 0; i < models->len; i++) {
        if (g_array_index(models, const lmb_model *, i) == model) {
            return;
        }
    }
    g_array_append_vals(models, &model, 1);
}

/* The renderer knows models by their addresses, which go with their shelf. */
static void note_models(editor *self, const editor_take *take) {
    if (self->take && (!take || take->shelf != self->take->shelf)) {
        for (guint i = 0; i < self->drawn_models->len; i++) {
            studio_picture_forget(self->picture,
                                  g_array_index(self->drawn_models, const lmb_model *, i));
        }
        g_array_set_size(self->drawn_models, 0);
    }
    const lmb_movie_info *info = take ? lmb_movie_describe(take->movie) : NULL;
    for (int i = 0; info && i < info->role_count + info->prop_count; i++) {
        const lmb_model *model = i < info->role_count
                                     ? lmb_movie_role(take->movie, i)->model
                                     : lmb_movie_prop(take->movie, i - info->role_count)->model;
        add_once(self->drawn_models, model);
    }
}

static editor_member next_selection(editor *self, const editor_take *take) {
    const editor_member added =
        editor_member_named(take->movie, self->name_to_select ? self->name_to_select : "");
    if (added.kind != EDITOR_NOBODY) {
        g_clear_pointer(&self->name_to_select, g_free);
        self->selected_handle = -1;
        return added;
    }
    return editor_member_follow(editor_movie(self), self->selected, take->movie);
}

/* A block that may have gone takes its role's selection with it, so that one press of Delete too
 * many does not take the role. */
static void follow_selection(editor *self, const editor_take *take) {
    const editor_member last = self->selected;
    editor_block_choice *block = &self->selected_block;
    self->selected = take ? next_selection(self, take) : (editor_member){0};
    if (!take || !editor_same_member(last, self->selected)) {
        block->is_made = false;
    } else if (block->is_made && editor_block_count(take->movie, block->lane) <
                                     editor_block_count(editor_movie(self), block->lane)) {
        block->is_made = false;
        self->selected = (editor_member){0};
    }
}

void stage_show_take(editor *self, editor_take *take) {
    note_models(self, take);
    follow_selection(self, take);
    editor_take_release(self->take);
    self->take = take ? editor_take_hold(take) : NULL;
    self->scene_seconds = -1;
    studio_picture_redraw(self->picture);
    if (take) {
        stage_seek(self, self->seconds);
    } else {
        stage_play(self, false);
        self->seconds = 0;
        self->has_free_camera = false;
        self->orbit = (studio_orbit){0};
        self->tool = EDITOR_SELECT_TOOL;
    }
    trace_selected(self);
    if (self->has_new_point && self->handles) {
        self->selected_handle = editor_nearest_handle(self->handles, self->new_point);
    }
    self->has_new_point = self->has_new_point && editor_is_loading(self);
    const lmb_movie_info *info = take ? lmb_movie_describe(take->movie) : &(lmb_movie_info){0};
    studio_warnings_set(self->warnings, info->warnings, info->warning_count);
}

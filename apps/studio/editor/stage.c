#include "stage.h"

#include "camera.h"
#include "logic/follow.h"

#include <math.h>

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

/* A route is drawn through the free camera: the movie's may move with every point. */
void stage_set_tool(editor *self, editor_tool tool) {
    stage_end_drag(self);
    stage_clear_hover(self);
    self->tool = tool;
    self->selected_handle = -1;
    self->wanted_point = NULL;
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
    if (tool == EDITOR_ROUTE_TOOL) {
        const bool has_one_role = lmb_movie_describe(editor_movie(self))->role_count == 1;
        stage_select(self, has_one_role ? (editor_member){EDITOR_ROLE, 0} : self->selected);
        camera_show_ground(self);
    }
    window_refresh(self);
}

/* ---- The time ---- */

/* Has the speaker play from the present time if it should, and otherwise lets the device go. */
static void cue_speaker(editor *self) {
    if (!self->is_playing || self->is_muted || !lmb_movie_describe(editor_movie(self))->has_sound) {
        g_clear_pointer(&self->speaker, speaker_close);
        return;
    }
    const char *cause = NULL;
    self->speaker = self->speaker ? self->speaker : speaker_open(&cause);
    if (self->speaker) {
        speaker_play(self->speaker, editor_movie(self), self->seconds);
    } else if (!self->has_lost_sound) {
        self->has_lost_sound = true;
        studio_notify(self->window, "It plays without sound: %s", cause);
    }
}

static void show_time(editor *self, double seconds) {
    self->seconds =
        CLAMP(seconds, 0, LMB_MAX_MOVIE_SECONDS); /* past the end, to add something there */
    self->on_time_change(self);
    studio_picture_redraw(self->picture);
}

void stage_seek(editor *self, double seconds) {
    show_time(self, seconds);
    if (self->speaker) {
        cue_speaker(self);
    }
}

void stage_play(editor *self, bool plays) {
    if (self->speaker && self->take) { /* it stops where the sound has come to */
        show_time(self, speaker_seconds(self->speaker));
    }
    self->is_playing = plays;
    if (plays && self->seconds >= lmb_movie_describe(editor_movie(self))->seconds) {
        self->seconds = 0;
    }
    cue_speaker(self);
    studio_picture_run_clock(self->picture, plays);
    self->on_time_change(self);
}

/* The sound device's clock leads, since a picture may be late and a sound may not. */
void stage_advance(void *context, double seconds) {
    editor *self = context;
    const double length = lmb_movie_describe(editor_movie(self))->seconds;
    const double time = self->speaker ? speaker_seconds(self->speaker) : self->seconds + seconds;
    if (time < length) {
        show_time(self, time);
    } else if (self->loops) {
        stage_seek(self, fmod(time, length));
    } else {
        stage_play(self, false);
        show_time(self, length);
    }
}

/* ---- The selection ---- */

static void trace_selected(editor *self) {
    g_clear_pointer(&self->handles, g_array_unref);
    g_clear_pointer(&self->trace, g_array_unref);
    if (self->selected.kind == EDITOR_ROLE) {
        self->handles = editor_route_handles(editor_movie(self), self->selected.index);
        self->trace = editor_trace_route(editor_movie(self), self->selected.index,
                                         &camera_scene(self)->stage.terrain);
    }
    if (!self->handles || self->selected_handle >= (int)self->handles->len) {
        self->selected_handle = -1;
    }
    self->hovered.kind = EDITOR_ON_NOTHING;
}

void stage_choose(editor *self, const lmb_xml_element *element, editor_member member) {
    self->choice_count += element != self->chosen || !editor_same_member(member, self->selected);
    self->chosen = element;
    self->selected = member;
    self->selected_handle = -1;
    self->wanted_point = NULL;
    trace_selected(self);
    if (element && g_str_equal(self->take->text, self->movie_script->text)) {
        script_reveal(self->movie_script, element->start);
    }
    window_refresh(self);
}

void stage_choose_element(editor *self, const lmb_xml_element *element) {
    stage_choose(self, element, editor_member_around(editor_movie(self), element));
}

void stage_select(editor *self, editor_member member) {
    stage_choose(self, editor_member_element(editor_movie(self), member), member);
}

const editor_block *stage_chosen_block(const editor *self) {
    return self->take ? editor_find_block(self->take->lanes, self->chosen, self->seconds, NULL)
                      : NULL;
}

/* ---- The take ---- */

static void follow_selection(editor *self, const editor_take *take) {
    const lmb_movie *before = editor_movie(self);
    const lmb_xml_element *member = before ? editor_member_element(before, self->selected) : NULL;
    const lmb_xml_element *chosen =
        take && self->chosen ? editor_follow_element(before, self->chosen, take->movie) : NULL;
    member = take && member ? editor_follow_element(before, member, take->movie) : NULL;
    if (!take || (self->chosen && !chosen)) {
        self->choice_count++;
        self->wanted_point = NULL;
    }
    self->chosen = chosen;
    self->selected =
        take ? editor_member_around(take->movie, chosen ? chosen : member) : (editor_member){0};
}

void stage_show_take(editor *self, editor_take *take) {
    editor_take *old = self->take;
    editor_take_note_models(self->drawn_models, self->picture, old, take);
    follow_selection(self, take);
    self->take = take ? editor_take_hold(take) : NULL;
    self->scene_seconds = -1;
    studio_picture_redraw(self->picture);
    if (take) {
        show_time(self, self->speaker ? speaker_seconds(self->speaker) : self->seconds);
        cue_speaker(self);
    } else {
        stage_play(self, false);
        self->seconds = 0;
        self->has_free_camera = false;
        self->orbit = (studio_orbit){0};
        self->view = EDITOR_ANY_VIEW;
        self->tool = EDITOR_SELECT_TOOL;
    }
    editor_take_release(old); /* once the speaker has let go of it */
    trace_selected(self);
    if (self->has_new_point && self->handles) {
        self->selected_handle = editor_nearest_handle(self->handles, self->new_point);
    }
    self->has_new_point = self->has_new_point && editor_is_loading(self);
    const lmb_movie_info *info = take ? lmb_movie_describe(take->movie) : &(lmb_movie_info){0};
    studio_warnings_set(self->warnings, info->warnings, info->warning_count);
}

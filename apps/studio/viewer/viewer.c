#include "viewer.h"

#include "base/maths.h"

#define FILL 0.95F /* of the picture, by the box around the motion */
#define STEEPEST_RADIANS 1.5F
#define ZOOM_PER_STEP 1.12F
#define ZOOM_RANGE 100.0F /* either way, from the distance that frames the model */

/* ---- Time ---- */

static const lmb_clip *current_clip(const studio_viewer *self) {
    return lmb_model_clip(self->document->model, self->clip);
}

lmb_clip_info viewer_clip(const studio_viewer *self) {
    return current_clip(self) ? lmb_clip_describe(current_clip(self)) : (lmb_clip_info){0};
}

float viewer_seconds(const studio_viewer *self) {
    return lmb_player_layer(self->document->player, 0).seconds;
}

bool viewer_is_moving(const studio_viewer *self) {
    return self->is_playing && current_clip(self) &&
           (viewer_clip(self).seconds > 0 || lmb_player_layer(self->document->player, 0).fade < 1);
}

static void play(studio_viewer *self, float start_seconds, float fade_seconds) {
    const lmb_play_desc desc = {.fade_seconds = fade_seconds,
                                .wrap = self->loops ? LMB_WRAP_LOOP : LMB_WRAP_CLAMP,
                                .start_seconds = start_seconds};
    lmb_player_play(self->document->player, current_clip(self), &desc);
}

void viewer_fade_to(studio_viewer *self, int clip) {
    self->clip = clip;
    self->is_playing = true;
    play(self, 0, self->fade_seconds);
}

void viewer_toggle_playing(studio_viewer *self) {
    self->is_playing = !self->is_playing;
    if (self->is_playing && lmb_player_layer(self->document->player, 0).finished) {
        play(self, 0, 0);
    }
}

void viewer_seek(studio_viewer *self, float seconds) {
    /* The very end of a loop would be its start again. */
    const float end = viewer_clip(self).seconds * (self->loops ? 0.99999F : 1);
    play(self, lmb_clamp(seconds, 0, end), 0);
}

void viewer_step(studio_viewer *self, int frames) {
    const float rate = viewer_clip(self).frame_rate > 0 ? viewer_clip(self).frame_rate : 30;
    self->is_playing = false;
    viewer_seek(self, (roundf(viewer_seconds(self) * rate) + (float)frames) / rate);
}

void viewer_advance(studio_viewer *self, float seconds) {
    lmb_player *player = self->document->player;
    lmb_player_set_speed(player, 0, self->speed);
    lmb_player_update(player, self->is_playing ? seconds : 0);
    lmb_pose_joint_matrices(lmb_player_pose(player), self->document->model_from_joint);
    const lmb_layer_info layer = lmb_player_layer(player, 0);
    self->is_playing = self->is_playing && layer.clip && !(layer.finished && layer.fade >= 1);
}

/* ---- The camera ---- */

static lmb_camera camera_at(const studio_viewer *self, float distance) {
    const lmb_vec3 back = lmb_direction_from_angles(self->azimuth_radians, self->elevation_radians);
    return (lmb_camera){lmb_vec3_add(self->target, lmb_vec3_scale(back, distance)), self->target,
                        self->document->camera.fov_radians};
}

static float home_distance(const studio_viewer *self) {
    return lmb_vec3_distance(self->document->camera.eye, self->document->camera.target);
}

void viewer_orbit(studio_viewer *self, lmb_vec2 drag) {
    self->azimuth_radians -= drag.x * LMB_PI;
    self->elevation_radians =
        lmb_clamp(self->elevation_radians + drag.y * LMB_PI, -STEEPEST_RADIANS, STEEPEST_RADIANS);
}

void viewer_pan(studio_viewer *self, lmb_vec2 drag) {
    const lmb_camera camera = camera_at(self, self->distance);
    const lmb_view view = lmb_view_of(&camera, 1);
    const lmb_vec3 way =
        lmb_vec3_sub(lmb_vec3_scale(view.up, drag.y), lmb_vec3_scale(view.right, drag.x));
    self->target =
        lmb_vec3_add(self->target, lmb_vec3_scale(way, 2 * view.half_size.y * self->distance));
}

void viewer_zoom(studio_viewer *self, float steps_out) {
    const float home = home_distance(self);
    self->distance = lmb_clamp(self->distance * powf(ZOOM_PER_STEP, steps_out), home / ZOOM_RANGE,
                               lmb_max(home * ZOOM_RANGE, self->distance));
}

void viewer_frame(studio_viewer *self) {
    const studio_document *document = self->document;
    const lmb_box box = current_clip(self) ? viewer_clip(self).bounds : document->info.bounds;
    if (lmb_box_is_empty(box) || !(lmb_box_longest_side(box) > 0)) {
        self->target = document->camera.target;
        self->distance = home_distance(self);
        return;
    }
    self->target = lmb_box_center(box);
    const lmb_camera camera = camera_at(self, home_distance(self));
    const lmb_view view = lmb_view_of(&camera, 1);
    lmb_framing framing = lmb_framing_begin(&view, FILL);
    for (int i = 0; i < 8; i++) {
        lmb_framing_add(&framing,
                        (lmb_vec3){i & 1 ? box.max.x : box.min.x, i & 2 ? box.max.y : box.min.y,
                                   i & 4 ? box.max.z : box.min.z});
    }
    const lmb_vec3 eye = lmb_framing_eye(&framing);
    self->distance = lmb_vec3_distance(eye, self->target);
    self->target = lmb_vec3_add(eye, lmb_vec3_scale(view.forward, self->distance));
}

lmb_scene viewer_scene(const studio_viewer *self, float aspect, lmb_figure *figure) {
    const studio_document *document = self->document;
    *figure = lmb_figure_of(document->model, document->model_from_joint);
    figure->morph_weights = lmb_pose_morph_weights(lmb_player_pose(document->player));
    figure->skinning = self->skinning;
    figure->show = figure->show & LMB_SHOW_MESH ? self->show : figure->show;
    return (lmb_scene){.camera = camera_at(self, self->distance / lmb_min(aspect, 1)),
                       .stage = document->stage,
                       .figures = figure,
                       .figure_count = 1};
}

/* ---- Opening ---- */

static void look_from_home(studio_viewer *self) {
    const lmb_vec3 back = lmb_vec3_sub(self->document->camera.eye, self->document->camera.target);
    self->azimuth_radians = atan2f(back.x, back.z);
    self->elevation_radians = atan2f(back.y, hypotf(back.x, back.z));
    viewer_frame(self);
}

static void resume(studio_viewer *self, const studio_viewer *last) {
    const char *name = viewer_clip(last).name;
    const lmb_model *model = self->document->model;
    const lmb_clip *same = name ? lmb_model_find_clip(model, name) : NULL;
    for (int i = 0; i < self->document->info.clip_count; i++) {
        self->clip = lmb_model_clip(model, i) == same ? i : self->clip;
    }
    self->is_playing = last->is_playing;
    viewer_seek(self, viewer_seconds(last));
}

void viewer_open(studio_viewer *self, studio_document *document) {
    const studio_viewer last = *self;
    self->document = document;
    self->clip = document->default_clip;
    self->is_playing = true;
    play(self, 0, 0);
    if (!last.document || !g_str_equal(last.document->paths[0], document->paths[0])) {
        look_from_home(self);
    } else if (g_strv_length(last.document->paths) == g_strv_length(document->paths)) {
        resume(self, &last);
    } else {
        viewer_frame(self); /* an added clip may travel */
    }
    studio_document_destroy(last.document);
    viewer_advance(self, 0);
}

#include "camera.h"

#include "base/assert.h"
#include "base/maths.h"

#define FREE_FOV_RADIANS 0.7F
#define FLAT_FOV_RADIANS 0.03F /* a lens so long that it has next to no perspective */
#define DRAWING_RADIANS 0.65F  /* high enough to see the ground, and low enough to see faces */
#define DRAWING_ROOM 4.0F      /* the least ground to show each way, in figures' sizes */

/* An upright camera cannot look quite straight down. */
static const struct {
    float azimuth_radians, elevation_radians;
} VIEWS[] = {[EDITOR_TOP_VIEW] = {0, LMB_PI / 2 - 0.002F},
             [EDITOR_FRONT_VIEW] = {0, 0},
             [EDITOR_SIDE_VIEW] = {LMB_PI / 2, 0}};

const lmb_scene *camera_scene(editor *self) {
    LMB_ASSERT(self->take);
    if (self->scene_seconds != self->seconds) {
        self->scene = lmb_movie_scene(editor_movie(self), self->seconds);
        self->scene_seconds = self->seconds;
    }
    return &self->scene;
}

bool camera_is_flat(const editor *self) {
    return self->has_free_camera && self->view != EDITOR_ANY_VIEW;
}

bool camera_is_level(const editor *self) {
    return camera_is_flat(self) && self->view != EDITOR_TOP_VIEW;
}

static lmb_vec2 picture_size(const editor *self) {
    GtkWidget *widget = studio_picture_widget(self->picture);
    return (lmb_vec2){(float)MAX(gtk_widget_get_width(widget), 1),
                      (float)MAX(gtk_widget_get_height(widget), 1)};
}

static float picture_aspect(const editor *self) {
    return picture_size(self).x / picture_size(self).y;
}

/* How much taller a picture is than the film's frame in it. */
static float widening(const editor *self, float aspect) {
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    return lmb_max((float)info->width / (float)info->height / aspect, 1);
}

static float widened(float fov_radians, float factor) {
    return 2 * atanf(tanf(fov_radians / 2) * factor);
}

lmb_camera camera_now(editor *self, float aspect) {
    if (self->has_free_camera) {
        return studio_orbit_camera(&self->orbit, aspect);
    }
    if (self->drag.base) {
        return self->drag.camera;
    }
    lmb_camera camera = camera_scene(self)->camera;
    camera.fov_radians = widened(camera.fov_radians, widening(self, aspect));
    return camera;
}

studio_lens camera_lens(editor *self) {
    const lmb_camera camera = camera_now(self, picture_aspect(self));
    return studio_lens_of(&camera, picture_size(self));
}

lmb_camera camera_framed(editor *self) {
    lmb_camera camera = camera_now(self, picture_aspect(self));
    camera.fov_radians = widened(camera.fov_radians, 1 / widening(self, picture_aspect(self)));
    return camera;
}

/* What is at the target keeps its size. */
static void change_lens(studio_orbit *orbit, float fov_radians) {
    const float factor = tanf(orbit->fov_radians / 2) / tanf(fov_radians / 2);
    orbit->distance *= factor;
    orbit->home_distance *= factor;
    orbit->fov_radians = fov_radians;
}

/* From so far away the air would hide everything, and so would the hills and trees in between. The
 * film's focus is nowhere near a free camera's. */
void camera_suit_scene(lmb_scene *scene, editor_view view) {
    scene->look.aperture_metres = 0;
    if (view != EDITOR_ANY_VIEW) {
        scene->stage.fog = (lmb_fog){0};
        scene->stage.backdrop.haze_distance = 0;
        scene->look = (lmb_finish){.exposure_stops = scene->look.exposure_stops};
    }
    if (view != EDITOR_ANY_VIEW && view != EDITOR_TOP_VIEW) {
        scene->stage.terrain = (lmb_terrain){0};
        scene->tree_count = 0;
    }
}

lmb_scene camera_picture(editor *self, float aspect) {
    lmb_scene scene = *camera_scene(self);
    scene.camera = camera_now(self, aspect);
    if (self->has_free_camera) {
        camera_suit_scene(&scene, self->view);
    }
    return scene;
}

/* It starts from what is on the screen, so that nothing jumps. */
void camera_free(editor *self) {
    if (self->take && !self->has_free_camera) {
        const lmb_camera camera = camera_now(self, picture_aspect(self));
        self->orbit = studio_orbit_from_camera(&camera);
        self->orbit.distance *= lmb_min(picture_aspect(self), 1);
        self->view = EDITOR_ANY_VIEW;
        self->has_free_camera = true;
        window_refresh(self);
    }
}

/* The free camera is where it was left, if it has been used. */
void camera_switch(editor *self) {
    if (self->has_free_camera || self->orbit.distance > 0) {
        self->has_free_camera = !self->has_free_camera;
    } else {
        camera_free(self);
    }
    studio_picture_redraw(self->picture);
    window_refresh(self);
}

static void frame_box(editor *self, lmb_box box, bool has_room) {
    const float least =
        has_room ? DRAWING_ROOM * lmb_movie_describe(editor_movie(self))->figure_size : 0;
    const lmb_vec3 size = lmb_box_size(box);
    const lmb_vec3 room = {lmb_max(least - size.x, 0) / 2, 0, lmb_max(least - size.z, 0) / 2};
    camera_free(self);
    change_lens(&self->orbit, camera_is_flat(self) ? FLAT_FOV_RADIANS : FREE_FOV_RADIANS);
    studio_orbit_frame(&self->orbit,
                       (lmb_box){lmb_vec3_sub(box.min, room), lmb_vec3_add(box.max, room)});
    self->orbit.home_distance = self->orbit.distance;
    studio_picture_redraw(self->picture);
}

void camera_frame(editor *self) {
    lmb_box box = self->selected.kind == EDITOR_NOBODY
                      ? lmb_movie_describe(editor_movie(self))->bounds
                      : editor_member_box(editor_movie(self), camera_scene(self), self->selected);
    const bool draws = self->tool == EDITOR_ROUTE_TOOL;
    for (guint i = 0; draws && self->trace && i < self->trace->len; i++) {
        box = lmb_box_with_point(box, g_array_index(self->trace, editor_trace_point, i).position);
    }
    frame_box(self, box, draws);
}

void camera_set_view(editor *self, editor_view view) {
    camera_free(self);
    self->view = view;
    if (view == EDITOR_ANY_VIEW) {
        self->orbit.elevation_radians = DRAWING_RADIANS;
    } else {
        self->orbit.azimuth_radians = VIEWS[view].azimuth_radians;
        self->orbit.elevation_radians = VIEWS[view].elevation_radians;
    }
    frame_box(self, lmb_movie_describe(editor_movie(self))->bounds, !camera_is_level(self));
    window_refresh(self);
}

void camera_show_ground(editor *self) {
    if (!self->has_free_camera || self->orbit.elevation_radians < DRAWING_RADIANS / 3) {
        camera_set_view(self, EDITOR_ANY_VIEW);
    }
}

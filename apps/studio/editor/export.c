#include "export.h"

#include "camera.h"
#include "common/choose.h"
#include "common/export.h"
#include "loading.h"
#include "stage.h"

typedef struct shoot {
    editor_take *take;
    bool has_camera; /* of its own, in place of the movie's */
    lmb_camera camera;
    editor_view view;
} shoot;

static bool begin(void *context, lmb_error *error) {
    const shoot *self = context;
    const bool is_loaded = editor_take_load(self->take);
    *error = self->take->error.error;
    return is_loaded;
}

static lmb_scene scene_at(void *context, double seconds) {
    const shoot *self = context;
    lmb_scene scene = lmb_movie_scene(self->take->movie, seconds);
    if (self->has_camera) {
        scene.camera = self->camera;
        camera_suit_scene(&scene, self->view);
    }
    return scene;
}

static void overlay(void *context, double seconds, uint8_t *rgba, int width, int height) {
    lmb_movie_overlay(((const shoot *)context)->take->movie, seconds, rgba, width, height);
}

static void mix(void *context, int64_t first_sample, int count, float *stereo) {
    lmb_movie_mix(((const shoot *)context)->take->movie, first_sample, count, stereo);
}

static void release(void *context) {
    editor_take_release(((shoot *)context)->take);
    g_free(context);
}

/* A film is through the movie's camera, and a still through the one in use. */
static void start(editor *self, const char *path, bool is_still) {
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    const shoot job = {loading_new_take(self, NULL), is_still && self->has_free_camera,
                       camera_framed(self), self->view};
    const studio_film film = {.path = path,
                              .width = info->width,
                              .height = info->height,
                              .start_seconds = is_still ? self->seconds : 0,
                              .frame_rate = info->frame_rate,
                              .frame_count = is_still ? 1 : info->frame_count,
                              .is_still = is_still,
                              .begin = begin,
                              .scene_at = scene_at,
                              .release = release,
                              .context = g_memdup2(&job, sizeof job),
                              .overlay = job.has_camera ? NULL : overlay,
                              .mix = info->has_sound ? mix : NULL,
                              .sound_rate = LMB_SOUND_RATE};
    studio_export_film(self->window, &film);
}

static void start_still(void *self, const char *const *paths) {
    start(self, paths[0], true);
}

static void start_film(void *self, const char *const *paths) {
    start(self, paths[0], false);
}

void export_ask(editor *self, bool is_still) {
    const char *beside = self->movie_script->path;
    const studio_choice still = {STUDIO_CHOOSE_TO_SAVE,   "Export a Still", beside, "Pictures",
                                 STUDIO_STILL_EXTENSIONS, start_still,      self};
    const studio_choice film = {STUDIO_CHOOSE_TO_SAVE,  "Export the Film", beside, "Films",
                                STUDIO_FILM_EXTENSIONS, start_film,        self};
    stage_play(self, false);
    studio_choose_files(self->window, is_still ? &still : &film);
}

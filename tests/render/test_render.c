#include "render/pictures.h"

#include "render/offscreen.h"

#include <stdlib.h>
#include <string.h>

lmb_scene dark_scene(const lmb_figure *figure) {
    return (lmb_scene){
        .camera = {{0, 0, 8}, {0, 0, 0}, 2 * atanf(0.25F)},
        .stage = {.lighting.to_sun = {0, 0, 1}, .backdrop = {.pool = {0, -9, 0}, .pool_radius = 1}},
        .figures = figure,
        .figure_count = figure != NULL,
    };
}

lmb_scene overcast_scene(const lmb_figure *figure) {
    lmb_scene scene = dark_scene(figure);
    scene.stage.lighting.above = scene.stage.lighting.below = vec3(0.5F, 0.5F, 0.5F);
    return scene;
}

picture draw(void **state, const lmb_scene *scene) {
    picture seen = {.view = lmb_view_of(&scene->camera, 1)};
    lmb_error error;
    if (!lmb_offscreen_draw(*state, scene, (uint8_t *)seen.pixels, &error)) {
        fail_msg("%s", error.message);
    }
    return seen;
}

void dismiss(void **state, subject *self) {
    const lmb_offscreen *offscreen = *state;
    lmb_renderer_forget(offscreen->renderer, self->model);
    subject_release(self);
}

static float from_srgb(uint8_t level) {
    const float value = (float)level / 255;
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

lmb_vec3 color_at(const picture *seen, lmb_vec3 point) {
    const lmb_vec3 place = lmb_view_project(&seen->view, point);
    assert_true(fabsf(place.x) < 1 && fabsf(place.y) < 1);
    const uint8_t *pixel =
        seen->pixels[(int)((1 - place.y) * SIDE / 2)][(int)((1 + place.x) * SIDE / 2)];
    assert_int_equal(pixel[3], 255);
    return vec3(from_srgb(pixel[0]), from_srgb(pixel[1]), from_srgb(pixel[2]));
}

int count_different(const picture *a, const picture *b) {
    int count = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        const uint8_t *p = a->pixels[i / SIDE][i % SIDE];
        const uint8_t *q = b->pixels[i / SIDE][i % SIDE];
        count += abs(p[0] - q[0]) + abs(p[1] - q[1]) + abs(p[2] - q[2]) > 24;
    }
    return count;
}

int count_lit(const picture *seen) {
    static const picture black;
    return count_different(seen, &black);
}

int open_renderer(void **state) {
    static lmb_offscreen offscreen;
    *state = &offscreen;
    return lmb_offscreen_open(&offscreen, SIDE, SIDE, NULL) ? 0 : -1;
}

int close_renderer(void **state) {
    lmb_offscreen_close(*state);
    return 0;
}

/* With "plain", it leaves out the look, which is slow to compile and the same on any OpenGL. */
int main(int argc, char **argv) {
    const bool is_plain = argc > 1 && strcmp(argv[1], "plain") == 0;
    const int failures = test_surfaces() + test_figures() + test_crowds() + test_scenery();
    return failures + (is_plain ? 0 : test_look()) != 0;
}

/* Takes the options with which the Direct3D player wrote a frame, draws the same with limber's
 * OpenGL renderer, and fails unless the two silhouettes overlap by 98%. */
#include "base/maths.h"
#include "options.h"
#include "render/offscreen.h"

#include <stdio.h>
#include <stdlib.h>

#define LEAST_OVERLAP 0.98
#define LEAST_COVER 0.01 /* of the picture, so that two empty ones do not pass */

static void *must(void *pointer, const lmb_error *error) {
    if (!pointer) {
        fprintf(stderr, "compare_silhouettes: %s\n", error ? error->message : "out of memory");
        exit(2);
    }
    return pointer;
}

/* The last width x height x 4 bytes of the player's BMP file are its pixels, top row first. */
static uint8_t *read_frame(const options *o, size_t size) {
    uint8_t *pixels = must(malloc(size), NULL);
    FILE *file = o->frame_path ? fopen(o->frame_path, "rb") : NULL;
    if (!file || fseek(file, -(long)size, SEEK_END) != 0 || fread(pixels, size, 1, file) != 1) {
        must(NULL, &(lmb_error){.message = "cannot read the frame that -o names"});
    }
    fclose(file);
    return pixels;
}

static uint8_t *draw(const lmb_scene *scene, const options *o, size_t size) {
    lmb_error error = {0};
    lmb_offscreen offscreen;
    uint8_t *pixels = must(malloc(size), NULL);
    if (!lmb_offscreen_open(&offscreen, o->width, o->height, &error) ||
        !lmb_offscreen_draw(&offscreen, scene, pixels, &error)) {
        must(NULL, &error);
    }
    lmb_offscreen_close(&offscreen);
    return pixels;
}

/* With no light, the figures are black against a white sky and floor. */
static uint8_t *draw_show(const show *s, const options *o, size_t size) {
    const show_camera camera = show_look(s, (float)o->width / (float)o->height);
    const lmb_vec3 white = {1, 1, 1};
    lmb_scene scene = {
        .camera = {camera.eye, camera.target, SHOW_FOV_RADIANS},
        .stage.lighting.to_sun = {0, 1, 0},
        .stage.backdrop = {.zenith = white, .horizon = white, .floor = white, .pool_radius = 1e-3F},
    };
    scene.stage.backdrop.pool.y = camera.eye.y; /* seen edge on, the floor shows no shadows */
    lmb_figure figure = lmb_figure_of(s->model, s->model_from_joint);
    figure.morph_weights = lmb_pose_morph_weights(s->now.pose);
    lmb_crowd_member *members = must(calloc((size_t)s->crowd_count, sizeof *members), NULL);
    const lmb_crowd crowd = {.model = s->model,
                             .bake = s->bake,
                             .members = members,
                             .member_count = s->crowd_count,
                             .has_full_detail = true};
    for (int i = 0; s->has_crowd && i < s->crowd_count; i++) {
        members[i] = (lmb_crowd_member){s->places[i].world_from_model, white, s->instances[i]};
    }
    scene.figures = &figure;
    scene.figure_count = s->has_crowd ? 0 : 1;
    scene.crowds = &crowd;
    scene.crowd_count = s->has_crowd ? 1 : 0;
    uint8_t *pixels = draw(&scene, o, size);
    free(members);
    return pixels;
}

int main(int argc, char **argv) {
    options o;
    show s;
    lmb_error error = {0};
    if (!parse_options(&o, argc, argv)) {
        return 2;
    }
    must(set_up_show(&s, &o, &error) ? &s : NULL, &error);
    const size_t size = 4 * (size_t)o.width * (size_t)o.height;
    uint8_t *direct3d = read_frame(&o, size);
    uint8_t *opengl = draw_show(&s, &o, size);

    /* Both smooth their edges, so a pixel counts by the share of it that is covered. */
    double both = 0;
    double either = 0;
    for (size_t i = 0; i < size; i += 4) {
        const double in_direct3d = direct3d[i + 3] / 255.0;
        const double in_opengl = 1 - pow(opengl[i + 1] / (double)opengl[1], 2.2);
        both += fmin(in_direct3d, in_opengl);
        either += fmax(in_direct3d, in_opengl);
    }
    const double cover = either / o.width / o.height;
    printf("the silhouettes cover %.1f%% of the picture and overlap by %.2f%%\n", 100 * cover,
           100 * both / either);
    free(direct3d);
    free(opengl);
    show_close(&s);
    return cover >= LEAST_COVER && both >= LEAST_OVERLAP * either ? 0 : 1;
}

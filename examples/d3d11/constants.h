/* The numbers that player.hlsl takes for each draw. */
#ifndef EXAMPLE_CONSTANTS_H
#define EXAMPLE_CONSTANTS_H

#include "show.h"

typedef struct draw_constants {
    lmb_vec4 clip_from_world[4]; /* rows */
    lmb_vec4 eye, to_light;
    lmb_vec4 color, emission;
    float highlight, sharpness, alpha_cutoff, blends;
} draw_constants;

void set_camera(draw_constants *constants, const show *s, float aspect);
void set_material(draw_constants *constants, const lmb_material *material);

#endif

/* Draws a skinned model over the chequered ground, with OpenGL 3.3. */
#ifndef GAME_VIEW_H
#define GAME_VIEW_H

#include <limber/limber.h>

/* Its objects live as long as the OpenGL context. */
typedef struct view {
    const lmb_model *model;
    unsigned figure_program, floor_program, vertex_array, palette;
} view;

/* Says what is wrong on standard error. */
bool view_init(view *self, const lmb_model *model);

/* The camera follows `place`, at a height of its own. */
void view_draw(const view *self, const lmb_matrix *matrices, lmb_movement place,
               float camera_height, int width, int height);

#endif

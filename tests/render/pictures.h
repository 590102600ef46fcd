/* Drawing scenes, and asking what the pictures show. All the tests share one renderer. */
#ifndef LMB_TESTS_RENDER_PICTURES_H
#define LMB_TESTS_RENDER_PICTURES_H

#include "render/subjects.h"

enum {
    SIDE = 128
};

typedef struct picture {
    lmb_view view;
    uint8_t pixels[SIDE][SIDE][4];
} picture;

/* Black all round and unlit, seen from +Z with -2 to 2 filling the picture at the origin. */
lmb_scene dark_scene(const lmb_figure *figure);

/* The same in light that is equal from all sides, and has no sun to cast shadows. */
lmb_scene overcast_scene(const lmb_figure *figure);

/* `state` is the test's. */
picture draw(void **state, const lmb_scene *scene);

/* Has the renderer forget the subject, and releases it. */
void dismiss(void **state, subject *self);

/* The colour where a point of the world is, in linear light. */
lmb_vec3 color_at(const picture *seen, lmb_vec3 point);

/* Both count pixels that differ by more than a trace: from each other, or from black. */
int count_different(const picture *a, const picture *b);
int count_lit(const picture *seen);

int open_renderer(void **state);
int close_renderer(void **state);

/* Each runs a group of tests, and returns how many failed. */
int test_surfaces(void);
int test_figures(void);
int test_crowds(void);
int test_scenery(void);
int test_look(void);

#endif

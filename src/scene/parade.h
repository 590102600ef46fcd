/* A crowd of one character in the studio, in rows that widen to fill the picture. */
#ifndef LMB_SCENE_PARADE_H
#define LMB_SCENE_PARADE_H

#include "scene/scene.h"

enum {
    LMB_MAX_CROWD = 1000000
};

typedef struct lmb_parade lmb_parade;

typedef struct lmb_parade_desc {
    const lmb_model *model; /* these two must outlive the parade */
    const lmb_bake *bake;
    int count;
    const lmb_baked_clip *clip; /* for all to play; NULL has each cross-fade between two */
    float aspect;               /* the picture's width over its height */
    lmb_skinning skinning;
    bool has_wireframe;
} lmb_parade_desc;

/* Returns NULL on failure. */
lmb_parade *lmb_parade_create(const lmb_parade_desc *desc, lmb_error *error);

/* NULL is allowed. */
void lmb_parade_destroy(lmb_parade *parade);

/* How long it takes to repeat. */
float lmb_parade_seconds(const lmb_parade *parade);

/* The scene depends on the time alone, and holds until the next call. */
lmb_scene lmb_parade_scene(lmb_parade *parade, float seconds);

#endif

/* A crowd of one character in the studio, in rows that widen to fill the picture. */
#ifndef LMB_SCENE_CROWD_PREVIEW_H
#define LMB_SCENE_CROWD_PREVIEW_H

#include "scene/scene.h"

enum {
    LMB_MAX_CROWD = 1000000
};

typedef struct lmb_crowd_preview lmb_crowd_preview;

typedef struct lmb_crowd_preview_desc {
    const lmb_model *model; /* these two must outlive the preview */
    const lmb_bake *bake;
    int count;
    const lmb_baked_clip *clip; /* for all to play; NULL has each fade between two of the bake's */
    float aspect;               /* the picture's width over its height */
    lmb_skinning skinning;
    bool has_wireframe;
} lmb_crowd_preview_desc;

/* Returns NULL on failure. */
lmb_crowd_preview *lmb_crowd_preview_create(const lmb_crowd_preview_desc *desc, lmb_error *error);

/* NULL is allowed. */
void lmb_crowd_preview_destroy(lmb_crowd_preview *preview);

/* How long it takes to repeat. */
float lmb_crowd_preview_seconds(const lmb_crowd_preview *preview);

/* The scene depends on the time alone, and holds until the next call. */
lmb_scene lmb_crowd_preview_scene(lmb_crowd_preview *preview, float seconds);

#endif

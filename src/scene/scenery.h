/* What stands on a stage besides the figures. All is plain data, in metres and linear light, and
 * zeros mean none. Each kind has a function that makes a good one with no asset. */
#ifndef LMB_SCENE_SCENERY_H
#define LMB_SCENE_SCENERY_H

#include "scene/terrain.h"

enum {
    LMB_MAX_POINT_LIGHTS = 16, /* any more are left out */
    LMB_MAX_SHADOW_LIGHTS = 4  /* of those that ask to cast shadows; any more cast none */
};

/* ---- Light and air ---- */

/* Large round lamps that go with the camera, and cast no shadows. They are what metal mirrors. */
typedef enum lmb_softbox {
    LMB_SOFTBOX_FILL, /* beside the camera */
    LMB_SOFTBOX_RIM,  /* behind the subject */
    LMB_SOFTBOX_TOP,
    LMB_SOFTBOX_COUNT
} lmb_softbox;

typedef struct lmb_lighting {
    lmb_vec3 to_sun; /* of unit length */
    lmb_vec3 sun;
    float sun_radians;     /* its apparent radius: how fast shadows soften */
    lmb_vec3 above, below; /* the light from all around, on what faces up and down */
    lmb_vec3 softboxes[LMB_SOFTBOX_COUNT]; /* the light of each, on what faces it */
} lmb_lighting;

typedef struct lmb_point_light {
    lmb_vec3 position;
    lmb_vec3 color;     /* the light one metre away */
    float reach;        /* beyond which it gives none */
    bool casts_shadows; /* of figures, crowds and mirrors; never in a draft */
} lmb_point_light;

/* A warm lamp. */
lmb_point_light lmb_point_light_at(lmb_vec3 position);

typedef enum lmb_sky_kind {
    LMB_SKY_NONE,
    LMB_SKY_GENERATED, /* with a sun where the lighting has it */
    LMB_SKY_IMAGES
} lmb_sky_kind;

/* A sky hides the whole backdrop, its floor too, so it wants a terrain under it. */
typedef struct lmb_sky {
    lmb_sky_kind kind;
    lmb_vec3 zenith, horizon; /* far ground fades to `horizon`, under images too */
    float cloud_cover;        /* from 0 to 1 */
    /* Towards +X, -X, +Y, -Y, +Z and -Z, as for an OpenGL cube map. NULL shows `horizon`. */
    const lmb_texture *faces[6];
} lmb_sky;

/* A fair day, or a sunset or a night as the sun sinks. `to_sun` is of unit length. */
lmb_sky lmb_sky_under(lmb_vec3 to_sun);

/* The light that goes with lmb_sky_under(). */
lmb_lighting lmb_daylight(lmb_vec3 to_sun);

typedef struct lmb_fog {
    lmb_vec3 color;
    float distance; /* at which things are half lost in it; 0 for none */
} lmb_fog;

/* Fog that matches the sky's horizon, or is grey if there is no sky. */
lmb_fog lmb_fog_under(const lmb_sky *sky, float distance);

/* ---- Trees ---- */

typedef enum lmb_tree_kind {
    LMB_TREE_BROADLEAF,
    LMB_TREE_CONIFER
} lmb_tree_kind;

/* An upright cut-out that turns to the camera, and to the sun for its shadow. */
typedef struct lmb_tree {
    lmb_vec3 foot;
    float height;
    lmb_vec3 tint;
    lmb_tree_kind kind;
    const lmb_texture *texture; /* NULL for the generated picture of its kind */
} lmb_tree;

/* Where to scatter trees: a ring on the ground. */
typedef struct lmb_grove {
    lmb_vec3 center;
    float clearing_radius, radius;
    float tree_height; /* on average */
    uint32_t seed;
} lmb_grove;

/* Fills `trees` with both kinds, in varied sizes and tints, standing on the terrain. */
void lmb_grove_plant(const lmb_grove *grove, const lmb_terrain *terrain, lmb_tree *trees,
                     int count);

/* ---- Mirrors ---- */

/* A rectangle that reflects on one side. One mirror does not show in another. */
typedef struct lmb_mirror {
    lmb_vec3 center;
    lmb_vec3 right, up; /* to its edges, at right angles; it faces along right x up */
    lmb_vec3 tint;      /* multiplies the reflection */
    float frame_width;  /* of a dark border; 0 for none */
} lmb_mirror;

/* It stands on `foot`, and faces that angle from +Z towards +X. */
lmb_mirror lmb_standing_mirror(lmb_vec3 foot, float heading_radians, float width, float height);

#endif

/* What stands on a stage besides the figures. All is plain data, in metres and linear light, and
 * zeros mean none. Each kind has a function that makes a good one with no asset. */
#ifndef LMB_SCENE_SCENERY_H
#define LMB_SCENE_SCENERY_H

#include "limber/mesh.h"

enum {
    LMB_MAX_POINT_LIGHTS = 16, /* any more are left out */
    LMB_MAX_PARTICLES = 20000, /* for each emitter */
    LMB_MAX_TERRAIN_SIDE = 1025,
    LMB_GENERATED_TERRAIN_SIDE = 257,
    LMB_TRAIL_POINTS = 16
};

/* ---- Light and air ---- */

/* It casts no shadows. */
typedef struct lmb_point_light {
    lmb_vec3 position;
    lmb_vec3 color; /* the light one metre away */
    float reach;    /* beyond which it gives none */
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

typedef struct lmb_fog {
    lmb_vec3 color;
    float distance; /* at which things are half lost in it; 0 for none */
} lmb_fog;

/* Fog that matches the sky's horizon, or is grey if there is no sky. */
lmb_fog lmb_fog_under(const lmb_sky *sky, float distance);

/* ---- Land: terrain.c ---- */

/* Ground that hides what is behind it, and casts and catches shadows. It has no end: past the edge
 * of its heights it goes on at the height of that edge. */
typedef struct lmb_terrain {
    /* Above `center`, row by row from -Z, each row from -X. NULL makes a plain, level ground. */
    const float *heights;
    int columns, rows; /* from 2 to LMB_MAX_TERRAIN_SIDE */
    lmb_vec3 center;
    lmb_vec2 size;              /* along X and Z; above 0, or there is no terrain */
    lmb_vec3 color;             /* where it is level; it multiplies the texture */
    lmb_vec3 steep_color;       /* of rock */
    const lmb_texture *texture; /* NULL for generated mottling */
    float tile_metres;          /* how often the texture repeats; above 0 */
} lmb_terrain;

/* Level grass at that height. */
lmb_terrain lmb_plain_ground(float height);

/* Hills up to `height`, around a gentle valley whose middle is at the origin. It fills `heights`,
 * which has room for LMB_GENERATED_TERRAIN_SIDE squared, and points to them. */
lmb_terrain lmb_terrain_generate(float *heights, float size, float height, uint32_t seed);

/* From the red of an RGBA8 image whose top is at -Z: black is at 0, and white at `height`. `size`
 * is along X. `heights` has room for a float for each pixel, or for LMB_MAX_TERRAIN_SIDE squared if
 * that is less. Another format gives a plain ground. */
lmb_terrain lmb_terrain_from_image(float *heights, const lmb_texture *image, float size,
                                   float height);

/* The world's Y of the surface that is drawn, and its unit normal. No terrain is level, at 0. */
float lmb_terrain_height(const lmb_terrain *terrain, float x, float z);
lmb_vec3 lmb_terrain_normal(const lmb_terrain *terrain, float x, float z);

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

/* ---- Particles: particles.c ---- */

typedef enum lmb_emitter_kind {
    LMB_EMITTER_FIRE,
    LMB_EMITTER_SMOKE,
    LMB_EMITTER_RAIN
} lmb_emitter_kind;

/* It has always been running, so any moment can be drawn without those before it. */
typedef struct lmb_emitter {
    lmb_emitter_kind kind;
    double seconds; /* the moment to draw */
    uint32_t seed;
    int count;          /* of particles alive at once */
    float life_seconds; /* above 0 */
    lmb_vec3 position;  /* of the source, now. Rain ends its fall at this height */
    /* For a source that moves: where it was lmb_trail_seconds() ago, less `position`. */
    lmb_vec3 trail[LMB_TRAIL_POINTS];
    float radius;      /* of the source */
    float size;        /* a particle's radius, or half a raindrop's streak */
    lmb_vec3 velocity; /* in metres a second, wind included */
    lmb_vec4 color;    /* with opacity */
} lmb_emitter;

/* `scale` 1 gives a camp fire, its smoke, or a shower 24 metres across. */
lmb_emitter lmb_emitter_of(lmb_emitter_kind kind, lmb_vec3 position, float scale);

static inline float lmb_trail_seconds(const lmb_emitter *emitter, int point) {
    return emitter->life_seconds * (float)point / (LMB_TRAIL_POINTS - 1);
}

/* The flickering light that a fire throws around it. */
lmb_point_light lmb_fire_light(const lmb_emitter *fire);

typedef struct lmb_particle {
    lmb_vec3 position;
    float radius;
    lmb_vec3 stretch; /* from its middle to one end, beyond its radius */
    float variety;    /* from 0 to 1: picks its shape */
    lmb_vec4 color;   /* premultiplied, so with no alpha it only adds light */
} lmb_particle;

lmb_particle lmb_emitter_particle(const lmb_emitter *emitter, int index);

#endif

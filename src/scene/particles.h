/* Fire, smoke and rain, as a function of the time and a seed. */
#ifndef LMB_SCENE_PARTICLES_H
#define LMB_SCENE_PARTICLES_H

#include "scene/scenery.h"

enum {
    LMB_MAX_PARTICLES = 20000, /* for each emitter */
    LMB_TRAIL_POINTS = 16
};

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

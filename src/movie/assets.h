/* The models that scripts name, with what is measured of them once. */
#ifndef LMB_MOVIE_ASSETS_H
#define LMB_MOVIE_ASSETS_H

#include "base/buffer.h"
#include "movie/types.h"

enum {
    LMB_GAIT_SAMPLES = 48
};

typedef struct lmb_footprint {
    lmb_vec3 ankle; /* in model space, less the steady part of the root's travel */
    float skid;     /* how fast the clip itself drags the toe backwards over the ground */
    float lift;     /* that a foot swinging low needs, not to scuff the ground */
    float contact;  /* from 0 in the air to 1 on the ground */
} lmb_footprint;

/* A clip, and how it covers the ground. Lengths are the model's. */
typedef struct lmb_gait {
    const lmb_clip *clip;
    const char *name;
    int index;
    float seconds;
    float speed;                             /* at which its feet do not slide; 0 if it stands */
    float direction_radians;                 /* in which it walks */
    lmb_vec3 travel;                         /* of its root, from start to end */
    lmb_footprint feet[LMB_GAIT_SAMPLES][2]; /* over one cycle, if the model has ankles */
    bool is_measured;
} lmb_gait;

typedef struct lmb_asset {
    struct lmb_asset *next;
    lmb_buffer key;      /* its paths, and the state of their files */
    lmb_buffer warnings; /* each followed by a zero */
    lmb_model *model;
    lmb_bake *bake; /* NULL until a crowd needs it */
    lmb_box bounds; /* at rest */
    lmb_matrix *rest_joints;
    float facing_radians;
    int ankles[2];  /* left and right; -1 where there is none */
    int first_foot; /* the model's number for the left one */
    lmb_gait *gaits;
    int gait_count;
    const lmb_gait *idle, *walk; /* NULL if it has none */
} lmb_asset;

/* A cache keeps models from one load to the next, so that a script can be reloaded as it is typed.
 * It must outlive its movies, and serves one load at a time. A model is read again if its file or
 * one of its clip files has changed; the old one stays, for the movies that hold it. */
lmb_model_cache *lmb_model_cache_create(void); /* NULL if memory runs out */
void lmb_model_cache_destroy(lmb_model_cache *cache);

/* Whether a model's name stands for one that is built in, and not for a file. */
bool lmb_is_built_in_asset(const char *model_name);

typedef struct lmb_asset_files {
    const char *const *paths; /* the model's, or the name of a built-in one, and then clip files */
    int path_count;
    const char *map_path, *only_from; /* either may be NULL */
} lmb_asset_files;

/* NULL on failure. */
lmb_asset *lmb_asset_load(lmb_model_cache *cache, const lmb_asset_files *files, lmb_error *error);

/* Measures the clip, the first time. NULL if memory runs out. */
const lmb_gait *lmb_asset_gait(lmb_asset *asset, int clip, lmb_error *error);

static inline bool lmb_asset_has_feet(const lmb_asset *asset) {
    return asset->ankles[0] >= 0 && asset->ankles[1] >= 0;
}

bool lmb_asset_bake(lmb_asset *asset, lmb_error *error);

#endif

/* The models that scripts name, with what is measured of them once. */
#ifndef LMB_MOVIE_ASSETS_H
#define LMB_MOVIE_ASSETS_H

#include "base/buffer.h"
#include "limber/retarget.h"
#include "movie/recording.h"
#include "movie/types.h"

/* A clip, and how it covers the ground. Lengths are the model's. */
typedef struct lmb_gait {
    const lmb_clip *clip;
    const char *name;
    int index; /* in the model; -1 for a borrowed one */
    float seconds;
    float speed;             /* at which its feet do not slide; 0 if it stands */
    float direction_radians; /* in which it walks */
    lmb_vec3 travel;         /* of its root, from start to end */
    double passing_seconds;  /* at which the feet pass each other, as they stand at rest */
    bool is_still;           /* it is one pose throughout */
    bool is_measured;
} lmb_gait;

typedef struct lmb_asset {
    struct lmb_asset *next;
    lmb_model_cache *cache;
    unsigned load;       /* that last asked for it */
    lmb_buffer key;      /* its paths, and the state of their files */
    lmb_buffer warnings; /* each followed by a zero */
    lmb_model *model;
    uint64_t hash;  /* of the model's bytes; 0 until it is asked for */
    lmb_box bounds; /* at rest */
    lmb_matrix *rest_joints;
    lmb_gait *gaits;
    int *clip_ends; /* for each of its paths, one past the last clip that it gave */
    struct lmb_partial_bake *bakes;
    lmb_retargeting *from_mannequin;
    lmb_gait borrowed_idle;
} lmb_asset;

/* A cache keeps models and sounds from one load to the next, so that a script can be reloaded as it
 * is typed. It must outlive its movies, and serves one load at a time. A file is read again if it
 * has changed; what it held before stays, for the movies that hold that. */
lmb_model_cache *lmb_model_cache_create(void); /* NULL if memory runs out */
void lmb_model_cache_destroy(lmb_model_cache *cache);

/* Each load of a movie starts with this. */
void lmb_model_cache_begin_load(lmb_model_cache *cache);

/* Whether it is large, and most of it was of no use to the last load. A cache only grows, by a
 * whole model for each change of its clip files, so it is then time for a new one. */
bool lmb_model_cache_is_stale(const lmb_model_cache *cache);

/* Whether a model's name stands for one that is built in, and not for a file. */
bool lmb_is_built_in_asset(const char *model_name);

typedef struct lmb_asset_files {
    const char *const *paths; /* the model's, or the name of a built-in one, and then clip files */
    int path_count;
    const char *map_path, *only_from; /* either may be NULL */
} lmb_asset_files;

/* Each of these returns NULL on failure. */
lmb_asset *lmb_asset_load(lmb_model_cache *cache, const lmb_asset_files *files, lmb_error *error);

/* Measures the clip, the first time. */
const lmb_gait *lmb_asset_gait(lmb_asset *asset, int clip, lmb_error *error);

/* The mannequin's idle clip, on a model that must be a humanoid. */
const lmb_gait *lmb_asset_borrow_idle(lmb_asset *asset, lmb_error *error);

/* A bake of at least the clips that are wanted. There is a flag for each. */
const lmb_bake *lmb_asset_bake(lmb_asset *asset, const bool *wanted, lmb_error *error);

/* From a file, or by the name of a built-in sound. */
const lmb_recording *lmb_recording_load(lmb_model_cache *cache, const char *path,
                                        const char *only_from, lmb_error *error);

#endif

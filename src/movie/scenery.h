/* What a script puts on its stage besides roles and props. */
#ifndef LMB_MOVIE_SCENERY_H
#define LMB_MOVIE_SCENERY_H

#include "scene/scene.h"

/* Where a light or the source of particles is. */
typedef struct lmb_mount {
    int role, joint; /* the role is -1 for a place in the world */
    lmb_vec3 offset;
} lmb_mount;

typedef struct lmb_scenery {
    lmb_point_light lights[LMB_MAX_POINT_LIGHTS]; /* the lamps, and then the fires' */
    lmb_mount lamp_mounts[LMB_MAX_POINT_LIGHTS];
    int lamp_count, light_count;
    lmb_emitter *emitters;
    lmb_mount *emitter_mounts;
    int emitter_count;
    lmb_tree *trees;
    int tree_count;
    lmb_mirror *mirrors;
    int mirror_count;
} lmb_scenery;

#endif

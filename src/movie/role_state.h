/* Where a role is at a time, and which clips it is in. */
#ifndef LMB_MOVIE_ROLE_STATE_H
#define LMB_MOVIE_ROLE_STATE_H

#include "movie/parts.h"

enum {
    LMB_MAX_FADING_CLIPS = 4
};

typedef struct lmb_clip_layer {
    const lmb_gait *gait;
    float seconds;
    float weight; /* against all the layers before it */
    lmb_foot_lock foot_lock;
} lmb_clip_layer;

/* Where a role is at one moment, and which clips it is in. */
typedef struct lmb_role_state {
    lmb_vec3 position;  /* on its route */
    lmb_movement place; /* of the model, which root motion takes off that */
    lmb_matrix world_from_model;
    float lying; /* from 0 to 1, on a terrain; lmb_animate() sets it */
    lmb_clip_layer layers[LMB_MAX_FADING_CLIPS]; /* the oldest first */
    int layer_count;
} lmb_role_state;

/* The last that has started. */
const lmb_action *lmb_action_at(const lmb_role *role, double seconds);

/* The time in a clip, after a part of it has looped for that long. */
float lmb_loop_time(double seconds, double from, double to);

/* Where the action has the role, that long after its start. */
lmb_spot lmb_action_spot(const lmb_action *action, double seconds);

/* `extra` is zeros for a single figure. */
lmb_role_state lmb_role_state_at(const lmb_movie *movie, const lmb_role *role, lmb_extra extra,
                                 double seconds);

/* Whether a mesh, or with -1 the whole, is hidden at that time. */
bool lmb_is_hidden(const lmb_visibility *visibility, int mesh, double seconds);

/* A box around a role or a crowd that stands at the origin, whichever way it faces. */
lmb_box lmb_role_box(const lmb_role *role);

/* Where a role, or the middle of a crowd, is at that time. */
lmb_spot lmb_role_spot(const lmb_movie *movie, int role, double seconds);

#endif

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
    float rate;   /* of those seconds to the movie's */
    float weight; /* against all the layers before it */
} lmb_clip_layer;

/* Where a role is at one moment, and which clips it is in. */
typedef struct lmb_role_state {
    float striding; /* the share of its clips that are carrying it along */
    lmb_vec3 position;
    lmb_quat rotation;
    lmb_matrix world_from_model;
    lmb_clip_layer layers[LMB_MAX_FADING_CLIPS]; /* the oldest first */
    int layer_count;
} lmb_role_state;

/* Where the action has the role, that long after its start. */
lmb_spot lmb_action_spot(const lmb_action *action, double seconds);

/* `extra` is zeros for a single figure. */
lmb_role_state lmb_role_state_at(const lmb_movie *movie, const lmb_role *role, lmb_extra extra,
                                 double seconds);

/* The point at that share of the target's height. */
lmb_vec3 lmb_target_point(const lmb_movie *movie, lmb_target target, float height_share,
                          double seconds);

/* A box around a role or a crowd that stands at the origin, whichever way it faces. */
lmb_box lmb_role_box(const lmb_role *role);

/* Where a role, or the middle of a crowd, is at that time. */
lmb_spot lmb_role_spot(const lmb_movie *movie, int role, double seconds);

#endif

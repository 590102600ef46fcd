/* The inside of a movie, and the steps that read and play it. */
#ifndef LMB_MOVIE_PARTS_H
#define LMB_MOVIE_PARTS_H

#include "base/table.h"
#include "movie/assets.h"
#include "movie/reading.h"
#include "movie/scenery.h"

/* A point, or whoever has a name. */
typedef struct lmb_target {
    int role, prop; /* -1 if it is not one */
    lmb_vec3 point;
} lmb_target;

typedef struct lmb_action {
    lmb_action_info info;

    /* The heading goes from `heading_radians` to the route's own, or round by `turn_radians`. */
    float heading_radians, turn_radians, turn_seconds;

    /* The clip's time runs from `clip_start` at `clip_rate`, and holds at `clip_end`. */
    const lmb_gait *gait; /* NULL for the rest pose */
    double clip_start, clip_rate, clip_end;
    float facing_radians; /* the direction in the model that is turned to the heading */
    float fade_seconds;
    int cue; /* the action that started this clip, which later ones may carry on without a fade */
} lmb_action;

typedef struct lmb_look {
    const lmb_xml_element *element;
    double start_seconds;
    bool is_ahead; /* it ends the look before, and has no target */
    lmb_target target;
    int joint;
    lmb_vec3 axis; /* the joint's own front */
} lmb_look;

/* One of a crowd, who takes the crowd's route from a place and at a time of its own. */
typedef struct lmb_extra {
    lmb_vec3 offset;
    float delay_seconds;
    float phase; /* the share of a cycle by which its loops are ahead */
} lmb_extra;

typedef struct lmb_role {
    lmb_role_info info;
    lmb_asset *asset;
    float scale, facing_radians;
    lmb_vec3 tint;
    const lmb_gait *idle, *walk; /* NULL if it has none */
    lmb_action *actions;         /* after those that are counted comes an endless wait */
    lmb_look *looks;
    int look_count;
    lmb_box formation; /* holds the extras' offsets */

    lmb_extra *extras; /* these two are for a crowd */
    lmb_crowd_member *members;

    lmb_pose *pose, *other_pose; /* and these for a single figure */
    lmb_matrix *joints;
    int figure;
} lmb_role;

typedef struct lmb_prop {
    lmb_prop_info info;
    const lmb_asset *asset;
    int joint;
    lmb_matrix parent_from_model; /* the parent is the joint, or else the world */
    lmb_vec3 tint;
} lmb_prop;

typedef struct lmb_camera_key {
    double seconds; /* from the start of the shot */
    lmb_vec3 eye;
    lmb_target target;
    float fov_radians;
} lmb_camera_key;

typedef struct lmb_shot {
    lmb_shot_info info;
    lmb_camera_key
        *keys; /* one for a camera that stands, and none for one that circles or follows */
    int key_count;
    lmb_target subject;
    float azimuth_radians, pitch_radians, distance, radians_per_second, fov_radians;
} lmb_shot;

struct lmb_movie {
    lmb_movie_info info;
    lmb_arena arena;
    lmb_model_cache *cache, *own_cache;
    lmb_role *roles;
    lmb_prop *props;
    lmb_shot *shots;
    lmb_stage stage;
    lmb_scenery scenery;

    /* While loading. */
    const lmb_movie_desc *desc;
    const char **warnings;
    lmb_table warned;
    int step_count, extra_count;

    /* The scene that was last asked for. */
    lmb_figure *figures;
    int figure_count;
    lmb_crowd *crowds;
    int crowd_count;
};

/* ---- Reading, in this order. A step that fails has said why. ---- */

/* Sets the reading's text to the script that a ModelEditor project stands for. */
bool lmb_read_project(lmb_movie *movie, lmb_reading *reading);
bool lmb_read_terrain(lmb_movie *movie, const lmb_reading *reading);
bool lmb_read_cast(lmb_movie *movie, const lmb_reading *reading);
bool lmb_read_cameras(lmb_movie *movie, const lmb_reading *reading);
bool lmb_read_stage(lmb_movie *movie, const lmb_reading *reading);
bool lmb_read_scenery(lmb_movie *movie, const lmb_reading *reading);

/* Keeps a warning, once. */
void lmb_movie_warn(lmb_movie *movie, const char *format, ...) LMB_PRINTF(2, 3);

lmb_target lmb_read_target(const lmb_movie *movie, const lmb_reading *reading,
                           const lmb_xml_element *element, const char *name, lmb_target fallback);

/* The joint that the element's `joint` names, or -1. */
int lmb_read_joint_attribute(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role);

/* ---- Playing ---- */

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

/* Bends the legs of a posed role to keep its feet planted, and lowers the role to suit. */
void lmb_lock_feet(const lmb_movie *movie, const lmb_role *role, double seconds,
                   lmb_role_state *state);

/* Sets the movie's figures, crowds, lights and particles. */
void lmb_perform(lmb_movie *movie, double seconds);

lmb_camera lmb_camera_at(const lmb_movie *movie, double seconds);

/* A script's heights are above the terrain. */
static inline lmb_vec3 lmb_on_ground(const lmb_movie *movie, lmb_vec3 point) {
    point.y += lmb_terrain_height(&movie->stage.terrain, point.x, point.z);
    return point;
}

static inline lmb_quat lmb_turn_about_y(float radians) {
    return lmb_quat_from_axis_angle((lmb_vec3){0, 1, 0}, radians);
}

#endif

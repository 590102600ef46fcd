/* The inside of a movie, and what the steps that read and play it share. Each file uses only those
 * before it:
 *
 *   route, types, assets, reading, parts
 *   role_state, foot_lock, perform                                 playing
 *   actions, route_file, cast, cameras, stage, scenery, project    reading; one that fails has said
 * why movie
 */
#ifndef LMB_MOVIE_PARTS_H
#define LMB_MOVIE_PARTS_H

#include "base/table.h"
#include "movie/assets.h"
#include "movie/reading.h"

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

/* Keeps a warning, once. */
void lmb_movie_warn(lmb_movie *movie, const char *format, ...) LMB_PRINTF(2, 3);

lmb_target lmb_read_target(const lmb_movie *movie, const lmb_reading *reading,
                           const lmb_xml_element *element, const char *name, lmb_target fallback);

/* The joint that the element's `joint` names, or -1. */
int lmb_read_joint_attribute(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role);

/* A script's heights are above the terrain. */
static inline lmb_vec3 lmb_on_ground(const lmb_movie *movie, lmb_vec3 point) {
    point.y += lmb_terrain_height(&movie->stage.terrain, point.x, point.z);
    return point;
}

static inline lmb_quat lmb_turn_about_y(float radians) {
    return lmb_quat_from_axis_angle((lmb_vec3){0, 1, 0}, radians);
}

#endif

/* The path of a clip's root over the ground.
 *
 * At any time a clip has a *place*: the movement that takes its pose on the spot to its pose as
 * saved. Root motion is the way from one place to another, and holding a pose undoes its place.
 *
 * Hips sway and swing without going anywhere. That stays in the pose and out of the path, because a
 * fade would take a part of a sway and never give it back, so that the character drifts. */
#ifndef LMB_ANIM_ROOT_PATH_H
#define LMB_ANIM_ROOT_PATH_H

#include "anim/pose.h"
#include "anim/sample_joint.h"
#include "anim/span.h"
#include "limber/ground.h"
#include "model/graph.h"

static inline unsigned lmb_root_parts(lmb_root_mode mode) {
    return mode == LMB_ROOT_NONE              ? 0U
           : mode == LMB_ROOT_TRAVEL_AND_TURN ? LMB_ROOT_TRAVELS | LMB_ROOT_TURNS
                                              : LMB_ROOT_TRAVELS;
}

enum {
    LMB_KNOWN_ANCESTORS = 8
};

typedef struct lmb_root_path {
    const lmb_skeleton *skeleton; /* of the model that plays the clip */
    const lmb_clip *clip;
    int joint;
    uint8_t channels;                            /* of the joint, that the clip animates */
    bool is_carried;                             /* it animates a joint above, too */
    uint8_t channels_above[LMB_KNOWN_ANCESTORS]; /* from the parent upwards */
    bool is_on_the_spot;                         /* so the path stays at `first` */
    bool turns_steadily; /* so the heading goes evenly from 0 to `whole_turn_radians` */
    bool has_track;      /* so `track` alone says where the joint is */
    float whole_turn_radians;
    float last_heading_radians;
    lmb_vec3 at_rest, first, last; /* the joint's position in model space */

    lmb_vector_track track;

    /* The place that was last asked for. One update ends where the next starts. */
    unsigned known_parts;
    double known_phase;
    lmb_movement known_place;

    lmb_matrix model_from_parent, parent_from_model; /* at rest */
    bool is_flat;                                    /* the first of those has no inverse */
    lmb_matrix first_from_model;                     /* undoes the joint at the first frame */
} lmb_root_path;

/* Measures the path, from a dozen samples of the joint. */
void lmb_root_path_init(lmb_root_path *path, const lmb_skeleton *skeleton, const lmb_clip *clip,
                        int joint);

lmb_movement lmb_root_path_over(lmb_root_path *path, const lmb_span *span, unsigned parts);

/* Puts on the spot a pose that was sampled from the path's clip, at that time. */
void lmb_root_path_hold(const lmb_root_path *path, float seconds, unsigned parts, lmb_pose *pose);

/* Puts the joint of any other pose over its place at rest, facing as it does. */
void lmb_root_path_hold_other(const lmb_root_path *path, unsigned parts, lmb_pose *pose);

/* ---- A player's paths ---- */

enum {
    LMB_KEPT_PATHS = 8
};

/* The paths of the clips that played last. They only save time: no result depends on them. */
typedef struct lmb_root_paths {
    const lmb_skeleton *skeleton;
    int joint;
    int floor_bone; /* above `joint`; followed in its stead unless the clip travels by it; or -1 */
    int oldest;
    const lmb_clip *clips[LMB_KEPT_PATHS];
    lmb_root_path paths[LMB_KEPT_PATHS];
} lmb_root_paths;

/* `joint` is -1 to leave the choice to the rig and each clip. */
void lmb_root_paths_init(lmb_root_paths *paths, const lmb_model *model, int joint);

/* The result lasts until the next call. */
lmb_root_path *lmb_root_paths_find(lmb_root_paths *paths, const lmb_clip *clip);

/* For when the address may be that of a clip that has been freed. */
void lmb_root_paths_forget(lmb_root_paths *paths, const lmb_clip *clip);

#endif

/* How a clip moves a character over the ground: root motion, and the speed of its stride.
 *
 * A call that returns false was given NULL, a joint out of range or a clip of another skeleton. */
#ifndef LIMBER_GROUND_H
#define LIMBER_GROUND_H

#include "limber/pose.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The joint that carries the body, which is usually the hips: the lowest that has every skinned
 * bone at or below it. -1 if given NULL. */
LMB_API int lmb_model_find_root(const lmb_model *model);

/* What to take out of a clip and give to the character. Height always stays in the clip. */
typedef enum lmb_root_mode {
    LMB_ROOT_NONE,
    LMB_ROOT_TRAVEL,         /* along X and Z */
    LMB_ROOT_TRAVEL_AND_TURN /* and about Y, counted from the clip's first frame */
} lmb_root_mode;

typedef struct lmb_root {
    int joint; /* usually lmb_model_find_root() */
    lmb_root_mode mode;
} lmb_root;

/* A step over the ground, in the model's space as it stood before the step: move, then turn. */
typedef struct lmb_movement {
    lmb_vec3 translation;
    float turn_radians; /* about Y, from +Z towards +X; between -pi and pi */
} lmb_movement;

/* One movement and then another. A character's place is its movement from the origin, so
 * `place = lmb_movement_then(place, step)` moves it on. */
LMB_API lmb_movement lmb_movement_then(lmb_movement first, lmb_movement second);

/* lmb_pose_sample(), with the root held over its place at rest. So is any joint above it that the
 * clip moves. Hips keep their sway in a clip that stays on the spot, and their swing about an even
 * turn: neither is root motion. */
LMB_API bool lmb_pose_sample_in_place(lmb_pose *pose, const lmb_clip *clip, float seconds,
                                      lmb_wrap wrap, lmb_root root);

/* What that leaves out between two times, which may be in either order and any number of loops
 * apart. Times that are not finite give no movement. `scratch` is any pose of the model. */
LMB_API bool lmb_root_movement(lmb_pose *scratch, const lmb_clip *clip, double from_seconds,
                               double to_seconds, lmb_wrap wrap, lmb_root root,
                               lmb_movement *movement);

/* How a character must move for its feet not to slide. */
typedef struct lmb_stride {
    float metres_per_second; /* 0 for a clip that stands */
    lmb_vec3 direction; /* level, of unit length and in model space; +Z for a clip that stands */
} lmb_stride;

/* Measures a straight walk or run, on the spot or not, from the joints that touch the ground. It
 * allocates and takes a few hundred samples, so call it at load. */
LMB_API bool lmb_stride_measure(const lmb_model *model, const lmb_clip *clip, lmb_stride *stride,
                                const lmb_allocator *allocator, lmb_error *error);

#ifdef __cplusplus
}
#endif
#endif

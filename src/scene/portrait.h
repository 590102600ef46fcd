/* One character in the studio, with a camera that frames all of its motion. */
#ifndef LMB_SCENE_PORTRAIT_H
#define LMB_SCENE_PORTRAIT_H

#include "scene/scene.h"

typedef struct lmb_portrait lmb_portrait;

/* Where the camera is, as seen from the figure. Zeros leave that to the portrait. */
typedef struct lmb_viewpoint {
    bool is_chosen;
    float azimuth_radians; /* from the figure's front towards its left */
    float elevation_radians;
} lmb_viewpoint;

typedef struct lmb_portrait_desc {
    const lmb_model *model; /* must outlive the portrait */
    float seconds;          /* the motion runs from 0 to here */

    /* Sets the pose, which starts at rest. It is asked for times in any order. */
    void (*pose_at)(void *context, float seconds, lmb_pose *pose);
    void *context;
    const lmb_movement *place; /* that `pose_at` sets, if root motion is not in the pose; or NULL */

    float aspect;  /* the picture's width over its height */
    unsigned show; /* what to draw besides the mesh */
    lmb_skinning skinning;
    lmb_viewpoint viewpoint;
} lmb_portrait_desc;

/* Returns NULL if memory runs out. */
lmb_portrait *lmb_portrait_create(const lmb_portrait_desc *desc, lmb_error *error);

/* NULL is allowed. */
void lmb_portrait_destroy(lmb_portrait *portrait);

/* The scene holds until the next call. The camera stands still, unless the figure travels so far
 * that it would come out small: then it follows. */
lmb_scene lmb_portrait_scene(lmb_portrait *portrait, float seconds);

#endif

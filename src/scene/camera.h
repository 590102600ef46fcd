/* Cameras, and the geometry of what they see. */
#ifndef LMB_SCENE_CAMERA_H
#define LMB_SCENE_CAMERA_H

#include "limber/base.h"

/* It stays upright. There are no clipping planes to choose: the renderer fits them to the scene. */
typedef struct lmb_camera {
    lmb_vec3 eye, target;
    float fov_radians; /* from the bottom of the picture to the top */
} lmb_camera;

/* A camera with a picture of some shape. View space has X right, Y up and Z forward from the eye.
 */
typedef struct lmb_view {
    lmb_vec3 eye, right, up, forward;
    lmb_vec2 half_size; /* of the picture, one metre ahead; or anywhere, if orthographic */
    bool is_orthographic;
} lmb_view;

/* `aspect` is the picture's width over its height. */
lmb_view lmb_view_of(const lmb_camera *camera, float aspect);

/* The unit vector at that angle from +Z towards +X, and at that angle above the ground. */
lmb_vec3 lmb_direction_from_angles(float azimuth_radians, float elevation_radians);

/* The box in view space around a box of the world. */
lmb_box lmb_view_box(const lmb_view *view, lmb_box box);

/* Where a point is in the picture, with x and y from -1 to 1, and z its distance ahead. */
lmb_vec3 lmb_view_project(const lmb_view *view, lmb_vec3 point);

/* Whether a perspective view may see any of a ball. */
bool lmb_view_sees(const lmb_view *view, lmb_vec3 center, float radius);

/* ---- Framing: with a view's direction fixed, where must its eye be to see some points? ---- */

/* The left, right, bottom and top sides of the view, each pushed out until it holds the points. */
typedef struct lmb_framing {
    lmb_view view;
    lmb_vec3 outward[4];
    float reach[4]; /* the largest dot product of a point and `outward` */
} lmb_framing;

/* Points will stay within `fill`, a share of the picture's width and height. */
lmb_framing lmb_framing_begin(const lmb_view *view, float fill);

void lmb_framing_add(lmb_framing *framing, lmb_vec3 point);

/* Adds all the points of a framing that began alike, moved by `offset`. */
void lmb_framing_merge(lmb_framing *framing, const lmb_framing *other, lmb_vec3 offset);

/* The nearest eye that sees every point, with the room to spare shared between opposite sides. */
lmb_vec3 lmb_framing_eye(const lmb_framing *framing);

#endif

/* A camera that turns around a point, and the geometry between a picture and the world. It knows
 * nothing of widgets. */
#ifndef LMB_STUDIO_ORBIT_H
#define LMB_STUDIO_ORBIT_H

#include "scene/camera.h"

typedef struct studio_orbit {
    lmb_vec3 target;
    float azimuth_radians, elevation_radians; /* as for lmb_direction_from_angles() */
    float distance, fov_radians;
    float home_distance; /* zooming keeps within a hundred times this, either way */
} studio_orbit;

studio_orbit studio_orbit_from_camera(const lmb_camera *camera);

/* `aspect` is the picture's width over its height. The camera stands back for a tall picture, so
 * that what was framed stays in it. */
lmb_camera studio_orbit_camera(const studio_orbit *orbit, float aspect);

/* Drags are to the right and down, in lengths of the picture's shorter side. Panning keeps what is
 * as far away as the target under the pointer. */
void studio_orbit_rotate(studio_orbit *orbit, lmb_vec2 drag);
void studio_orbit_pan(studio_orbit *orbit, lmb_vec2 drag);
void studio_orbit_zoom(studio_orbit *orbit, float steps_out);

/* Fits a box into the picture, from the same side. A box of no size changes nothing. */
void studio_orbit_frame(studio_orbit *orbit, lmb_box box);

/* A camera and its picture. Pixels are GTK's: from the top left, before any scale factor. */
typedef struct studio_lens {
    lmb_view view;
    lmb_vec2 size;
} studio_lens;

typedef struct studio_ray {
    lmb_vec3 origin, direction; /* of unit length */
} studio_ray;

studio_lens studio_lens_of(const lmb_camera *camera, lmb_vec2 size);
studio_ray studio_lens_ray(const studio_lens *lens, lmb_vec2 pixel);

/* Returns false for a point that is not ahead of the eye. */
bool studio_lens_project(const studio_lens *lens, lmb_vec3 point, lmb_vec2 *pixel);

/* The place on a line of the picture that is nearest to a pixel. */
typedef struct studio_nearest {
    float share;  /* of the way along, from 0 to 1 */
    float pixels; /* away */
} studio_nearest;

studio_nearest studio_nearest_on_line(lmb_vec2 pixel, lmb_vec2 from, lmb_vec2 to);

#endif

/* What is under the pointer: the ground, a role or a prop, a handle, or a route's line. */
#ifndef LMB_EDITOR_PICK_H
#define LMB_EDITOR_PICK_H

#include "common/orbit.h"
#include "handles.h"

/* A script's point, whose Y is above the ground, in the world. */
lmb_vec3 editor_in_world(const lmb_terrain *terrain, lmb_vec3 point);

/* Where the ray first comes down to `height` above the ground, as a script's point. False if that
 * is not within `reach`. */
bool editor_pick_ground(const lmb_terrain *terrain, studio_ray ray, float height, float reach,
                        lmb_vec3 *point);

/* The nearest whose box the ray enters. `scene` is the movie's. */
editor_member editor_pick_member(const lmb_movie *movie, const lmb_scene *scene, studio_ray ray);

/* The box in the world around a member as it is in the scene. */
lmb_box editor_member_box(const lmb_movie *movie, const lmb_scene *scene, editor_member member);

/* The circle on the ground that marks a member. Its middle has Y above the ground. */
typedef struct editor_ring {
    lmb_vec3 middle;
    float radius;
} editor_ring;

editor_ring editor_member_ring(const lmb_movie *movie, const lmb_scene *scene, editor_member member,
                               double seconds);

/* The place on that ring which the member faces at the start. False once it has left its place, or
 * if it is carried. */
bool editor_heading_knob(const lmb_movie *movie, const lmb_scene *scene, editor_member member,
                         double seconds, lmb_vec3 *knob);

/* How far a point goes, square to the view, to cross that many pixels. Along an axis that
 * the view looks down, it is exactly 0. */
lmb_vec3 editor_way_across(const studio_lens *lens, lmb_vec3 point, lmb_vec2 pixels);

/* The index of the nearest handle within `pixels`, the later of two in one place; or -1. */
int editor_pick_handle(const GArray *handles, const lmb_terrain *terrain, const studio_lens *lens,
                       lmb_vec2 pixel, float pixels);

typedef struct editor_trace_point {
    lmb_vec3 position; /* in the world */
    int action;
    float share; /* of that action's route */
} editor_trace_point;

/* An array of editor_trace_point: the role's whole way, in steps that follow the terrain. */
GArray *editor_trace_route(const lmb_movie *movie, int role, const lmb_terrain *terrain);

/* The nearest place on the trace, if one is within `pixels`. */
bool editor_pick_trace(const GArray *trace, const studio_lens *lens, lmb_vec2 pixel, float pixels,
                       editor_trace_point *found);

#endif

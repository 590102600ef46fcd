/* Where a prop is at a time. */
#ifndef LMB_MOVIE_PROP_STATE_H
#define LMB_MOVIE_PROP_STATE_H

#include "movie/parts.h"

/* From a heading, a pitch and a roll. */
lmb_quat lmb_rotation_from_angles(lmb_vec3 radians);

/* In the world, or for a prop inside a role, in its joint's socket. */
lmb_transform lmb_key_transform(const lmb_movie *movie, const lmb_prop *prop, lmb_prop_key key);

/* The last that has started. */
const lmb_prop_phase *lmb_prop_phase_at(const lmb_prop *prop, double seconds);

/* Where one of its phases has it in the world. `socket` is that of the joint that then carries it,
 * and is not read if none does. */
lmb_matrix lmb_prop_matrix(const lmb_movie *movie, const lmb_prop *prop,
                           const lmb_prop_phase *phase, const lmb_matrix *socket, double seconds);

/* A joint's place in the world. Its scale, which in many files is a hundredth, is left out. */
lmb_matrix lmb_socket(const lmb_matrix *world_from_model, const lmb_matrix *model_from_joint);

/* The transform with that rotation and scale that has the prop's grip at a point. */
lmb_transform lmb_grip_at(const lmb_prop *prop, lmb_transform transform, lmb_vec3 point);
lmb_vec3 lmb_grip_of(const lmb_prop *prop, const lmb_transform *transform);

#define LMB_GRAVITY 9.81F

#endif

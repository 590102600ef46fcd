/* Where things are, for those that aim at them. Roles are taken as their clips have them, without
 * feet, reaching or looks, so two can aim at each other. */
#ifndef LMB_MOVIE_TARGETS_H
#define LMB_MOVIE_TARGETS_H

#include "movie/parts.h"

lmb_matrix lmb_rough_socket(const lmb_movie *movie, int role, int joint, double seconds);
lmb_matrix lmb_rough_prop_matrix(const lmb_movie *movie, const lmb_prop *prop, double seconds);

/* A box that holds the prop, or nearly, between two times. */
lmb_box lmb_prop_bounds(const lmb_movie *movie, const lmb_prop *prop, double from, double to);

/* For a whole role, the point at that share of its height. */
lmb_vec3 lmb_target_point(const lmb_movie *movie, lmb_target target, float height_share,
                          double seconds);

/* A prop that never leaves the role that it is in stands for that role. */
lmb_target lmb_carrier_or_self(const lmb_movie *movie, lmb_target target);

#endif

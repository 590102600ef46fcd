/* The ground: level, then up some stairs, along a landing, and down a slope. */
#ifndef GAME_WORLD_H
#define GAME_WORLD_H

#include <limber/feet.h>

/* Its outline seen from the side, as z and y, from back to front. It is the same for every x. */
#define WORLD_POINTS 15
extern const float world_outline[WORLD_POINTS][2];

lmb_ray_hit world_ground_at(lmb_vec3 point);

/* An lmb_ray_fn. A real game would ask its physics engine. */
bool world_cast_down(void *context, lmb_vec3 from, float length, lmb_ray_hit *hit);

#endif

/* Feet on any ground: locked while they are planted, fitted to slopes and stairs, with the body
 * lowered to reach them.
 *
 * It takes the feet, and when they are planted, from limber/body.h. Nothing allocates. */
#ifndef LIMBER_FEET_H
#define LIMBER_FEET_H

#include "limber/player.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_ray_hit {
    lmb_vec3 point, normal; /* in the world */
} lmb_ray_hit;

/* Casts a ray straight down, from a point in your world. If it meets the ground within `length`,
 * fill in `hit` and return true. */
typedef bool lmb_ray_fn(void *context, lmb_vec3 from, float length, lmb_ray_hit *hit);

typedef struct lmb_feet_desc {
    lmb_movement place; /* where the model stands in the world, its height included */
    lmb_ray_fn *ray;    /* the default is level ground at that height */
    void *context;      /* passed to `ray` */
} lmb_feet_desc;

#define LMB_MAX_PLACED_FEET 8

/* What one character's feet remember: plain bytes, to copy for a roll-back. Start it as zeros, and
 * clear it again when the character is teleported. */
typedef struct lmb_feet_state {
    float opaque[192];
} lmb_feet_state;

/* Puts the feet of the player's pose on the ground. `seconds` is the time since the last call. Call
 * it once after each lmb_player_evaluate(), and before lmb_player_refresh(). Fade the weight to 0
 * while the character is in the air.
 *
 * Returns false if the model has no feet or more than LMB_MAX_PLACED_FEET, or if a number is not
 * finite. */
LMB_API bool lmb_player_place_feet(lmb_player *player, const lmb_feet_desc *desc,
                                   lmb_feet_state *state, float seconds, float weight);

/* How firmly a foot is planted, from 0 to 1: the weight of the clips that have it planted. */
LMB_API float lmb_player_foot_contact(const lmb_player *player, int foot);

#ifdef __cplusplus
}
#endif
#endif

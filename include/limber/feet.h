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

/* Your own ray, straight down from a point of the world. Returns whether it met the ground. */
typedef bool lmb_ray_fn(void *context, lmb_vec3 from, float length, lmb_ray_hit *hit);

typedef struct lmb_feet_desc {
    lmb_movement place; /* of the model in the world, with its height */
    lmb_ray_fn *ray;    /* the default is level ground at that height */
    void *context;
} lmb_feet_desc;

#define LMB_MAX_PLACED_FEET 8

/* What one character's feet remember: plain bytes, to copy for a roll-back. Start it as zeros, and
 * clear it again when the character is teleported. */
typedef struct lmb_feet_state {
    float memory[4 + 20 * LMB_MAX_PLACED_FEET];
} lmb_feet_state;

/* Changes the player's pose, `seconds` after the last call. Call it once after each evaluation, and
 * before lmb_player_refresh(). Fade the weight to 0 while the character is in the air. False if the
 * model has no feet or more than LMB_MAX_PLACED_FEET, or if a number is not finite. */
LMB_API bool lmb_player_place_feet(lmb_player *player, const lmb_feet_desc *desc,
                                   lmb_feet_state *state, float seconds, float weight);

/* How much of what a player plays has that foot planted, from 0 to 1. */
LMB_API float lmb_player_foot_contact(const lmb_player *player, int foot);

#ifdef __cplusplus
}
#endif
#endif

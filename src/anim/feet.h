/* Foot placement for any clock: a player's, or a movie's. */
#ifndef LMB_ANIM_FEET_H
#define LMB_ANIM_FEET_H

#include "limber/feet.h"

/* lmb_player_place_feet() on a pose of the model. `contacts` says for each of its feet how much of
 * what plays has that foot planted, from 0 to 1. */
bool lmb_place_feet(const lmb_model *model, lmb_pose *pose, const float *contacts,
                    const lmb_feet_desc *desc, lmb_feet_state *state, float seconds, float weight);

#endif

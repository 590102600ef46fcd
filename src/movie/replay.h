/* A role's finished pose.
 *
 * Planted feet and springs remember what came before, and a frame may depend on its time alone. So
 * they are replayed, in fixed steps from a fixed start. What is kept between calls only saves
 * steps, and never changes the result. */
#ifndef LMB_MOVIE_REPLAY_H
#define LMB_MOVIE_REPLAY_H

#include "movie/role_state.h"

/* Makes room for the roles that need it, once their actions and springs are known. */
bool lmb_prepare_replays(lmb_movie *movie, const lmb_reading *reading);

/* For after a change to what is replayed. */
void lmb_forget_replays(const lmb_movie *movie);

/* Sets the role's pose. */
lmb_role_state lmb_pose_role(const lmb_movie *movie, const lmb_role *role, double seconds);

/* Poses the role, and gives lmb_socket() of one joint. */
lmb_matrix lmb_exact_socket(const lmb_movie *movie, int role, int joint, double seconds);

#endif

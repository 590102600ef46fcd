/* A symmetric pose for a humanoid whose file has none, as a clip with no skin often does not. */
#ifndef LMB_SOURCE_EDIT_T_POSE_H
#define LMB_SOURCE_EDIT_T_POSE_H

#include "source/body/body.h"

/* model_from_joint in the body's standard pose, with the two sides made each other's image. NULL on
 * failure. */
lmb_matrix *lmb_make_t_pose(const lmb_body *body, const int *partners, lmb_arena *arena);

#endif

/* A body of other proportions that only copies rotations sinks and floats. So each clip is played
 * through once, to find how far to lift the body at each time. */
#ifndef LMB_ANIM_RETARGET_GROUND_H
#define LMB_ANIM_RETARGET_GROUND_H

#include "anim/retarget_hull.h"
#include "anim/retarget_program.h"

typedef struct lmb_ground_pair {
    const lmb_model *body, *library;
    lmb_row *body_pose, *library_pose;
    lmb_matrix *body_matrices, *library_matrices;
    lmb_hull body_hull, library_hull;
} lmb_ground_pair;

bool lmb_make_ground_pair(lmb_ground_pair *pair, const lmb_model *body, const lmb_model *library,
                          lmb_arena *scratch);

/* How many intervals the lifts of a clip of the library have. */
int lmb_count_lift_intervals(const lmb_clip *original);

/* Gives a clip its lifts, in `arena`, and finds the box that then holds the body. The results are
 * the same on every processor. */
bool lmb_ground_retargeted(const lmb_ground_pair *pair, lmb_retargeted *clip, lmb_arena *arena,
                           lmb_box *bounds);

#endif

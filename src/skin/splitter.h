/* Splits skinning matrices into dual quaternions whose signs agree down the skeleton.
 *
 * q and -q are one rotation, but a blend goes one way round towards q and the other way towards -q.
 * Left to take its own shorter way, a finger that rotates 181 degrees would part from a hand that
 * rotates 179. So each joint takes the sign that puts its rotation from its parent nearest its
 * usual one. */
#ifndef LMB_SKIN_SPLITTER_H
#define LMB_SKIN_SPLITTER_H

#include "limber/skin.h"
#include "skin/poser.h"

/* Its nodes are the joints, and then the binds as children of their joints. */
typedef struct lmb_splitter {
    const lmb_poser *poser;
    int joint_count, bind_count;
    lmb_dual_quat *nodes;
    lmb_quat *usual_rotations; /* from the parent; not of unit length */
} lmb_splitter;

/* Looks through the model's clips for the usual rotations, which changes the poser's pose. */
bool lmb_splitter_init(lmb_splitter *splitter, const lmb_poser *poser, lmb_arena *arena);

/* One for each bind, from the poser's matrices as they stand. They hold until the next call. */
const lmb_dual_quat *lmb_splitter_split(const lmb_splitter *splitter);

#endif

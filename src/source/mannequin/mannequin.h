/* The built-in figure: 1.8 m tall, facing +Z, in a T-pose, with Mixamo's joint names. */
#ifndef LMB_SOURCE_MANNEQUIN_MANNEQUIN_H
#define LMB_SOURCE_MANNEQUIN_MANNEQUIN_H

#include "source/source.h"

/* How fast the ground passes under the clips that stay on the spot, in metres per second. */
#define LMB_MANNEQUIN_WALK_SPEED 1.25F
#define LMB_MANNEQUIN_RUN_SPEED 3.3F

/* Fills an empty source with the figure and its looping clips: idle, walk, run and wave. Walk and
 * run both start as the left heel lands. At rest every joint has the model's own axes. The result
 * needs no repair. Fails only for lack of memory. */
bool lmb_make_mannequin(lmb_source *source);

#endif

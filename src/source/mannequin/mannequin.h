/* The built-in figure: 1.8 m tall, facing +Z, in a T-pose, with Mixamo's joint names. */
#ifndef LMB_SOURCE_MANNEQUIN_MANNEQUIN_H
#define LMB_SOURCE_MANNEQUIN_MANNEQUIN_H

#include "source/mannequin/speeds.h"
#include "source/source.h"

/* Fills an empty source with the figure and its first four clips. At rest every joint has the
 * model's own axes. The result needs no repair. Fails only for lack of memory. */
bool lmb_make_mannequin(lmb_source *source);

#endif

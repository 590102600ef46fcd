#ifndef LMB_SOURCE_EDIT_DROP_JOINTS_H
#define LMB_SOURCE_EDIT_DROP_JOINTS_H

#include "source/source.h"

/* Drops the marked joints and all below them, with their tracks and springs. What they moved stays
 * as it rests, and follows the joint that they hung from. It refuses, and changes nothing, if that
 * leaves no joint, or skin with none to follow. `is_dropped` is changed. */
bool lmb_drop_joints(lmb_source *source, bool *is_dropped, lmb_arena *scratch);

#endif

#ifndef LMB_SOURCE_EDIT_ROTATE_H
#define LMB_SOURCE_EDIT_ROTATE_H

#include "source/source.h"

/* Rotates the whole character about the origin, with its clips, by rotating each root. */
bool lmb_rotate_roots(lmb_source *source, lmb_quat rotation);

#endif

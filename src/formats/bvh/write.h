#ifndef LMB_FORMATS_BVH_WRITE_H
#define LMB_FORMATS_BVH_WRITE_H

#include "source/source.h"

/* Writes the skeleton and one clip: the first from a clip file, or else the first. */
bool lmb_write_bvh(const lmb_source *source, const char *path);

#endif

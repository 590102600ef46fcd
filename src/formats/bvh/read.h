/* Biovision's motion capture files: a skeleton, and a row of numbers for each frame. */
#ifndef LMB_FORMATS_BVH_READ_H
#define LMB_FORMATS_BVH_READ_H

#include "formats/reader.h"

/* An End Site has no name, so its joint takes its parent's, after this. Joint maps rely on it. */
#define LMB_BVH_END_SITE_PREFIX "EndSite_"

bool lmb_read_bvh(lmb_reader *reader);

#endif

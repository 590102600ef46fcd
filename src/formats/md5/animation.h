/* The .md5anim file. */
#ifndef LMB_FORMATS_MD5_ANIMATION_H
#define LMB_FORMATS_MD5_ANIMATION_H

#include "formats/md5/parts.h"

/* Adds a clip to the source's joints, or makes the joints too if it has none. It starts after the
 * file's version and command line. */
bool lmb_md5_read_animation(lmb_reader *reader, lmb_scanner *scan);

#endif

/* Doom 3's .md5mesh and .md5anim. */
#ifndef LMB_FORMATS_MD5_MD5_H
#define LMB_FORMATS_MD5_MD5_H

#include "formats/reader.h"

/* Reads either kind of file. A mesh also opens the .md5anim of the same stem. */
bool lmb_read_md5(lmb_reader *reader);

#endif

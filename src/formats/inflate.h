/* zlib, with its memory from an arena. */
#ifndef LMB_FORMATS_INFLATE_H
#define LMB_FORMATS_INFLATE_H

#include "base/arena.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    LMB_BEST_DEFLATE_RATIO = 1032 /* so a size that claims more is false */
};

/* A stream to give to inflateInit(). It needs no inflateEnd(). */
z_stream lmb_zlib_stream(lmb_arena *arena);

#endif

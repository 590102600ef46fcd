/* A source as one run of bytes, to pass from one process to another of the same program. It is no
 * file format: numbers lie as they do in memory. It has what Assimp's reader makes: no mappings,
 * roles, origins or properties, and fixtures only on joints. */
#ifndef LMB_SOURCE_FLAT_H
#define LMB_SOURCE_FLAT_H

#include "base/buffer.h"
#include "source/source.h"

/* `out` starts empty, and the source stays as it is. Fails only for lack of memory. */
bool lmb_source_flatten(lmb_source *source, lmb_buffer *out);

/* Fills an empty source, which then points into `bytes`; those are aligned for any type. Whatever
 * they hold, the result is an error or a source that is safe to give to lmb_source_repair(). */
bool lmb_source_unflatten(lmb_source *source, lmb_bytes bytes);

#endif

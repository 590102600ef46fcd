/* The list of chunks: where in a file each section lies. */
#ifndef LMB_MODEL_CHUNKS_H
#define LMB_MODEL_CHUNKS_H

#include "base/error.h"
#include "model/layout.h"

#define LMB_FAIL_DAMAGED(error, name, format, ...)                                                 \
    lmb_fail(error, LMB_ERROR_DAMAGED, "%s: is damaged: " format, name, __VA_ARGS__)

/* Points `sections` into a file of any version, whose preamble has been checked, and makes sure
 * that they lie within it. What they hold is left to lmb_check_sections(). */
bool lmb_find_sections(const uint8_t *bytes, size_t size, lmb_sections *sections, const char *name,
                       lmb_error *error);

/* Whether this limber has a section for the chunk. */
bool lmb_chunk_is_known(const lmb_chunk_record *chunk);

/* The chunk with that tag in a sound file of the current version, or NULL. */
const lmb_chunk_record *lmb_find_chunk(const uint8_t *bytes, const char *tag);

#endif

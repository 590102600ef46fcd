/* Which reader or writer serves a file. */
#ifndef LMB_FORMATS_FORMATS_H
#define LMB_FORMATS_FORMATS_H

#include "formats/reader.h"

/* Reads `bytes` into an empty source, by their content or else by the extension of the source's
 * path, and repairs the result. Bytes that are a block of the source's own arena may be freed. */
bool lmb_read_source(lmb_source *source, lmb_bytes bytes, const lmb_import_desc *desc,
                     bool clips_only);

/* Writes a repaired source, whose textures are decoded, as a file. */
typedef bool lmb_write_fn(const lmb_source *source, const char *path);

/* The writer for a path's extension, or NULL. */
lmb_write_fn *lmb_find_writer(const char *path);

#endif

/* From a character's files to one source. */
#ifndef LMB_IMPORT_GATHER_H
#define LMB_IMPORT_GATHER_H

#include "formats/reader.h"

/* Whether a path stands for the built-in figure, and not for a file. */
bool lmb_is_built_in(const char *path);

/* An empty source that allocates and warns as `desc` says. */
lmb_source lmb_source_for_import(const char *path, const lmb_import_desc *desc, lmb_error *error);

/* Fills such a source from `bytes`, or from its path if those are NULL, adds the clips of the clip
 * files, and decodes the textures. The result is repaired. */
bool lmb_import_source(lmb_source *source, const lmb_bytes *bytes, const lmb_import_desc *desc);

#endif

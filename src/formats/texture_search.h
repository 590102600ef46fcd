#ifndef LMB_FORMATS_TEXTURE_SEARCH_H
#define LMB_FORMATS_TEXTURE_SEARCH_H

#include "formats/reader.h"

/* Looks for the image that a model names, and fills in `texture->file`. The name may be a path on
 * the artist's machine, so ever shorter tails of it are tried from the model's folder, then the
 * usual texture folders, then other image extensions. One that is not found gets a warning and
 * stays empty. Fails only for lack of memory. */
bool lmb_find_texture_file(const lmb_reader *reader, const char *written_path,
                           lmb_source_texture *texture);

/* The same with no warning, for trying a name that is only a guess. */
lmb_lookup lmb_look_for_texture(const lmb_reader *reader, const char *written_path,
                                lmb_bytes *bytes);

#endif

#ifndef LMB_FORMATS_LIMBER_LIMBER_H
#define LMB_FORMATS_LIMBER_LIMBER_H

#include "formats/reader.h"

/* Turns a cooked model back into a source, to add clips to it or to write it in another format. */
bool lmb_read_limber(lmb_reader *reader);

/* The materials and textures alone. The pixels stay in `bytes`: the model's own or a copy of them,
 * which must outlive the source. */
bool lmb_uncook_materials(lmb_source *source, const lmb_model *model, const uint8_t *bytes);

/* For whoever makes a new file of a model. */
void lmb_warn_of_unknown_chunks(const lmb_source *source, const lmb_model *model);

#endif

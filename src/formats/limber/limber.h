#ifndef LMB_FORMATS_LIMBER_LIMBER_H
#define LMB_FORMATS_LIMBER_LIMBER_H

#include "formats/reader.h"

/* Turns a cooked model back into a source, to add clips to it or to write it in another format. */
bool lmb_read_limber(lmb_reader *reader);

/* Its two halves. */
bool lmb_uncook_meshes(lmb_source *source, const lmb_model *model, lmb_arena *scratch);
bool lmb_uncook_clips(lmb_source *source, const lmb_model *model, lmb_arena *scratch);

/* A copy of a model's name that lives as long as the source, and is sure to be UTF-8. */
char *lmb_uncook_name(lmb_source *source, const char *name);

#endif

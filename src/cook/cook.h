#ifndef LMB_COOK_COOK_H
#define LMB_COOK_COOK_H

#include "source/source.h"

/* Turns a repaired source, with its textures decoded, into a model from the source's allocator.
 * `tolerance` is in metres, or 0 for the default. The same source gives the same bytes. Returns
 * NULL with the source's error set on failure. */
lmb_model *lmb_cook(const lmb_source *source, float tolerance);

/* A copy of a model with the materials and textures of a source, which has as many materials. */
lmb_model *lmb_recook_materials(const lmb_model *model, const lmb_source *source);

/* A copy of a model with the body of a source, which has the same joints. */
lmb_model *lmb_recook_body(const lmb_model *model, const lmb_source *source);

#endif

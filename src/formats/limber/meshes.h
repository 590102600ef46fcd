/* Blocks and patches back to vertices, weights and shapes. */
#ifndef LMB_FORMATS_LIMBER_MESHES_H
#define LMB_FORMATS_LIMBER_MESHES_H

#include "source/source.h"

/* The source must have the model's joints already. */
bool lmb_uncook_meshes(lmb_source *source, const lmb_model *model, lmb_arena *scratch);

#endif

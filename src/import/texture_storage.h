/* Cooking, with the textures held as the user asked. */
#ifndef LMB_IMPORT_TEXTURE_STORAGE_H
#define LMB_IMPORT_TEXTURE_STORAGE_H

#include "limber/source.h"
#include "source/source.h"

/* lmb_cook(), with only the textures that some triangle is drawn with. The source, whose textures
 * have been decoded or measured, stays as it is. */
lmb_model *lmb_cook_with_textures(const lmb_source *source, float tolerance,
                                  lmb_texture_storage storage);

/* Whether a model that is cooked already holds its textures so. */
bool lmb_has_texture_storage(const lmb_model *model, lmb_texture_storage storage);

/* A copy of a model with its textures held anew, and its vertices and clips bit for bit. It
 * allocates and reports as `like` does. */
lmb_model *lmb_change_texture_storage(const lmb_model *model, lmb_texture_storage storage,
                                      const lmb_source *like);

/* Tells of the other ways, if pixels are most of a model that is being written. */
void lmb_note_large_textures(const lmb_source *source, const lmb_model *model);

#endif

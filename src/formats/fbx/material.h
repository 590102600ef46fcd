#ifndef LMB_FORMATS_FBX_MATERIAL_H
#define LMB_FORMATS_FBX_MATERIAL_H

#include "formats/fbx/texture.h"

/* Adds a material to the source, unless it is there, and sets its `index`. */
bool lmb_fbx_use_material(fbx_scene *scene, fbx_object *material);

/* The texture that gives a material its colour, or NULL. */
fbx_object *lmb_fbx_color_texture(const fbx_scene *scene, const fbx_object *material);

/* Makes a texture that names an image a material's colour. */
bool lmb_fbx_paint_material(fbx_scene *scene, fbx_object *texture, lmb_source_material *material);

#endif

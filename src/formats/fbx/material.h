#ifndef LMB_FORMATS_FBX_MATERIAL_H
#define LMB_FORMATS_FBX_MATERIAL_H

#include "formats/fbx/scene.h"

/* Adds a material to the source, unless it is there, and sets its `index`. */
bool lmb_fbx_use_material(fbx_scene *scene, fbx_object *material);

/* The texture that gives a material its colour, or NULL. */
fbx_object *lmb_fbx_color_texture(const fbx_scene *scene, const fbx_object *material);

/* The image that a texture names, as the file has it, or an empty text. */
lmb_text lmb_fbx_texture_path(const fbx_scene *scene, const fbx_object *texture);

/* The texture that names an image: this one, or the first inside its layers or its shader nodes.
 * Or NULL. */
fbx_object *lmb_fbx_image_texture(const fbx_scene *scene, fbx_object *texture);

/* Adds such a texture to the source, with its image, unless it is there, and sets its `index`. */
bool lmb_fbx_use_texture(fbx_scene *scene, fbx_object *texture);

/* Makes such a texture a material's colour. */
bool lmb_fbx_paint_material(fbx_scene *scene, fbx_object *texture, lmb_source_material *material);

#endif

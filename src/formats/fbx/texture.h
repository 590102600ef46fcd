/* A texture names an image file, whose content a Video object may hold. */
#ifndef LMB_FORMATS_FBX_TEXTURE_H
#define LMB_FORMATS_FBX_TEXTURE_H

#include "formats/fbx/scene.h"

/* The image that a texture names, as the file has it, or an empty text. */
lmb_text lmb_fbx_texture_path(const fbx_scene *scene, const fbx_object *texture);

/* The texture that names an image: this one, or the first inside its layers or its shader nodes.
 * Or NULL. */
fbx_object *lmb_fbx_image_texture(const fbx_scene *scene, fbx_object *texture);

/* Adds such a texture to the source, with its image, unless it is there, and sets its `index`. */
bool lmb_fbx_use_texture(fbx_scene *scene, fbx_object *texture);

#endif

#ifndef LMB_FORMATS_GLTF_WRITE_IMAGES_H
#define LMB_FORMATS_GLTF_WRITE_IMAGES_H

#include "formats/gltf/write/output.h"

/* Adds an image and a texture that shows it. `index` is that of the texture, or -1 if the source's
 * is missing, which reading has warned of. */
bool lmb_glb_write_texture(glb_output *output, const lmb_source_texture *texture, int *index);

/* Moves the original's images from their files and data URIs into the .glb. */
bool lmb_glb_embed_images(glb_output *output);

#endif

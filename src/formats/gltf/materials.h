#ifndef LMB_FORMATS_GLTF_MATERIALS_H
#define LMB_FORMATS_GLTF_MATERIALS_H

#include "formats/gltf/document.h"

/* Adds each material at its own index, and the textures that they use. */
bool lmb_gltf_read_materials(gltf_document *gltf);

/* Loads an image if no material has, with no warning for one that is missing. */
bool lmb_gltf_load_spare_image(gltf_document *gltf, int index);

#endif

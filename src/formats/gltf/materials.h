#ifndef LMB_FORMATS_GLTF_MATERIALS_H
#define LMB_FORMATS_GLTF_MATERIALS_H

#include "formats/gltf/document.h"

/* Adds each material at its own index, and the textures that they use. */
bool lmb_gltf_read_materials(gltf_document *gltf);

#endif

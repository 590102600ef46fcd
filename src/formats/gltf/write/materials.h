#ifndef LMB_FORMATS_GLTF_WRITE_MATERIALS_H
#define LMB_FORMATS_GLTF_WRITE_MATERIALS_H

#include "formats/gltf/write/output.h"

/* Adds the materials that the original lacks, with their textures. Gives the file's index for each
 * of the source's materials that a mesh with no origin may use, or NULL. */
const int *lmb_glb_write_materials(glb_output *output);

#endif

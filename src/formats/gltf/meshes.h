/* Joins the primitives of a glTF mesh into one source mesh. */
#ifndef LMB_FORMATS_GLTF_MESHES_H
#define LMB_FORMATS_GLTF_MESHES_H

#include "formats/gltf/document.h"

bool lmb_gltf_read_mesh(gltf_document *gltf, lmb_json json, gltf_mesh *mesh);

#endif

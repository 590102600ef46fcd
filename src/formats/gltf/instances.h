/* A node shows a mesh, with a skin and morph weights of the node's own. */
#ifndef LMB_FORMATS_GLTF_INSTANCES_H
#define LMB_FORMATS_GLTF_INSTANCES_H

#include "formats/gltf/document.h"

/* Adds a mesh, with its skin and morphs, for each node that shows one. */
bool lmb_gltf_read_instances(gltf_document *gltf);

#endif

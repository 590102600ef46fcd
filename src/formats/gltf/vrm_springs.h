/* The spring bones of VRM 0 and VRM 1. */
#ifndef LMB_FORMATS_GLTF_VRM_SPRINGS_H
#define LMB_FORMATS_GLTF_VRM_SPRINGS_H

#include "formats/gltf/document.h"

/* After the nodes. A fault in the springs is a warning, since the file is still sound as glTF. */
bool lmb_gltf_read_vrm_springs(const gltf_document *gltf);

#endif

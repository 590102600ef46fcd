#ifndef LMB_FORMATS_GLTF_WRITE_CLIPS_H
#define LMB_FORMATS_GLTF_WRITE_CLIPS_H

#include "formats/gltf/write/output.h"

/* Replaces the list of animations. Nodes, meshes and materials must have their last indices. */
bool lmb_glb_write_clips(glb_output *output);

#endif

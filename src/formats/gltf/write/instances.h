/* The meshes of the original, as edits have left them. */
#ifndef LMB_FORMATS_GLTF_WRITE_INSTANCES_H
#define LMB_FORMATS_GLTF_WRITE_INSTANCES_H

#include "formats/gltf/write/output.h"

/* Takes each mesh that was dropped off its node, and gives the others their new weights. */
bool lmb_glb_update_instances(glb_output *output);

#endif

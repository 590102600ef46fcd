#ifndef LMB_FORMATS_GLTF_WRITE_PACK_H
#define LMB_FORMATS_GLTF_WRITE_PACK_H

#include "formats/gltf/write/output.h"

/* The last step: lays the views end to end in one buffer, and writes the container. */
bool lmb_glb_pack(glb_output *output, lmb_buffer *file);

#endif

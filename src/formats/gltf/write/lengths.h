#ifndef LMB_FORMATS_GLTF_WRITE_LENGTHS_H
#define LMB_FORMATS_GLTF_WRITE_LENGTHS_H

#include "formats/gltf/write/output.h"

/* Multiplies the original's lengths by the source's `scaled_by`, but for those of nodes and clips.
 */
bool lmb_glb_scale_lengths(glb_output *output);

#endif

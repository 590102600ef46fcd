#ifndef LMB_FORMATS_GLTF_WRITE_EXTENSIONS_H
#define LMB_FORMATS_GLTF_WRITE_EXTENSIONS_H

#include "formats/gltf/write/output.h"

/* When every list is final: removes, with a warning, each unknown extension that may hold an index
 * which has changed its meaning, and stops listing those that nothing has any more. */
bool lmb_glb_settle_extensions(glb_output *output);

#endif

#ifndef LMB_FORMATS_GLTF_LOSSES_H
#define LMB_FORMATS_GLTF_LOSSES_H

#include "source/source.h"

/* Names what only a .glb would keep of a source, such as cameras and extensions, when it is written
 * in another `format`. Fails only for lack of memory. */
bool lmb_warn_of_glb_only(const lmb_source *source, const char *format);

bool lmb_is_from_vrm(const lmb_source *source);

#endif

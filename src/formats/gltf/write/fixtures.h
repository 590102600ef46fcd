/* The cameras, lights and user properties of a source with no original. */
#ifndef LMB_FORMATS_GLTF_WRITE_FIXTURES_H
#define LMB_FORMATS_GLTF_WRITE_FIXTURES_H

#include "formats/gltf/write/output.h"

/* After the scene, since each fixture is a further node. */
bool lmb_glb_write_fixtures(glb_output *output);

#endif

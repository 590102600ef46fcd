/* What a model has besides its place and its mesh, which only a .glb can hold. */
#ifndef LMB_FORMATS_FBX_FIXTURES_H
#define LMB_FORMATS_FBX_FIXTURES_H

#include "formats/fbx/scene.h"

/* Reads cameras, lights and user properties, once the joints and the clips are final. */
bool lmb_fbx_read_fixtures(const fbx_scene *scene);

#endif

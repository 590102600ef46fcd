/* Takes, which become clips. FBX 7 calls them animation stacks. */
#ifndef LMB_FORMATS_FBX_TAKE_H
#define LMB_FORMATS_FBX_TAKE_H

#include "formats/fbx/scene.h"

bool lmb_fbx_read_takes(fbx_scene *scene);

#endif

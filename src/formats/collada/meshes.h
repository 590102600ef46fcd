#ifndef LMB_FORMATS_COLLADA_MESHES_H
#define LMB_FORMATS_COLLADA_MESHES_H

#include "formats/collada/controllers.h"

/* Adds the materials, and a mesh for each list of polygons on each node. `morphs` starts zeroed. */
bool lmb_dae_read_meshes(dae_scene *scene, dae_morphs *morphs);

#endif

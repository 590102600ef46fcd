#ifndef LMB_FORMATS_GLTF_WRITE_MESHES_H
#define LMB_FORMATS_GLTF_WRITE_MESHES_H

#include "formats/gltf/write/output.h"

/* Adds a mesh to the list. `materials` has the file's index of each material that it uses. */
bool lmb_glb_write_mesh(glb_output *output, const lmb_source_mesh *mesh, const int *materials);

/* Fails for a skin that glTF cannot hold, and warns of one that engines will not play as it is. */
bool lmb_glb_check_weights(const lmb_source *source, const lmb_source_mesh *mesh);

/* Puts JOINTS_0, WEIGHTS_0 and any further sets among a primitive's attributes. */
bool lmb_glb_write_weights(glb_output *output, const lmb_source_mesh *mesh, lmb_dom *attributes);

#endif

/* Joins the primitives of a glTF mesh into one source mesh. */
#ifndef LMB_FORMATS_GLTF_MESHES_H
#define LMB_FORMATS_GLTF_MESHES_H

#include "formats/gltf/primitives.h"

/* What the nodes that show a mesh share. It has no binds, its influences count within whichever
 * skin a node gives it, and its shapes' morphs count from 0. */
typedef struct gltf_mesh {
    lmb_source_mesh mesh; /* has no name until it is read */
    int binds_needed;
} gltf_mesh;

bool lmb_gltf_read_mesh(gltf_document *gltf, lmb_json json, gltf_mesh *mesh);

#endif

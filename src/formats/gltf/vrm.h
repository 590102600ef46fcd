/* The humanoid tables of VRM 0, VRM 1 and VRM Animation (.vrma). */
#ifndef LMB_FORMATS_GLTF_VRM_H
#define LMB_FORMATS_GLTF_VRM_H

#include "formats/gltf/document.h"

/* Gives the joints their roles, if the file has such a table, and reads its springs. */
bool lmb_gltf_read_vrm(const gltf_document *gltf);

#endif

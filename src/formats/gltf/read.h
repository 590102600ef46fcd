/* glTF 2.0. docs/formats/gltf.md says what is read. */
#ifndef LMB_FORMATS_GLTF_READ_H
#define LMB_FORMATS_GLTF_READ_H

#include "formats/reader.h"

/* Reads .gltf and .glb, told apart by content. */
bool lmb_read_gltf(lmb_reader *reader);

#endif

/* glTF 2.0. docs/formats/gltf.md says what is read and written. */
#ifndef LMB_FORMATS_GLTF_GLTF_H
#define LMB_FORMATS_GLTF_GLTF_H

#include "formats/gltf/losses.h"
#include "formats/gltf/read.h"
#include "formats/gltf/write/glb.h"

#endif

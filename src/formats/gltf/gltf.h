/* glTF 2.0. docs/formats/gltf.md says what is read and written. */
#ifndef LMB_FORMATS_GLTF_GLTF_H
#define LMB_FORMATS_GLTF_GLTF_H

#include "base/buffer.h"
#include "formats/reader.h"

/* Reads .gltf and .glb, told apart by content. */
bool lmb_read_gltf(lmb_reader *reader);

/* Adds a repaired source to an empty buffer as a .glb file. Reports through the source. */
bool lmb_write_glb(const lmb_source *source, lmb_buffer *file);

#endif

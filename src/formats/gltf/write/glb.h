/* Binary glTF 2.0. docs/formats/gltf.md says what is written. */
#ifndef LMB_FORMATS_GLTF_WRITE_GLB_H
#define LMB_FORMATS_GLTF_WRITE_GLB_H

#include "base/buffer.h"
#include "source/source.h"

/* Both add a repaired source to an empty buffer as a .glb file, and report through the source. The
 * second uses EXT_meshopt_compression. */
bool lmb_write_glb(const lmb_source *source, lmb_buffer *file);
bool lmb_write_compressed_glb(const lmb_source *source, lmb_buffer *file);

#endif

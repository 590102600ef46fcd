/* Buffer views under EXT_meshopt_compression and KHR_meshopt_compression. */
#ifndef LMB_FORMATS_GLTF_MESHOPT_H
#define LMB_FORMATS_GLTF_MESHOPT_H

#include "base/memory.h"

#define GLTF_MESHOPT_MODE_NAMES "ATTRIBUTES", "TRIANGLES", "INDICES"
#define GLTF_MESHOPT_FILTER_NAMES "NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"

enum {
    GLTF_MODE_ATTRIBUTES,
    GLTF_MODE_TRIANGLES,
    GLTF_MODE_INDICES
};

enum {
    GLTF_FILTER_NONE,
    GLTF_FILTER_OCTAHEDRAL,
    GLTF_FILTER_QUATERNION,
    GLTF_FILTER_EXPONENTIAL,
    GLTF_FILTER_COLOR
};

typedef struct gltf_stream {
    int mode, filter, count, stride;
    lmb_bytes bytes;
} gltf_stream;

/* Whether the stride, the count and the filter suit the mode, as decoding needs. */
bool lmb_gltf_stream_is_decodable(const gltf_stream *stream);

/* Writes `count` times `stride` bytes. False if the data is damaged. */
bool lmb_gltf_decode_stream(const gltf_stream *stream, uint8_t *out);

#endif

/* The numbers that glTF gives a meaning, most of them OpenGL's. */
#ifndef LMB_FORMATS_GLTF_CONSTANTS_H
#define LMB_FORMATS_GLTF_CONSTANTS_H

enum {
    GLB_MAGIC = 0x46546C67,
    GLB_JSON_CHUNK = 0x4E4F534A,
    GLB_BINARY_CHUNK = 0x004E4942,
    GLB_HEADER_BYTES = 12,
    GLB_CHUNK_HEADER_BYTES = 8,
};

typedef enum gltf_component {
    GLTF_INT8 = 5120,
    GLTF_UINT8 = 5121,
    GLTF_INT16 = 5122,
    GLTF_UINT16 = 5123,
    GLTF_UINT32 = 5125,
    GLTF_FLOAT = 5126,
} gltf_component;

enum {
    GLTF_TRIANGLES = 4,
    GLTF_TRIANGLE_STRIP = 5,
    GLTF_TRIANGLE_FAN = 6,

    GLTF_NEAREST = 9728,
    GLTF_LINEAR = 9729,
    GLTF_LINEAR_MIPMAP_LINEAR = 9987,

    GLTF_REPEAT = 10497,
    GLTF_CLAMP_TO_EDGE = 33071,
    GLTF_MIRRORED_REPEAT = 33648,

    GLTF_VERTEX_BUFFER = 34962,
    GLTF_INDEX_BUFFER = 34963,
};

/* Limits of ours. Members are looked up one by one and objects are shared, so objects of any size
 * would make for quadratic time. Only a primitive's attributes come near, at two for 4 weights. */
enum {
    GLTF_MOST_WEIGHTS = 480, /* for a vertex that is written */
    GLTF_MOST_MEMBERS = 256,
};

/* 0 for a number that is no component type. */
static inline int gltf_component_bytes(int component) {
    return component == GLTF_INT8 || component == GLTF_UINT8     ? 1
           : component == GLTF_INT16 || component == GLTF_UINT16 ? 2
           : component == GLTF_UINT32 || component == GLTF_FLOAT ? 4
                                                                 : 0;
}

/* The words for lmb_channel, lmb_interpolation and lmb_alpha_mode, in their order. */
#define GLTF_CHANNEL_NAMES "translation", "rotation", "scale", "weights"
#define GLTF_INTERPOLATION_NAMES "LINEAR", "STEP", "CUBICSPLINE"
#define GLTF_ALPHA_MODE_NAMES "OPAQUE", "MASK", "BLEND"

#endif

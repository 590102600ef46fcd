/* The bytes of a model, which are those of a .limber file. docs/formats/limber.md describes them
 * for readers in other languages. Every field is four bytes or less, so no compiler pads them. */
#ifndef LMB_MODEL_LAYOUT_H
#define LMB_MODEL_LAYOUT_H

#include "base/curve.h"
#include "base/row.h"
#include "limber/mesh.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "limber points straight into little-endian files"
#endif

#define LMB_MAGIC "LIMBER\r\032"

enum {
    LMB_FORMAT_VERSION = 1,
    LMB_TAIL_BYTES = 64, /* zeros after the last section, so that vector loads may run over */
};

/* The first 64 bytes. The checksum covers all that follows them. */
typedef struct lmb_preamble {
    char magic[8];
    uint32_t version;
    uint32_t size;
    uint8_t checksum[8];
    uint8_t zeros[40];
} lmb_preamble;

/* ---- Poses ----
 * Joints go in groups of 16, and a group is ten rows. After the groups come the morph weights. */

enum {
    LMB_TRANSLATION_ROW = 0,
    LMB_ROTATION_ROW = 3,
    LMB_SCALE_ROW = 7,
    LMB_GROUP_ROWS = 10,
};

/* ---- Vertices ----
 * They go in blocks of 16, sorted so that a block's vertices share their binds. A block lists the
 * binds that move any of them, with a row of weights for each. */

enum {
    LMB_SURFACE_ROWS = 6,  /* position and normal */
    LMB_TANGENT_ROWS = 4,  /* direction and sign */
    LMB_CHUNK_BLOCKS = 16, /* morphs are looked up chunk by chunk */
    LMB_CHUNK_VERTICES = LMB_CHUNK_BLOCKS * LMB_ROW_LANES,
};

/* What one morph does to one chunk: `delta_rows` rows for each block that it moves. */
typedef struct lmb_patch {
    uint32_t morph;
    uint32_t blocks; /* a bit for each block of the chunk */
    uint32_t first_delta_row;
} lmb_patch;

/* ---- Records. A name is an offset into the strings. ---- */

typedef struct lmb_joint_record {
    uint32_t name, kind;
} lmb_joint_record;

typedef struct lmb_mesh_record {
    uint32_t name, first_vertex, vertex_count, first_part, part_count;
} lmb_mesh_record;

typedef struct lmb_part_record {
    uint32_t material, first_index, index_count;
} lmb_part_record;

typedef struct lmb_material_record {
    uint32_t name;
    lmb_vec4 color;
    lmb_vec3 emission;
    float roughness, metalness, alpha_cutoff;
    uint32_t alpha_mode, double_sided;
    int32_t color_texture, normal_texture, emission_texture;
} lmb_material_record;

typedef struct lmb_texture_record {
    uint32_t name, format, width, height, level_count, wrap_u, wrap_v, pixelated;
    uint32_t offset, size; /* within the pixels */
} lmb_texture_record;

/* model/clip.h describes the data. */
typedef struct lmb_clip_record {
    uint32_t name;
    float seconds, source_frame_rate, max_error;
    lmb_box bounds;
    uint32_t offset, size; /* within the clip data */
    float frame_rate;
    uint32_t frame_count, segment_shift, bundle_count, keyed_count;
} lmb_clip_record;

/* Each section is an array of one type, and starts on a multiple of 64 bytes. */
#define LMB_SECTIONS(X)                                                                            \
    X(char, strings)                                                                               \
    X(lmb_joint_record, joints)                                                                    \
    X(int32_t, parents)                                                                            \
    X(lmb_box, joint_boxes) /* in joint space, around the vertices that each joint moves */        \
    X(lmb_row, rest)                                                                               \
    X(uint32_t, morph_names)                                                                       \
    X(uint32_t, bind_joints)                                                                       \
    X(lmb_matrix, inverse_binds)                                                                   \
    X(lmb_mesh_record, meshes)                                                                     \
    X(lmb_part_record, parts)                                                                      \
    X(uint32_t, indices)                                                                           \
    X(lmb_vec2, uvs)                                                                               \
    X(lmb_vec4, colors)                                                                            \
    X(lmb_row, surfaces)                                                                           \
    X(lmb_row, tangents)                                                                           \
    X(lmb_row, dual_quaternion_shares)                                                             \
    X(uint32_t, block_starts) /* block b has block_binds [starts[b], starts[b + 1]) */             \
    X(uint32_t, block_binds)                                                                       \
    X(lmb_row, weights)       /* one for each of block_binds */                                    \
    X(uint32_t, chunk_starts) /* likewise, into the patches */                                     \
    X(lmb_patch, patches)                                                                          \
    X(lmb_row, deltas)                                                                             \
    X(lmb_material_record, materials)                                                              \
    X(lmb_texture_record, textures)                                                                \
    X(lmb_clip_record, clips)                                                                      \
    X(uint8_t, clip_data)                                                                          \
    X(uint8_t, pixels)

/* What is not an array. */
typedef struct lmb_facts {
    uint32_t vertex_count;
    uint32_t delta_rows;   /* 3 with positions alone, 6 with normals, 9 with tangents */
    uint32_t is_unitless;  /* the source's format stated no unit */
    float metres_per_unit; /* 1, or else what makes the figure 1.8 m tall */
    lmb_box bounds;
} lmb_facts;

typedef struct lmb_extent {
    uint32_t offset; /* in bytes, from the start of the file */
    uint32_t count;  /* of items */
} lmb_extent;

typedef struct lmb_header {
    lmb_preamble preamble;
    lmb_facts facts;
#define LMB_EXTENT(type, name) lmb_extent name;
    LMB_SECTIONS(LMB_EXTENT)
#undef LMB_EXTENT
} lmb_header;

/* The sections as pointers and counts: `sections.joints` and `sections.counts.joints`. */
typedef struct lmb_sections {
#define LMB_POINTER(type, name) const type *name;
    LMB_SECTIONS(LMB_POINTER)
#undef LMB_POINTER
    struct {
#define LMB_COUNT(type, name) int name;
        LMB_SECTIONS(LMB_COUNT)
#undef LMB_COUNT
    } counts;
} lmb_sections;

#endif

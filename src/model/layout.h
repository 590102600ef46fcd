/* The bytes of a model, which are those of a .limber file. docs/formats/limber.md describes them
 * for readers in other languages. Every field is four bytes or less, so no compiler pads them. */
#ifndef LMB_MODEL_LAYOUT_H
#define LMB_MODEL_LAYOUT_H

#include "base/curve.h"
#include "base/row.h"
#include "limber/events.h"
#include "limber/mesh.h"
#include "model/body_layout.h"
#include "model/mirror_layout.h"
#include "model/spring_layout.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "limber points straight into little-endian files"
#endif

#define LMB_MAGIC "LIMBER\r\032"

enum {
    LMB_FORMAT_VERSION = 2,
    LMB_TAIL_BYTES = 64, /* zeros after the last chunk, so that vector loads may run over */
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
    LMB_SURFACE_ROWS = 6, /* position and normal */
    LMB_TANGENT_ROWS = 4, /* direction and sign */
    LMB_TILE_BLOCKS = 16, /* morphs are looked up tile by tile */
    LMB_TILE_VERTICES = LMB_TILE_BLOCKS * LMB_ROW_LANES,
};

/* What one morph does to one tile: `delta_rows` rows for each block that it moves. */
typedef struct lmb_patch {
    uint32_t morph;
    uint32_t blocks; /* a bit for each block of the tile */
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

/* The rest of glTF's metal-roughness model, for the material with the same index. */
typedef struct lmb_pbr_record {
    int32_t metal_rough_texture, occlusion_texture;
    float roughness_factor, metalness_factor, normal_scale, occlusion_strength;
    uint32_t is_unlit;
} lmb_pbr_record;

/* What a material has if the file says no more. */
static inline lmb_pbr_record lmb_plain_pbr(const lmb_material_record *material) {
    return (lmb_pbr_record){.metal_rough_texture = -1,
                            .occlusion_texture = -1,
                            .roughness_factor = material->roughness,
                            .metalness_factor = material->metalness,
                            .normal_scale = 1,
                            .occlusion_strength = 1};
}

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

/* What was marked on a clip. The clips' events follow each other, each clip's in order of time. */
typedef struct lmb_cue_record {
    uint32_t looping; /* an lmb_looping */
    uint32_t event_count;
} lmb_cue_record;

/* ---- Sections ----
 * A section is an array of one type. A file holds each that is not empty as a chunk. */

/* What a reader that does not know a chunk's tag does with the file. */
typedef enum lmb_chunk_mark {
    LMB_REQUIRED, /* refuses it */
    LMB_OPTIONAL, /* opens it without that chunk */
} lmb_chunk_mark;

/* Version 1 had these and no others, in this order. */
#define LMB_VERSION_1_SECTIONS(X)                                                                  \
    X(char, strings, "STRS", LMB_REQUIRED)                                                         \
    X(lmb_joint_record, joints, "JNTS", LMB_REQUIRED)                                              \
    X(int32_t, parents, "PRNT", LMB_REQUIRED)                                                      \
    X(lmb_box, joint_boxes, "JBOX", LMB_REQUIRED) /* around the skin, in joint space */            \
    X(lmb_row, rest, "REST", LMB_REQUIRED)                                                         \
    X(uint32_t, morph_names, "MRPH", LMB_REQUIRED)                                                 \
    X(uint32_t, bind_joints, "BIND", LMB_REQUIRED)                                                 \
    X(lmb_matrix, inverse_binds, "INVB", LMB_REQUIRED)                                             \
    X(lmb_mesh_record, meshes, "MESH", LMB_REQUIRED)                                               \
    X(lmb_part_record, parts, "PART", LMB_REQUIRED)                                                \
    X(uint32_t, indices, "INDX", LMB_REQUIRED)                                                     \
    X(lmb_vec2, uvs, "TXUV", LMB_REQUIRED)                                                         \
    X(lmb_vec4, colors, "COLR", LMB_REQUIRED)                                                      \
    X(lmb_row, surfaces, "SURF", LMB_REQUIRED)                                                     \
    X(lmb_row, tangents, "TANG", LMB_REQUIRED)                                                     \
    X(lmb_row, dual_quaternion_shares, "DUAL", LMB_REQUIRED)                                       \
    X(uint32_t, block_starts, "BLKS", LMB_REQUIRED) /* each block's first of block_binds */        \
    X(uint32_t, block_binds, "BLKB", LMB_REQUIRED)                                                 \
    X(lmb_row, weights, "WGHT", LMB_REQUIRED)       /* one for each of block_binds */              \
    X(uint32_t, patch_starts, "TILE", LMB_REQUIRED) /* each tile's first of the patches */         \
    X(lmb_patch, patches, "PTCH", LMB_REQUIRED)                                                    \
    X(lmb_row, deltas, "DLTA", LMB_REQUIRED)                                                       \
    X(lmb_material_record, materials, "MATL", LMB_REQUIRED)                                        \
    X(lmb_texture_record, textures, "TXTR", LMB_REQUIRED)                                          \
    X(lmb_clip_record, clips, "CLIP", LMB_REQUIRED)                                                \
    X(uint8_t, clip_data, "CDAT", LMB_REQUIRED)                                                    \
    X(uint8_t, pixels, "PIXL", LMB_REQUIRED)

/* A new feature is a new line here, and its rules in model/check.c. A released record never
 * grows: what it lacks goes in another section. */
#define LMB_SECTIONS(X)                                                                            \
    LMB_VERSION_1_SECTIONS(X)                                                                      \
    X(uint16_t, tracked_lanes, "TRAK", LMB_OPTIONAL) /* see lmb_clip */                            \
    X(lmb_body_record, body, "BODY", LMB_OPTIONAL)                                                 \
    X(lmb_quat, joint_frames, "JFRM", LMB_OPTIONAL)                                                \
    X(lmb_foot_record, feet, "FEET", LMB_OPTIONAL)                                                 \
    X(uint32_t, contact_starts, "CTST", LMB_OPTIONAL) /* each clip's first of the contacts */      \
    X(lmb_contact, contacts, "CTCT", LMB_OPTIONAL)                                                 \
    X(uint8_t, graph, "GRPH", LMB_OPTIONAL) /* see model/graph.h */                                \
    X(lmb_pbr_record, pbr, "MPBR", LMB_OPTIONAL)                                                   \
    X(lmb_cue_record, cues, "CUES", LMB_OPTIONAL)                                                  \
    X(lmb_event, events, "EVNT", LMB_OPTIONAL)                                                     \
    X(uint32_t, event_names, "EVNM", LMB_OPTIONAL)                                                 \
    X(lmb_matrix, mirror, "MIRR", LMB_OPTIONAL) /* the reflection, in model space */               \
    X(lmb_mirror_record, mirror_joints, "MIRJ", LMB_OPTIONAL)                                      \
    X(uint32_t, mirror_morphs, "MIRM", LMB_OPTIONAL) /* the partner of each */                     \
    X(uint32_t, mirror_events, "MIRE", LMB_OPTIONAL) /* likewise, of each name */                  \
    X(lmb_spring_record, springs, "SPRG", LMB_OPTIONAL)                                            \
    X(lmb_collider_record, colliders, "SPRC", LMB_OPTIONAL)

/* The sections as pointers and counts: `sections.joints` and `sections.counts.joints`. One that the
 * file lacks has a count of 0. */
typedef struct lmb_sections {
#define LMB_POINTER(type, name, tag, mark) const type *name;
    LMB_SECTIONS(LMB_POINTER)
#undef LMB_POINTER
    struct {
#define LMB_COUNT(type, name, tag, mark) int name;
        LMB_SECTIONS(LMB_COUNT)
#undef LMB_COUNT
    } counts;
} lmb_sections;

/* ---- The header ---- */

/* What is not an array. */
typedef struct lmb_facts {
    uint32_t vertex_count;
    uint32_t delta_rows;   /* 3 with positions alone, 6 with normals, 9 with tangents */
    uint32_t is_unitless;  /* the source's format stated no unit */
    float metres_per_unit; /* 1, or else what makes the figure 1.8 m tall */
    lmb_box bounds;
} lmb_facts;

typedef struct lmb_chunk_record {
    char tag[4];     /* printable ASCII */
    uint32_t mark;   /* an lmb_chunk_mark */
    uint32_t offset; /* from the start of the file: a multiple of 64 */
    uint32_t size;   /* in bytes, without the padding */
} lmb_chunk_record;

typedef struct lmb_header {
    lmb_preamble preamble;
    lmb_facts facts;
    uint32_t chunk_count;
    lmb_chunk_record chunks[];
} lmb_header;

/* Version 1 had a fixed table in place of the list of chunks. */
typedef struct lmb_extent {
    uint32_t offset; /* in bytes, from the start of the file */
    uint32_t count;  /* of items */
} lmb_extent;

typedef struct lmb_version_1_header {
    lmb_preamble preamble;
    lmb_facts facts;
#define LMB_EXTENT(type, name, tag, mark) lmb_extent name;
    LMB_VERSION_1_SECTIONS(LMB_EXTENT)
#undef LMB_EXTENT
} lmb_version_1_header;

#endif

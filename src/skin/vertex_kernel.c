/* Turns skinned rows into the caller's vertices, and brings their directions to unit length. */
#include "base/lanes/maths.h"
#include "skin/kernels.h"

/* Writes `count` floats of each lane to that lane's vertex. */
LANE_INLINE void scatter(lmb_stream stream, size_t vertex, lane3 v, lane w, size_t count) {
    _Alignas(sizeof(lane)) float quads[4 * LANES];
    lane_store_quads(quads, v.x, v.y, v.z, w);
    float *to = stream.first + vertex * stream.stride;
    LANE_UNROLL
    for (int i = 0; i < LANES; i++, to += stream.stride) {
        memcpy(to, quads + lane_quad_offset(i), count * sizeof(float));
    }
}

/* Whether the normal follows the position, as in nearly every vertex format. */
LANE_INLINE bool are_together(const lmb_streams *out) {
    return out->positions.first && out->normals.first == out->positions.first + 3;
}

LANE_INLINE void store_together(lmb_stream stream, size_t vertex, lane3 position, lane3 normal) {
#if defined(LANE_HAS_STORE_SIXES) || defined(LANE_HAS_STORE_PACKED)
    if (stream.stride == 6) {
        const lane values[6] = {position.x, position.y, position.z, normal.x, normal.y, normal.z};
#ifdef LANE_HAS_STORE_SIXES
        lane_store_sixes(stream.first + vertex * 6, values);
#else
        lane_store_packed(stream.first + vertex * 6, values, 6);
#endif
        return;
    }
#endif
    scatter(stream, vertex, position, normal.x, 4);
    _Alignas(sizeof(lane)) float pairs[2 * LANES];
    lane_store_pairs(pairs, normal.y, normal.z);
    float *to = stream.first + vertex * stream.stride + 4;
    LANE_UNROLL
    for (int i = 0; i < LANES; i++, to += stream.stride) {
        memcpy(to, pairs + lane_pair_offset(i), 2 * sizeof(float));
    }
}

/* Whether a vertex is its position, normal and tangent, and nothing else. */
LANE_INLINE bool are_tens(const lmb_streams *out) {
    return are_together(out) && out->tangents.first == out->positions.first + 6 &&
           out->positions.stride == 10;
}

LANE_INLINE void store_tens(const lmb_streams *out, size_t vertex, lane3 position, lane3 normal,
                            lane3 tangent, lane sign) {
#ifdef LANE_HAS_STORE_PACKED
    const lane values[10] = {position.x, position.y, position.z, normal.x,  normal.y,
                             normal.z,   tangent.x,  tangent.y,  tangent.z, sign};
    lane_store_packed(out->positions.first + vertex * 10, values, 10);
#else
    store_together(out->positions, vertex, position, normal);
    scatter(out->tangents, vertex, tangent, sign, 4);
#endif
}

/* The loop is compiled once for each of these. */
typedef enum layout {
    ANY_LAYOUT,
    TOGETHER, /* positions and normals, and no tangents */
    TENS
} layout;

LANE_INLINE lane3 to_unit_length(lane3 v, lane sign) {
    const lane square = lane3_add_dot(lane_splat(LANE_TINY), v, v);
    return lane3_scale(v, lane_flip(lane_quick_rsqrt(square), sign));
}

LANE_INLINE void write_lanes(const lmb_streams *out, size_t vertex, const lmb_skinned_block *block,
                             int at, layout kind, bool normalizes) {
    const lane3 position = lane3_load(block->position, at);
    lane3 normal = lane3_load(block->normal, at);
    const lane handedness = normalizes ? lane_load(block->handedness.lanes + at) : lane_splat(1);
    normal = normalizes ? to_unit_length(normal, handedness) : normal;
    if (kind == TENS || (kind == ANY_LAYOUT && out->tangents.first)) {
        const lane sign = lane_flip(lane_load(block->tangent[3].lanes + at), handedness);
        lane3 tangent = lane3_load(block->tangent, at);
        tangent = normalizes ? to_unit_length(tangent, lane_splat(1)) : tangent;
        if (kind == TENS) {
            store_tens(out, vertex, position, normal, tangent, sign);
            return;
        }
        scatter(out->tangents, vertex, tangent, sign, 4);
    }
    if (kind == TOGETHER || are_together(out)) {
        store_together(out->positions, vertex, position, normal);
        return;
    }
    if (out->positions.first) {
        scatter(out->positions, vertex, position, position.z, 3);
    }
    if (out->normals.first) {
        scatter(out->normals, vertex, normal, normal.z, 3);
    }
}

LANE_INLINE void write_all(lmb_streams out, size_t vertex, const lmb_skinned_block *blocks,
                           int count, layout kind, bool normalizes) {
    for (const lmb_skinned_block *block = blocks; block < blocks + count; block++) {
        for (int at = 0; at < LMB_ROW_LANES; at += LANES, vertex += LANES) {
            write_lanes(&out, vertex, block, at, kind, normalizes);
        }
    }
}

void LMB_KERNEL(lmb_write_vertices)(const lmb_streams *out, size_t first_vertex,
                                    const lmb_skinned_block *blocks, int count, bool normalizes) {
    if (are_tens(out)) {
        write_all(*out, first_vertex, blocks, count, TENS, normalizes);
    } else if (!are_together(out) || out->tangents.first) {
        write_all(*out, first_vertex, blocks, count, ANY_LAYOUT, normalizes);
    } else if (normalizes) {
        write_all(*out, first_vertex, blocks, count, TOGETHER, true);
    } else {
        write_all(*out, first_vertex, blocks, count, TOGETHER, false);
    }
}

/* Skins blocks of 16 vertices, with a vertex in each lane.
 *
 * A block lists the few binds that move any of its vertices, with a row of weights for each. So a
 * bind's matrix is broadcast, never gathered, and any number of influences is exact. First the
 * block's matrices are blended, then they are applied, then the rows are turned into vertices. */
#include "base/lanes/maths.h"
#include "skin/kernels.h"

/* The binds of one block, as a range of block_binds and weights, and the lane to start at. */
typedef struct influences {
    uint32_t first, end;
    int at;
} influences;

LANE_INLINE lane weight_of(const lmb_skin_job *job, influences block, uint32_t i) {
    return lane_load(job->weights[i].lanes + block.at);
}

LANE_INLINE lane_matrix weighted(const lmb_matrix *matrix, lane weight) {
    lane_matrix result;
    LANE_UNROLL
    for (int i = 0; i < 12; i++) {
        result.m[i / 4][i % 4] = lane_mul(weight, lane_splat(matrix->m[i / 4][i % 4]));
    }
    return result;
}

LANE_INLINE void add_weighted(lane_matrix *sum, const lmb_matrix *matrix, lane weight) {
    LANE_UNROLL
    for (int i = 0; i < 12; i++) {
        lane *element = &sum->m[i / 4][i % 4];
        *element = lane_mul_add(*element, weight, lane_splat(matrix->m[i / 4][i % 4]));
    }
}

LANE_INLINE lane_matrix blend_linear(const lmb_skin_job *job, influences block) {
    lane_matrix sum =
        weighted(&job->matrices[job->block_binds[block.first]], weight_of(job, block, block.first));
    for (uint32_t i = block.first + 1; i < block.end; i++) {
        add_weighted(&sum, &job->matrices[job->block_binds[i]], weight_of(job, block, i));
    }
    return sum;
}

/* A block's matrices, broadcast once for all the steps along its rows, and for the next blocks too
 * while they have the same binds. */
enum {
    PALETTE_BINDS = 8
};
typedef struct palette {
    lane_matrix matrices[PALETTE_BINDS];
    uint32_t binds[PALETTE_BINDS]; /* which each place holds, or all ones */
} palette;

/* Returns false where a palette is no help. */
LANE_INLINE bool fill_palette(const lmb_skin_job *job, influences block, palette *kept) {
#ifdef LANE_SPLAT_IS_SLOW
    const bool helps = block.end - block.first <= PALETTE_BINDS;
#else
    const bool helps = false;
#endif
    for (uint32_t i = 0; helps && i < block.end - block.first; i++) {
        const uint32_t bind = job->block_binds[block.first + i];
        if (kept->binds[i] != bind) {
            kept->binds[i] = bind;
            kept->matrices[i] = weighted(&job->matrices[bind], lane_splat(1));
        }
    }
    return helps;
}

LANE_INLINE lane_matrix blend_palette(const lmb_skin_job *job, influences block,
                                      const palette *kept) {
    const lane_matrix *matrix = kept->matrices;
    lane_matrix sum = *matrix;
    if (block.end - block.first == 1) {
        return sum;
    }
    const lane first_weight = weight_of(job, block, block.first);
    LANE_UNROLL
    for (int i = 0; i < 12; i++) {
        sum.m[i / 4][i % 4] = lane_mul(sum.m[i / 4][i % 4], first_weight);
    }
    for (uint32_t bind = block.first + 1; bind < block.end; bind++) {
        const lane weight = weight_of(job, block, bind);
        matrix++;
        LANE_UNROLL
        for (int i = 0; i < 12; i++) {
            sum.m[i / 4][i % 4] =
                lane_mul_add(sum.m[i / 4][i % 4], weight, matrix->m[i / 4][i % 4]);
        }
    }
    return sum;
}

LANE_INLINE const lmb_dual_quat *dual_quat_of(const lmb_skin_job *job, uint32_t i) {
    const uint32_t bind = job->block_binds[i];
    const uint32_t place = bind % LMB_CACHED_BINDS;
    if (job->cache->binds[place] != bind) {
        job->cache->binds[place] = bind;
        lmb_skin_dual_quats(&job->matrices[bind], 1, &job->cache->dual_quats[place]);
    }
    return &job->cache->dual_quats[place];
}

LANE_INLINE lane_quat heaviest_rotation(const lmb_skin_job *job, influences block) {
    lane_quat heaviest = lane_quat_splat(dual_quat_of(job, block.first)->real);
    lane most = weight_of(job, block, block.first);
    for (uint32_t i = block.first + 1; i < block.end; i++) {
        const lane_quat q = lane_quat_splat(dual_quat_of(job, i)->real);
        const lane weight = weight_of(job, block, i);
        heaviest = (lane_quat){lane_if_greater(weight, most, q.x, heaviest.x),
                               lane_if_greater(weight, most, q.y, heaviest.y),
                               lane_if_greater(weight, most, q.z, heaviest.z),
                               lane_if_greater(weight, most, q.w, heaviest.w)};
        most = lane_max(weight, most);
    }
    return heaviest;
}

/* The rigid motion of a dual quaternion of any length, after `stretch`. */
LANE_INLINE lane_matrix from_dual_quat(lane_quat real, lane_quat dual, const lane_matrix *stretch) {
    const lane inverse_length = lane_quat_inverse_length(real);
    const lane_quat q = lane_quat_scale(real, inverse_length);
    const lane_quat half = lane_quat_mul(dual, lane_quat_conjugate(q));
    const lane one = lane_splat(1);
    const lane_matrix rigid = lane_matrix_from_parts(
        lane3_scale(lane_quat_vector(half), lane_add(inverse_length, inverse_length)), q,
        (lane3){one, one, one});
    lane_matrix result = rigid;
    LANE_UNROLL
    for (int i = 0; i < 3; i++) {
        const lane3 column = lane_matrix_direction(
            &rigid, (lane3){stretch->m[0][i], stretch->m[1][i], stretch->m[2][i]});
        result.m[0][i] = column.x;
        result.m[1][i] = column.y;
        result.m[2][i] = column.z;
    }
    return result;
}

/* q and -q are the same rotation, so each is taken on the side of the vertex's heaviest one. */
LANE_INLINE lane_matrix blend_dual_quats(const lmb_skin_job *job, influences block) {
    const lane_quat pivot = heaviest_rotation(job, block);
    lane_quat real = lane_quat_splat((lmb_quat){0, 0, 0, 0});
    lane_quat dual = real;
    lane_matrix stretch = {0};
    for (uint32_t i = block.first; i < block.end; i++) {
        const lmb_dual_quat *bind = dual_quat_of(job, i);
        const lane_quat rotation = lane_quat_splat(bind->real);
        const lane weight = weight_of(job, block, i);
        const lane signed_weight = lane_flip(weight, lane_quat_dot(rotation, pivot));
        real = lane_quat_add_scaled(real, rotation, signed_weight);
        dual = lane_quat_add_scaled(dual, lane_quat_splat(bind->dual), signed_weight);
        add_weighted(&stretch, &bind->stretch, weight);
    }
    return from_dual_quat(real, dual, &stretch);
}

LANE_INLINE lane_matrix blend_by_shares(const lmb_skin_job *job, influences block, lane share) {
    /* With one bind, both methods give its matrix. */
    if (block.end - block.first == 1 || !lane_any_greater(share, lane_splat(0))) {
        return blend_linear(job, block);
    }
    lane_matrix blend = blend_dual_quats(job, block);
    if (lane_any_greater(lane_splat(1), share)) {
        const lane_matrix linear = blend_linear(job, block);
        LANE_UNROLL
        for (int i = 0; i < 12; i++) {
            lane *element = &blend.m[i / 4][i % 4];
            *element = lane_lerp(linear.m[i / 4][i % 4], *element, share);
        }
    }
    return blend;
}

/* Normals need the inverse transpose, which is the cofactors over the determinant. Its size goes
 * when the normal is normalised, so only its sign is wanted. With rows a, b and c, the result is
 * ((b x c).n, (c x a).n, (a x b).n), and two of the three share the product c x n. */
LANE_INLINE lane3 transform_normal(const lane_matrix *matrix, lane3 normal, lane *determinant) {
    const lane3 a = lane_matrix_row(matrix, 0);
    const lane3 b = lane_matrix_row(matrix, 1);
    const lane3 c = lane_matrix_row(matrix, 2);
    const lane3 c_n = lane3_cross(c, normal);
    const lane3 a_b = lane3_cross(a, b);
    const lane3 transformed = {lane3_dot(b, c_n), lane_negate(lane3_dot(a, c_n)),
                               lane3_dot(a_b, normal)};
    *determinant = lane3_dot(a_b, c);
    return lane3_scale(transformed, lane_flip(lane3_inverse_length(transformed), *determinant));
}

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
#ifdef LANE_HAS_STORE_SIXES
    if (stream.stride == 6) {
        const lane values[6] = {position.x, position.y, position.z, normal.x, normal.y, normal.z};
        lane_store_sixes(stream.first + vertex * 6, values);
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

/* The kernel's loop is compiled once for each set of these that it is called with. */
typedef struct variant {
    enum {
        UNSKINNED,
        LINEAR,
        BY_SHARES
    } method;
    bool is_usual; /* positions and normals together, and no tangents */
    bool has_quick_normals;
} variant;

LANE_INLINE void apply(const lmb_skin_job *job, const lane_matrix *matrix, int block, int at,
                       variant kind) {
    const lmb_streams *out = &job->out;
    const size_t vertex = (size_t)block * LMB_ROW_LANES + (size_t)at;
    const lmb_row *surface = job->surfaces + block * LMB_SURFACE_ROWS;
    const lane3 position = lane_matrix_point(matrix, lane3_load(surface, at));
    lane determinant = lane_splat(1);
    const lane3 normal = kind.has_quick_normals
                             ? lane_matrix_direction(matrix, lane3_load(surface + 3, at))
                             : transform_normal(matrix, lane3_load(surface + 3, at), &determinant);
    if (kind.is_usual || are_together(out)) {
        store_together(out->positions, vertex, position, normal);
    } else {
        if (out->positions.first) {
            scatter(out->positions, vertex, position, position.z, 3);
        }
        if (out->normals.first) {
            scatter(out->normals, vertex, normal, normal.z, 3);
        }
    }
    if (!kind.is_usual && out->tangents.first) {
        const lmb_row *rows = job->tangents + block * LMB_TANGENT_ROWS;
        const lane3 tangent = lane_matrix_direction(matrix, lane3_load(rows, at));
        scatter(out->tangents, vertex,
                kind.has_quick_normals ? tangent
                                       : lane3_scale(tangent, lane3_inverse_length(tangent)),
                lane_flip(lane_load(rows[3].lanes + at), determinant), 4);
    }
}

LANE_INLINE lane_matrix blend(const lmb_skin_job *job, int block, influences binds, variant kind) {
    static const lmb_matrix identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    if (kind.method == BY_SHARES) {
        return blend_by_shares(job, binds,
                               job->shares ? lane_load(job->shares[block].lanes + binds.at)
                                           : lane_splat(1));
    }
    return kind.method == LINEAR ? blend_linear(job, binds) : weighted(&identity, lane_splat(1));
}

LANE_INLINE void skin_all(const lmb_skin_job *shared, variant kind) {
    const lmb_skin_job job = *shared; /* which the compiler knows that no store can change */
    palette kept;
    memset(kept.binds, 0xFF, sizeof kept.binds);
    for (int block = 0; block < job.block_count; block++) {
        influences binds = {job.block_starts[block], job.block_starts[block + 1], 0};
        const bool has_palette = kind.method == LINEAR && fill_palette(&job, binds, &kept);
        for (; binds.at < LMB_ROW_LANES; binds.at += LANES) {
            const lane_matrix matrix =
                has_palette ? blend_palette(&job, binds, &kept) : blend(&job, block, binds, kind);
            apply(&job, &matrix, block, binds.at, kind);
        }
    }
}

void LMB_KERNEL(lmb_skin_blocks)(const lmb_skin_job *job) {
    const bool quick = job->has_quick_normals;
    if (!job->matrices) {
        skin_all(job, (variant){UNSKINNED, false, quick});
    } else if (job->cache) {
        skin_all(job, (variant){BY_SHARES, false, quick});
    } else if (!are_together(&job->out) || job->out.tangents.first) {
        skin_all(job, (variant){LINEAR, false, quick});
    } else if (quick) {
        skin_all(job, (variant){LINEAR, true, true});
    } else {
        skin_all(job, (variant){LINEAR, true, false});
    }
}

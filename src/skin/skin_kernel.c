/* Skins blocks of 16 vertices, with a vertex in each lane.
 *
 * A block lists the few binds that move any of its vertices, with a row of weights for each. So a
 * bind's matrix is broadcast, never gathered, and any number of influences is exact. First the
 * block's matrices are blended, then they are applied, then the rows are turned into vertices. */
#include "base/lanes/maths.h"
#include "base/maths.h"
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

/* A stretch this near to an even scale differs from one only by rounding. */
static const float EVEN_WITHIN = 8e-6F;

static void cache_bind(lmb_dual_quat_cache *cache, uint32_t bind, const lmb_matrix *matrix) {
    const uint32_t place = bind % LMB_CACHED_BINDS;
    cache->binds[place] = bind;
    lmb_skin_dual_quats(matrix, 1, &cache->dual_quats[place]);
    const lmb_matrix *stretch = &cache->dual_quats[place].stretch;
    const float scale = (stretch->m[0][0] + stretch->m[1][1] + stretch->m[2][2]) / 3;
    bool is_even = true;
    LANE_UNROLL
    for (int i = 0; i < 9; i++) {
        is_even &= fabsf(stretch->m[i / 3][i % 3] - (i % 4 == 0 ? scale : 0)) < EVEN_WITHIN * scale;
    }
    cache->even_scales[place] = is_even ? scale : 0;
}

LANE_INLINE const lmb_dual_quat *dual_quat_of(const lmb_skin_job *job, uint32_t i) {
    const uint32_t bind = job->block_binds[i];
    const uint32_t place = bind % LMB_CACHED_BINDS;
    if (job->cache->binds[place] != bind) {
        cache_bind(job->cache, bind, &job->matrices[bind]);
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

/* The rigid motion of a dual quaternion of any length, after an even scale. Its translation is 2
 * dual conjugate(real), over the squared length. */
LANE_INLINE lane_matrix rigid_motion(lane_quat real, lane_quat dual, lane scale) {
    const lane inverse_length = lane_quat_inverse_length(real);
    const lane3 half = lane_quat_vector(lane_quat_mul(dual, lane_quat_conjugate(real)));
    return lane_matrix_from_parts(
        lane3_scale(half, lane_mul(inverse_length, lane_add(inverse_length, inverse_length))),
        lane_quat_scale(real, inverse_length), (lane3){scale, scale, scale});
}

/* The same after any stretch. */
LANE_INLINE lane_matrix from_dual_quat(lane_quat real, lane_quat dual, const lane_matrix *stretch) {
    const lane_matrix rigid = rigid_motion(real, dual, lane_splat(1));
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

/* The usual block: its binds scale evenly, and rotate to within 90 degrees of the first. Any two
 * are then on the same side, so one sign for each bind is right for every vertex. */
typedef struct similar_block {
    uint32_t first, count; /* its binds, in block_binds */
    bool is_similar;
    struct {
        lmb_quat real, dual;
        float scale;
    } binds[PALETTE_BINDS];
} similar_block;

LANE_INLINE bool has_same_binds(const lmb_skin_job *job, influences block,
                                const similar_block *kept) {
    bool is_same = block.end - block.first == kept->count;
    for (uint32_t i = 0; is_same && i < kept->count; i++) {
        is_same = job->block_binds[block.first + i] == job->block_binds[kept->first + i];
    }
    return is_same;
}

LANE_INLINE bool is_all_dual_quats(const lmb_skin_job *job, int block) {
    bool is_all = true;
    for (int at = 0; job->shares && at < LMB_ROW_LANES; at += LANES) {
        is_all &= !lane_any_greater(lane_splat(1), lane_load(job->shares[block].lanes + at));
    }
    return is_all;
}

/* Vertices are sorted by their binds, so what is kept mostly serves the next block too. */
LANE_INLINE bool fill_similar(const lmb_skin_job *job, influences block, similar_block *kept) {
    const float cos_45_degrees = 0.7072F;
    const uint32_t count = block.end - block.first;
    if (count == 1 || count > PALETTE_BINDS) {
        return false;
    }
    if (!has_same_binds(job, block, kept)) {
        kept->first = block.first;
        kept->count = count;
        kept->is_similar = true;
        for (uint32_t i = 0; i < count; i++) {
            const lmb_dual_quat *bind = dual_quat_of(job, block.first + i);
            const float dot = i == 0 ? 1 : lmb_quat_dot(bind->real, kept->binds[0].real);
            kept->binds[i].real = lmb_quat_scale(bind->real, copysignf(1, dot));
            kept->binds[i].dual = lmb_quat_scale(bind->dual, copysignf(1, dot));
            kept->binds[i].scale = job->cache->even_scales[bind - job->cache->dual_quats];
            kept->is_similar &= kept->binds[i].scale > 0 && fabsf(dot) > cos_45_degrees;
        }
    }
    return kept->is_similar;
}

LANE_INLINE lane_matrix blend_similar(const lmb_skin_job *job, influences block,
                                      const similar_block *kept) {
    lane weight = weight_of(job, block, block.first);
    lane_quat real = lane_quat_scale(lane_quat_splat(kept->binds[0].real), weight);
    lane_quat dual = lane_quat_scale(lane_quat_splat(kept->binds[0].dual), weight);
    lane scale = lane_mul(lane_splat(kept->binds[0].scale), weight);
    for (uint32_t i = 1; i < kept->count; i++) {
        weight = weight_of(job, block, block.first + i);
        real = lane_quat_add_scaled(real, lane_quat_splat(kept->binds[i].real), weight);
        dual = lane_quat_add_scaled(dual, lane_quat_splat(kept->binds[i].dual), weight);
        scale = lane_mul_add(scale, lane_splat(kept->binds[i].scale), weight);
    }
    return rigid_motion(real, dual, scale);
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

/* The kernel's loop is compiled once for each set of these that it is called with. */
typedef struct variant {
    enum {
        UNSKINNED,
        LINEAR,
        BY_SHARES
    } method;
    enum {
        ANY_LAYOUT,
        TOGETHER, /* positions and normals, and no tangents */
        TENS
    } layout;
    bool has_quick_normals;
    bool is_similar; /* the matrix keeps angles, so it needs no cofactors for the normals */
} variant;

LANE_INLINE void apply(const lmb_skin_job *job, const lane_matrix *matrix, int block, int at,
                       variant kind) {
    const lmb_streams *out = &job->out;
    const size_t vertex = (size_t)block * LMB_ROW_LANES + (size_t)at;
    const lmb_row *surface = job->surfaces + block * LMB_SURFACE_ROWS;
    const lane3 position = lane_matrix_point(matrix, lane3_load(surface, at));
    lane determinant = lane_splat(1);
    lane3 normal = lane3_load(surface + 3, at);
    if (kind.has_quick_normals || kind.is_similar) {
        normal = lane_matrix_direction(matrix, normal);
        normal =
            kind.has_quick_normals ? normal : lane3_scale(normal, lane3_inverse_length(normal));
    } else {
        normal = transform_normal(matrix, normal, &determinant);
    }
    if (kind.layout == TOGETHER) {
        store_together(out->positions, vertex, position, normal);
        return;
    }
    if (kind.layout == TENS || out->tangents.first) {
        const lmb_row *rows = job->tangents + block * LMB_TANGENT_ROWS;
        const lane sign = lane_flip(lane_load(rows[3].lanes + at), determinant);
        lane3 tangent = lane_matrix_direction(matrix, lane3_load(rows, at));
        tangent =
            kind.has_quick_normals ? tangent : lane3_scale(tangent, lane3_inverse_length(tangent));
        if (kind.layout == TENS) {
            store_tens(out, vertex, position, normal, tangent, sign);
            return;
        }
        scatter(out->tangents, vertex, tangent, sign, 4);
    }
    if (are_together(out)) {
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
    similar_block similar;
    similar.count = similar.first = 0;
    similar.is_similar = false;
    for (int block = 0; block < job.block_count; block++) {
        influences binds = {job.block_starts[block], job.block_starts[block + 1], 0};
        if (kind.method == BY_SHARES && is_all_dual_quats(&job, block) &&
            fill_similar(&job, binds, &similar)) {
            for (; binds.at < LMB_ROW_LANES; binds.at += LANES) {
                const lane_matrix matrix = blend_similar(&job, binds, &similar);
                apply(&job, &matrix, block, binds.at,
                      (variant){BY_SHARES, kind.layout, kind.has_quick_normals, true});
            }
            continue;
        }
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
    const bool is_together = are_together(&job->out) && !job->out.tangents.first;
    if (!job->matrices) {
        skin_all(job, (variant){UNSKINNED, ANY_LAYOUT, quick, false});
    } else if (job->cache && is_together && !quick) {
        skin_all(job, (variant){BY_SHARES, TOGETHER, false, false});
    } else if (job->cache) {
        skin_all(job, (variant){BY_SHARES, ANY_LAYOUT, quick, false});
    } else if (are_tens(&job->out)) {
        skin_all(job, (variant){LINEAR, TENS, quick, false});
    } else if (!is_together) {
        skin_all(job, (variant){LINEAR, ANY_LAYOUT, quick, false});
    } else if (quick) {
        skin_all(job, (variant){LINEAR, TOGETHER, true, false});
    } else {
        skin_all(job, (variant){LINEAR, TOGETHER, false, false});
    }
}

/* Skins blocks of 16 vertices, with a vertex in each lane.
 *
 * A block lists the few binds that move any of its vertices, with a row of weights for each. So a
 * bind's matrix is broadcast, never gathered, and any number of influences is exact. First the
 * block's matrices are blended, and then they are applied. vertex_kernel.c turns the rows into
 * vertices, a few blocks later: two short loops overlap their rounds better than a long one. */
#include "base/lanes/maths.h"
#include "base/maths.h"
#include "skin/kernels.h"

enum {
    STAGED_BLOCKS = 8,
    PALETTE_BINDS = 8
};

/* One block's data. */
typedef struct block_view {
    const uint32_t *binds;
    const lmb_row *weights; /* a row for each bind */
    size_t bind_count;
    const lmb_row *surface, *tangent;
    lmb_skinned_block *out;
} block_view;

/* The loops are compiled once for each set of these that they are called with. */
typedef struct variant {
    bool has_quick_normals, has_tangents;
} variant;

/* The binds that a palette's entries are of. Vertices are sorted by their binds, so the entries
 * mostly serve the next block too. Each depends on the first, so a new first one empties it. */
typedef struct palette_keys {
    size_t count;
    uint32_t binds[PALETTE_BINDS];
} palette_keys;

LANE_INLINE bool has_key(const palette_keys *keys, size_t index, uint32_t bind) {
    return index < keys->count && keys->binds[index] == bind;
}

LANE_INLINE void set_key(palette_keys *keys, size_t index, uint32_t bind) {
    keys->binds[index] = bind;
    keys->count = index == 0 || index == keys->count ? index + 1 : keys->count;
}

LANE_INLINE lane weight_of(const block_view *block, size_t bind, int at) {
    return lane_load(block->weights[bind].lanes + at);
}

/* ---- Applying a matrix ---- */

LANE_INLINE void store_tangents(const block_view *block, int at, lane3 direction) {
    lane3_store(block->out->tangent, at, direction);
    lane_store(block->out->tangent[3].lanes + at, lane_load(block->tangent[3].lanes + at));
}

LANE_INLINE void apply_but_to_normals(const lane_matrix *matrix, const block_view *block, int at,
                                      variant kind) {
    lane3_store(block->out->position, at,
                lane_matrix_point(matrix, lane3_load(block->surface, at)));
    if (kind.has_tangents) {
        store_tangents(block, at, lane_matrix_direction(matrix, lane3_load(block->tangent, at)));
    }
}

/* Normals need the inverse transpose, which is the cofactors over the determinant. Its size goes
 * when the normal is normalised, so only its sign is wanted. With rows a, b and c, the result is
 * ((b x c).n, (c x a).n, (a x b).n), and two of the three share the product c x n. */
LANE_INLINE void apply(const lane_matrix *matrix, const block_view *block, int at, variant kind) {
    apply_but_to_normals(matrix, block, at, kind);
    const lane3 normal = lane3_load(block->surface + 3, at);
    if (kind.has_quick_normals) {
        lane3_store(block->out->normal, at, lane_matrix_direction(matrix, normal));
        return;
    }
    const lane3 a = lane_matrix_row(matrix, 0);
    const lane3 b = lane_matrix_row(matrix, 1);
    const lane3 c = lane_matrix_row(matrix, 2);
    const lane3 c_n = lane3_cross(c, normal);
    lane_store(block->out->normal[0].lanes + at, lane3_dot(b, c_n));
    lane_store(block->out->normal[1].lanes + at, lane_negate(lane3_dot(a, c_n)));
    const lane3 a_b = lane3_cross(a, b);
    lane_store(block->out->normal[2].lanes + at, lane3_dot(a_b, normal));
    lane_store(block->out->handedness.lanes + at, lane3_dot(a_b, c));
}

/* With one bind, every method gives its matrix, and the cofactors are the same for each vertex. */
LANE_INLINE void skin_rigid(const lmb_matrix *model_from_mesh, const block_view *block,
                            variant kind) {
    const lane_matrix matrix = lane_matrix_splat(model_from_mesh);
    lane3 rows[3] = {lane_matrix_row(&matrix, 0), lane_matrix_row(&matrix, 1),
                     lane_matrix_row(&matrix, 2)};
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        apply_but_to_normals(&matrix, block, at, kind);
    }
    lane determinant = lane_splat(1);
    if (!kind.has_quick_normals) {
        const lane3 a = rows[0];
        const lane3 b = rows[1];
        rows[0] = lane3_cross(b, rows[2]);
        rows[1] = lane3_cross(rows[2], a);
        rows[2] = lane3_cross(a, b);
        determinant = lane3_dot(a, rows[0]);
    }
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        const lane3 n = lane3_load(block->surface + 3, at);
        lane3_store(block->out->normal, at,
                    (lane3){lane3_dot(rows[0], n), lane3_dot(rows[1], n), lane3_dot(rows[2], n)});
        if (!kind.has_quick_normals) {
            lane_store(block->out->handedness.lanes + at, determinant);
        }
    }
}

/* ---- Linear blends ---- */

LANE_INLINE void add_weighted(lane_matrix *sum, const lmb_matrix *matrix, lane weight) {
    LANE_UNROLL
    for (int i = 0; i < 12; i++) {
        lane *element = &sum->m[i / 4][i % 4];
        *element = lane_mul_add(*element, weight, lane_splat(matrix->m[i / 4][i % 4]));
    }
}

LANE_INLINE lane_matrix blend_linear(const lmb_matrix *matrices, const block_view *block, int at) {
    lane_matrix sum = {0};
    for (size_t i = 0; i < block->bind_count; i++) {
        add_weighted(&sum, &matrices[block->binds[i]], weight_of(block, i, at));
    }
    return sum;
}

/* Weights add up to 1, so a blend is the first matrix, plus the others' weights times how they
 * differ from it. That spares one bind's multiplications. A palette holds the first and those
 * differences, already broadcast. */
typedef struct palette {
    lane_matrix entries[PALETTE_BINDS];
    palette_keys keys;
} palette;

LANE_INLINE void fill_palette(const lmb_matrix *matrices, const block_view *block, palette *kept) {
    if (!has_key(&kept->keys, 0, block->binds[0])) {
        set_key(&kept->keys, 0, block->binds[0]);
        kept->entries[0] = lane_matrix_splat(&matrices[block->binds[0]]);
    }
    for (size_t bind = 1; bind < block->bind_count; bind++) {
        if (!has_key(&kept->keys, bind, block->binds[bind])) {
            set_key(&kept->keys, bind, block->binds[bind]);
            const lmb_matrix *matrix = &matrices[block->binds[bind]];
            LANE_UNROLL
            for (int i = 0; i < 12; i++) {
                kept->entries[bind].m[i / 4][i % 4] =
                    lane_sub(lane_splat(matrix->m[i / 4][i % 4]), kept->entries[0].m[i / 4][i % 4]);
            }
        }
    }
}

LANE_INLINE void add_entry(lane_matrix *sum, const lane_matrix *entry, lane weight) {
    LANE_UNROLL
    for (int i = 0; i < 12; i++) {
        sum->m[i / 4][i % 4] = lane_mul_add(sum->m[i / 4][i % 4], weight, entry->m[i / 4][i % 4]);
    }
}

LANE_INLINE void skin_by_palette(const palette *kept, const block_view *block, variant kind) {
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        lane_matrix sum = kept->entries[0];
        size_t bind = 1;
        do {
            add_entry(&sum, &kept->entries[bind], weight_of(block, bind, at));
        } while (++bind < block->bind_count);
        apply(&sum, block, at, kind);
    }
}

/* ---- Dual quaternions ---- */

LANE_INLINE const lmb_cached_bind *cached(const lmb_skin_job *job, uint32_t bind) {
    lmb_cached_bind *place = &job->cache->places[bind % LMB_CACHED_BINDS];
    if (job->cache->binds[bind % LMB_CACHED_BINDS] != bind) {
        job->cache->binds[bind % LMB_CACHED_BINDS] = bind;
        lmb_cache_bind(&job->matrices[bind], place);
    }
    return place;
}

LANE_INLINE lane_quat heaviest_rotation(const lmb_skin_job *job, const block_view *block, int at) {
    lane_quat heaviest = lane_quat_splat(cached(job, block->binds[0])->parts.real);
    lane most = weight_of(block, 0, at);
    for (size_t i = 1; i < block->bind_count; i++) {
        const lane_quat q = lane_quat_splat(cached(job, block->binds[i])->parts.real);
        const lane weight = weight_of(block, i, at);
        heaviest = (lane_quat){lane_if_greater(weight, most, q.x, heaviest.x),
                               lane_if_greater(weight, most, q.y, heaviest.y),
                               lane_if_greater(weight, most, q.z, heaviest.z),
                               lane_if_greater(weight, most, q.w, heaviest.w)};
        most = lane_max(weight, most);
    }
    return heaviest;
}

/* A stretch, and then the rigid motion of a dual quaternion of any length. That one's translation
 * is 2 dual conjugate(real), over the squared length. */
LANE_INLINE lane_matrix from_dual_quat(lane_quat real, lane_quat dual, const lane_matrix *stretch) {
    const lane inverse_length = lane_quat_inverse_length(real);
    const lane3 half = lane_quat_vector(lane_quat_mul(dual, lane_quat_conjugate(real)));
    const lane_matrix rigid = lane_matrix_from_parts(
        lane3_scale(half, lane_mul(inverse_length, lane_add(inverse_length, inverse_length))),
        lane_quat_scale(real, inverse_length), lane3_splat((lmb_vec3){1, 1, 1}));
    lane_matrix result;
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        lane_matrix_row_times(rigid.m[row], stretch, result.m[row]);
    }
    return result;
}

/* q and -q are the same rotation, so each is taken on the side of the vertex's heaviest one. */
LANE_INLINE lane_matrix blend_dual_quats(const lmb_skin_job *job, const block_view *block, int at) {
    const lane_quat pivot = heaviest_rotation(job, block, at);
    lane_quat real = lane_quat_splat((lmb_quat){0, 0, 0, 0});
    lane_quat dual = real;
    lane_matrix stretch = {0};
    for (size_t i = 0; i < block->bind_count; i++) {
        const lmb_dual_quat *bind = &cached(job, block->binds[i])->parts;
        const lane_quat rotation = lane_quat_splat(bind->real);
        const lane weight = weight_of(block, i, at);
        const lane signed_weight = lane_flip(weight, lane_quat_dot(rotation, pivot));
        real = lane_quat_add_scaled(real, rotation, signed_weight);
        dual = lane_quat_add_scaled(dual, lane_quat_splat(bind->dual), signed_weight);
        add_weighted(&stretch, &bind->stretch, weight);
    }
    return from_dual_quat(real, dual, &stretch);
}

/* Any block. `shares` says how much of each vertex goes by dual quaternions; NULL is all of it. */
LANE_APART void skin_in_general(const lmb_skin_job *job, block_view block, const lmb_row *shares,
                                variant kind) {
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        const lane share = shares ? lane_load(shares->lanes + at) : lane_splat(job->cache ? 1 : 0);
        const bool has_dual_quats = lane_any_greater(share, lane_splat(0));
        lane_matrix blend = has_dual_quats ? blend_dual_quats(job, &block, at) : (lane_matrix){0};
        if (lane_any_greater(lane_splat(1), share) || !has_dual_quats) {
            const lane_matrix linear = blend_linear(job->matrices, &block, at);
            LANE_UNROLL
            for (int i = 0; i < 12; i++) {
                lane *element = &blend.m[i / 4][i % 4];
                *element = lane_lerp(linear.m[i / 4][i % 4], *element, share);
            }
        }
        apply(&blend, &block, at, kind);
    }
}

/* The usual block: its binds scale evenly, and rotate to within 90 degrees of the first. Any two
 * are then on the same side, so one sign for each bind is right for every vertex. */
typedef struct similar_binds {
    struct {
        lmb_quat real, dual;
        float scale;
    } entries[PALETTE_BINDS];
    palette_keys keys;
} similar_binds;

/* Returns whether the block is such a one. */
LANE_INLINE bool fill_similar(const lmb_skin_job *job, const block_view *block,
                              similar_binds *kept) {
    const float cos_45_degrees = 0.7072F;
    for (size_t i = 0; i < block->bind_count; i++) {
        if (!has_key(&kept->keys, i, block->binds[i])) {
            const lmb_cached_bind *bind = cached(job, block->binds[i]);
            const float dot = i == 0 ? 1 : lmb_quat_dot(bind->parts.real, kept->entries[0].real);
            if (!(bind->even_scale > 0 && fabsf(dot) > cos_45_degrees)) {
                return false;
            }
            set_key(&kept->keys, i, block->binds[i]);
            kept->entries[i].real = lmb_quat_scale(bind->parts.real, copysignf(1, dot));
            kept->entries[i].dual = lmb_quat_scale(bind->parts.dual, copysignf(1, dot));
            kept->entries[i].scale = bind->even_scale;
        }
    }
    return true;
}

/* lane_quat_rotate_scaled() by (u, w), and the translation k (u x d + w d - e u) of the dual part
 * (d, e). They share the outer cross product. */
LANE_INLINE lane3 move_point(lane_quat real, lane_quat dual, lane k, lane3 v) {
    const lane3 u = lane_quat_vector(real);
    const lane3 d = lane_quat_vector(dual);
    const lane3 inner = lane3_add_cross(lane3_add_scaled(d, v, real.w), u, v);
    const lane3 outer = lane3_add_scaled(lane3_scale(d, real.w), u, lane_negate(dual.w));
    return lane3_add_scaled(v, lane3_add_cross(outer, u, inner), k);
}

LANE_INLINE void skin_similar(const similar_binds *kept, const block_view *block, variant kind) {
    for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
        lane weight = weight_of(block, 0, at);
        lane_quat real = lane_quat_scale(lane_quat_splat(kept->entries[0].real), weight);
        lane_quat dual = lane_quat_scale(lane_quat_splat(kept->entries[0].dual), weight);
        lane scale = lane_mul(lane_splat(kept->entries[0].scale), weight);
        for (size_t i = 1; i < block->bind_count; i++) {
            weight = weight_of(block, i, at);
            real = lane_quat_add_scaled(real, lane_quat_splat(kept->entries[i].real), weight);
            dual = lane_quat_add_scaled(dual, lane_quat_splat(kept->entries[i].dual), weight);
            scale = lane_mul_add(scale, lane_splat(kept->entries[i].scale), weight);
        }
        const lane k =
            lane_div(lane_splat(2), lane_add(lane_splat(LANE_TINY), lane_quat_dot(real, real)));
        const lane3 position = lane3_scale(lane3_load(block->surface, at), scale);
        lane3_store(block->out->position, at, move_point(real, dual, k, position));
        const lane3 normal = lane_quat_rotate_scaled(real, k, lane3_load(block->surface + 3, at));
        lane3_store(block->out->normal, at,
                    kind.has_quick_normals ? lane3_scale(normal, scale) : normal);
        lane_store(block->out->handedness.lanes + at, scale);
        if (kind.has_tangents) {
            const lane3 tangent = lane_quat_rotate_scaled(real, k, lane3_load(block->tangent, at));
            store_tangents(block, at, lane3_scale(tangent, scale));
        }
    }
}

LANE_INLINE bool is_all_dual_quats(const lmb_row *shares) {
    bool is_all = true;
    for (int at = 0; shares && at < LMB_ROW_LANES; at += LANES) {
        is_all &= !lane_any_greater(lane_splat(1), lane_load(shares->lanes + at));
    }
    return is_all;
}

/* ---- Blocks ---- */

/* What lasts from one block to the next. */
typedef struct kept_binds {
    palette linear;
    similar_binds similar;
} kept_binds;

LANE_INLINE void skin_range(const lmb_skin_job *job, int first, int end, kept_binds *kept,
                            lmb_skinned_block *out, bool has_dual_quats, variant kind) {
    static const lmb_matrix unskinned = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    const lmb_matrix *matrices = job->matrices;
    for (int i = first; i < end; i++, out++) {
        const uint32_t start = job->block_starts[i];
        const block_view block = {job->block_binds + start,
                                  job->weights + start,
                                  job->block_starts[i + 1] - start,
                                  job->surfaces + i * LMB_SURFACE_ROWS,
                                  kind.has_tangents ? job->tangents + i * LMB_TANGENT_ROWS : NULL,
                                  out};
        const lmb_row *shares = has_dual_quats && job->shares ? job->shares + i : NULL;
        const bool has_few = block.bind_count <= PALETTE_BINDS;
        if (block.bind_count < 2 || !matrices) {
            skin_rigid(matrices ? &matrices[block.binds[0]] : &unskinned, &block, kind);
        } else if (has_few && !has_dual_quats) {
            fill_palette(matrices, &block, &kept->linear);
            skin_by_palette(&kept->linear, &block, kind);
        } else if (has_few && is_all_dual_quats(shares) &&
                   fill_similar(job, &block, &kept->similar)) {
            skin_similar(&kept->similar, &block, kind);
        } else {
            skin_in_general(job, block, shares, kind);
        }
    }
}

LANE_APART void skin_staged(const lmb_skin_job *job, int first, int end, kept_binds *kept,
                            lmb_skinned_block *out) {
    const variant kind = {job->has_quick_normals, job->tangents != NULL};
    if (job->cache) {
        skin_range(job, first, end, kept, out, true, kind);
    } else if (kind.has_tangents) {
        skin_range(job, first, end, kept, out, false, (variant){kind.has_quick_normals, true});
    } else if (kind.has_quick_normals) {
        skin_range(job, first, end, kept, out, false, (variant){true, false});
    } else {
        skin_range(job, first, end, kept, out, false, (variant){false, false});
    }
}

void LMB_KERNEL(lmb_skin_blocks)(const lmb_skin_job *job) {
    kept_binds kept;
    kept.linear.keys.count = kept.similar.keys.count = 0;
    lmb_skinned_block staged[STAGED_BLOCKS];
    for (int first = 0; first < job->block_count; first += STAGED_BLOCKS) {
        const int count = lmb_min_int(job->block_count - first, STAGED_BLOCKS);
        skin_staged(job, first, first + count, &kept, staged);
        LMB_KERNEL(lmb_write_vertices)
        (&job->out, (size_t)first * LMB_ROW_LANES, staged, count, !job->has_quick_normals);
    }
}

/* Vectors, rotations and matrices with one in each lane. */
#ifndef LMB_BASE_LANES_MATHS_H
#define LMB_BASE_LANES_MATHS_H

#include "base/lanes/lanes.h"
#include "base/row.h"

/* A loop that needs every register is better in a function of its own. */
#if defined(__GNUC__) || defined(__clang__)
#define LANE_APART static __attribute__((noinline))
#else
#define LANE_APART static
#endif

typedef struct lane3 {
    lane x, y, z;
} lane3;

typedef struct lane_quat {
    lane x, y, z, w;
} lane_quat;

typedef struct lane_matrix {
    lane m[3][4];
} lane_matrix;

/* Keeps a length of zero from becoming a division by zero. */
#define LANE_TINY 1e-37F

/* The part of a row's mask for the lanes from `at` on. */
LANE_INLINE unsigned lane_bits_at(unsigned mask, int at) {
    return mask >> at & ((1U << LANES) - 1);
}

/* How many lanes such a part has set. Four lanes may come without an instruction for it. */
LANE_INLINE size_t lane_count(unsigned bits) {
    static const uint8_t counts[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    return LANES <= 4 ? counts[bits] : (size_t)lmb_count_lanes(bits);
}

/* lane_rsqrt() to 21 bits, which is enough for a normal. */
#ifndef LANE_HAS_QUICK_RSQRT
LANE_INLINE lane lane_quick_rsqrt(lane value) {
    return lane_rsqrt(value);
}
#endif

LANE_INLINE lane lane_negate(lane a) {
    return lane_sub(lane_splat(-0.0F), a);
}

LANE_INLINE lane lane_abs(lane a) {
    return lane_flip(a, a);
}

LANE_INLINE lane lane_one_minus(lane a) {
    return lane_sub(lane_splat(1), a);
}

/* a * b - c * d */
LANE_INLINE lane lane_difference_of_products(lane a, lane b, lane c, lane d) {
    return lane_mul_sub(lane_mul(a, b), c, d);
}

LANE_INLINE lane lane_lerp(lane a, lane b, lane t) {
    return lane_mul_add(a, lane_sub(b, a), t);
}

LANE_INLINE void lane_copy_rows(const lmb_row *from, int count, lmb_row *to) {
    LANE_UNROLL
    for (int row = 0; row < count; row++) {
        LANE_UNROLL
        for (int at = 0; at < LMB_ROW_LANES; at += LANES) {
            lane_store(to[row].lanes + at, lane_load(from[row].lanes + at));
        }
    }
}

/* Three rows, from lane `at` on. */
LANE_INLINE lane3 lane3_load(const lmb_row *rows, int at) {
    return (lane3){lane_load(rows[0].lanes + at), lane_load(rows[1].lanes + at),
                   lane_load(rows[2].lanes + at)};
}

LANE_INLINE void lane3_store(lmb_row *rows, int at, lane3 v) {
    lane_store(rows[0].lanes + at, v.x);
    lane_store(rows[1].lanes + at, v.y);
    lane_store(rows[2].lanes + at, v.z);
}

LANE_INLINE lane3 lane3_splat(lmb_vec3 v) {
    return (lane3){lane_splat(v.x), lane_splat(v.y), lane_splat(v.z)};
}

LANE_INLINE lane3 lane3_add(lane3 a, lane3 b) {
    return (lane3){lane_add(a.x, b.x), lane_add(a.y, b.y), lane_add(a.z, b.z)};
}

LANE_INLINE lane3 lane3_sub(lane3 a, lane3 b) {
    return (lane3){lane_sub(a.x, b.x), lane_sub(a.y, b.y), lane_sub(a.z, b.z)};
}

/* sum + v * factor */
LANE_INLINE lane3 lane3_add_scaled(lane3 sum, lane3 v, lane factor) {
    return (lane3){lane_mul_add(sum.x, v.x, factor), lane_mul_add(sum.y, v.y, factor),
                   lane_mul_add(sum.z, v.z, factor)};
}

LANE_INLINE lane3 lane3_scale(lane3 v, lane factor) {
    return (lane3){lane_mul(v.x, factor), lane_mul(v.y, factor), lane_mul(v.z, factor)};
}

LANE_INLINE lane lane3_dot(lane3 a, lane3 b) {
    return lane_mul_add(lane_mul_add(lane_mul(a.x, b.x), a.y, b.y), a.z, b.z);
}

/* sum + a . b, which is one step shorter than adding afterwards. */
LANE_INLINE lane lane3_add_dot(lane sum, lane3 a, lane3 b) {
    return lane_mul_add(lane_mul_add(lane_mul_add(sum, a.x, b.x), a.y, b.y), a.z, b.z);
}

LANE_INLINE lane3 lane3_cross(lane3 a, lane3 b) {
    return (lane3){lane_difference_of_products(a.y, b.z, a.z, b.y),
                   lane_difference_of_products(a.z, b.x, a.x, b.z),
                   lane_difference_of_products(a.x, b.y, a.y, b.x)};
}

/* sum + a x b */
LANE_INLINE lane3 lane3_add_cross(lane3 sum, lane3 a, lane3 b) {
    return (lane3){lane_mul_sub(lane_mul_add(sum.x, a.y, b.z), a.z, b.y),
                   lane_mul_sub(lane_mul_add(sum.y, a.z, b.x), a.x, b.z),
                   lane_mul_sub(lane_mul_add(sum.z, a.x, b.y), a.y, b.x)};
}

LANE_INLINE lane lane3_inverse_length(lane3 v) {
    return lane_rsqrt(lane3_add_dot(lane_splat(LANE_TINY), v, v));
}

LANE_INLINE lane_quat lane_quat_load(const lmb_row *rows, int at) {
    const lane3 v = lane3_load(rows, at);
    return (lane_quat){v.x, v.y, v.z, lane_load(rows[3].lanes + at)};
}

LANE_INLINE void lane_quat_store(lmb_row *rows, int at, lane_quat q) {
    lane3_store(rows, at, (lane3){q.x, q.y, q.z});
    lane_store(rows[3].lanes + at, q.w);
}

LANE_INLINE lane_quat lane_quat_splat(lmb_quat q) {
    return (lane_quat){lane_splat(q.x), lane_splat(q.y), lane_splat(q.z), lane_splat(q.w)};
}

LANE_INLINE lane3 lane_quat_vector(lane_quat q) {
    return (lane3){q.x, q.y, q.z};
}

LANE_INLINE lane_quat lane_quat_conjugate(lane_quat q) {
    return (lane_quat){lane_negate(q.x), lane_negate(q.y), lane_negate(q.z), q.w};
}

LANE_INLINE lane lane_quat_dot(lane_quat a, lane_quat b) {
    return lane_mul_add(lane3_dot(lane_quat_vector(a), lane_quat_vector(b)), a.w, b.w);
}

LANE_INLINE lane_quat lane_quat_scale(lane_quat q, lane factor) {
    return (lane_quat){lane_mul(q.x, factor), lane_mul(q.y, factor), lane_mul(q.z, factor),
                       lane_mul(q.w, factor)};
}

/* sum + q * factor */
LANE_INLINE lane_quat lane_quat_add_scaled(lane_quat sum, lane_quat q, lane factor) {
    return (lane_quat){lane_mul_add(sum.x, q.x, factor), lane_mul_add(sum.y, q.y, factor),
                       lane_mul_add(sum.z, q.z, factor), lane_mul_add(sum.w, q.w, factor)};
}

LANE_INLINE lane lane_quat_inverse_length(lane_quat q) {
    const lane3 v = lane_quat_vector(q);
    return lane_rsqrt(lane_mul_add(lane3_add_dot(lane_splat(LANE_TINY), v, v), q.w, q.w));
}

LANE_INLINE lane_quat lane_quat_normalize(lane_quat q) {
    return lane_quat_scale(q, lane_quat_inverse_length(q));
}

/* The Hamilton product: rotates by `b`, then by `a`. Each step adds one component of `a`. */
LANE_INLINE lane_quat lane_quat_mul(lane_quat a, lane_quat b) {
    lane_quat q = lane_quat_scale(b, a.w);
    q = (lane_quat){lane_mul_add(q.x, a.x, b.w), lane_mul_sub(q.y, a.x, b.z),
                    lane_mul_add(q.z, a.x, b.y), lane_mul_sub(q.w, a.x, b.x)};
    q = (lane_quat){lane_mul_add(q.x, a.y, b.z), lane_mul_add(q.y, a.y, b.w),
                    lane_mul_sub(q.z, a.y, b.x), lane_mul_sub(q.w, a.y, b.y)};
    return (lane_quat){lane_mul_sub(q.x, a.z, b.y), lane_mul_add(q.y, a.z, b.x),
                       lane_mul_add(q.z, a.z, b.w), lane_mul_sub(q.w, a.z, b.z)};
}

/* By a quaternion (u, w): v + k u x (u x v + w v), where k is 2 over its squared length. */
LANE_INLINE lane3 lane_quat_rotate_scaled(lane_quat q, lane k, lane3 v) {
    const lane3 u = lane_quat_vector(q);
    return lane3_add_scaled(v, lane3_cross(u, lane3_add_cross(lane3_scale(v, q.w), u, v)), k);
}

LANE_INLINE lane3 lane_quat_rotate(lane_quat unit, lane3 v) {
    return lane_quat_rotate_scaled(unit, lane_splat(2), v);
}

/* By its inverse. */
LANE_INLINE lane3 lane_quat_unrotate(lane_quat q, lane3 v) {
    return lane_quat_rotate((lane_quat){q.x, q.y, q.z, lane_negate(q.w)}, v);
}

LANE_INLINE lane3 lane_matrix_row(const lane_matrix *matrix, int row) {
    return (lane3){matrix->m[row][0], matrix->m[row][1], matrix->m[row][2]};
}

LANE_INLINE lane3 lane_matrix_direction(const lane_matrix *matrix, lane3 v) {
    return (lane3){lane3_dot(lane_matrix_row(matrix, 0), v),
                   lane3_dot(lane_matrix_row(matrix, 1), v),
                   lane3_dot(lane_matrix_row(matrix, 2), v)};
}

LANE_INLINE lane3 lane_matrix_point(const lane_matrix *matrix, lane3 p) {
    return (lane3){lane3_add_dot(matrix->m[0][3], lane_matrix_row(matrix, 0), p),
                   lane3_add_dot(matrix->m[1][3], lane_matrix_row(matrix, 1), p),
                   lane3_add_dot(matrix->m[2][3], lane_matrix_row(matrix, 2), p)};
}

/* One row of a product of matrices, from that row of the left one. */
LANE_INLINE void lane_matrix_row_times(const lane row[4], const lane_matrix *right,
                                       lane product[4]) {
    LANE_UNROLL
    for (int i = 0; i < 4; i++) {
        product[i] = lane3_add_dot(i == 3 ? row[3] : lane_splat(0), (lane3){row[0], row[1], row[2]},
                                   (lane3){right->m[0][i], right->m[1][i], right->m[2][i]});
    }
}

LANE_INLINE lane_matrix lane_matrix_splat(const lmb_matrix *matrix) {
    lane_matrix result;
    LANE_UNROLL
    for (int i = 0; i < 12; i++) {
        result.m[i / 4][i % 4] = lane_splat(matrix->m[i / 4][i % 4]);
    }
    return result;
}

/* The usual matrix of a unit quaternion, whose diagonal is 1 - 2yy - 2zz and so on, and whose other
 * elements are 2xy - 2zw and so on. Each column is then scaled. */
LANE_INLINE lane_matrix lane_matrix_from_parts(lane3 translation, lane_quat q, lane3 scale) {
    const lane x = lane_add(q.x, q.x);
    const lane y = lane_add(q.y, q.y);
    const lane z = lane_add(q.z, q.z);
    const lane xy = lane_mul(x, q.y);
    const lane xz = lane_mul(x, q.z);
    const lane yz = lane_mul(y, q.z);
    const lane without_x = lane_mul_sub(lane_splat(1), x, q.x);
    const lane without_y = lane_mul_sub(lane_splat(1), y, q.y);
    const lane3 a = lane3_scale((lane3){lane_mul_sub(without_y, z, q.z), lane_mul_add(xy, z, q.w),
                                        lane_mul_sub(xz, y, q.w)},
                                scale.x);
    const lane3 b = lane3_scale((lane3){lane_mul_sub(xy, z, q.w), lane_mul_sub(without_x, z, q.z),
                                        lane_mul_add(yz, x, q.w)},
                                scale.y);
    const lane3 c = lane3_scale((lane3){lane_mul_add(xz, y, q.w), lane_mul_sub(yz, x, q.w),
                                        lane_mul_sub(without_x, y, q.y)},
                                scale.z);
    return (lane_matrix){{{a.x, b.x, c.x, translation.x},
                          {a.y, b.y, c.y, translation.y},
                          {a.z, b.z, c.z, translation.z}}};
}

#endif

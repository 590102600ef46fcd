/* Vectors, rotations and matrices with one in each lane. */
#ifndef LMB_BASE_LANES_MATHS_H
#define LMB_BASE_LANES_MATHS_H

#include "base/lanes/lanes.h"
#include "base/row.h"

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

LANE_INLINE lane lane_lerp(lane a, lane b, lane t) {
    return a + (b - a) * t;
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

LANE_INLINE lane3 lane3_scale(lane3 v, lane factor) {
    return (lane3){v.x * factor, v.y * factor, v.z * factor};
}

LANE_INLINE lane lane3_dot(lane3 a, lane3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

LANE_INLINE lane3 lane3_cross(lane3 a, lane3 b) {
    return (lane3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

LANE_INLINE lane lane3_inverse_length(lane3 v) {
    return lane_rsqrt(LANE_TINY + v.x * v.x + v.y * v.y + v.z * v.z);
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

LANE_INLINE lane lane_quat_dot(lane_quat a, lane_quat b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

LANE_INLINE lane_quat lane_quat_scale(lane_quat q, lane factor) {
    return (lane_quat){q.x * factor, q.y * factor, q.z * factor, q.w * factor};
}

/* sum + q * factor */
LANE_INLINE lane_quat lane_quat_add_scaled(lane_quat sum, lane_quat q, lane factor) {
    return (lane_quat){sum.x + q.x * factor, sum.y + q.y * factor, sum.z + q.z * factor,
                       sum.w + q.w * factor};
}

LANE_INLINE lane lane_quat_inverse_length(lane_quat q) {
    return lane_rsqrt(LANE_TINY + q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w);
}

LANE_INLINE lane_quat lane_quat_normalize(lane_quat q) {
    return lane_quat_scale(q, lane_quat_inverse_length(q));
}

/* Turns by `b`, then by `a`. */
LANE_INLINE lane_quat lane_quat_mul(lane_quat a, lane_quat b) {
    return (lane_quat){a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
                       a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
                       a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
                       a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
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
    const lane(*m)[4] = matrix->m;
    return (lane3){m[0][3] + m[0][0] * p.x + m[0][1] * p.y + m[0][2] * p.z,
                   m[1][3] + m[1][0] * p.x + m[1][1] * p.y + m[1][2] * p.z,
                   m[2][3] + m[2][0] * p.x + m[2][1] * p.y + m[2][2] * p.z};
}

LANE_INLINE lane_matrix lane_matrix_from_parts(lane3 translation, lane_quat q, lane3 scale) {
    const lane x = q.x + q.x;
    const lane y = q.y + q.y;
    const lane z = q.z + q.z;
    const lane xy = x * q.y;
    const lane xz = x * q.z;
    const lane yz = y * q.z;
    const lane without_x = 1.0F - x * q.x;
    return (lane_matrix){{{(1.0F - y * q.y - z * q.z) * scale.x, (xy - z * q.w) * scale.y,
                           (xz + y * q.w) * scale.z, translation.x},
                          {(xy + z * q.w) * scale.x, (without_x - z * q.z) * scale.y,
                           (yz - x * q.w) * scale.z, translation.y},
                          {(xz - y * q.w) * scale.x, (yz + x * q.w) * scale.y,
                           (without_x - y * q.y) * scale.z, translation.z}}};
}

#endif

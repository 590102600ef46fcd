/* Vectors, rotations and matrices, one at a time. The kernels have their own, many at a time. */
#ifndef LMB_BASE_MATHS_H
#define LMB_BASE_MATHS_H

#include "limber/base.h"

#include <float.h>
#include <math.h>

#define LMB_PI 3.14159265358979323846F

#define LMB_VEC3_ZERO ((lmb_vec3){0, 0, 0})
#define LMB_VEC3_ONE ((lmb_vec3){1, 1, 1})
#define LMB_X_AXIS ((lmb_vec3){1, 0, 0})
#define LMB_Y_AXIS ((lmb_vec3){0, 1, 0})
#define LMB_Z_AXIS ((lmb_vec3){0, 0, 1})
#define LMB_UP LMB_Y_AXIS
#define LMB_FORWARD LMB_Z_AXIS

#define LMB_QUAT_IDENTITY ((lmb_quat){0, 0, 0, 1})
#define LMB_TRANSFORM_IDENTITY ((lmb_transform){{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}})
#define LMB_MATRIX_IDENTITY ((lmb_matrix){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}})
#define LMB_BOX_EMPTY ((lmb_box){{FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}})

/* Unlike fminf and fmaxf, these are one instruction. Where `a` is not a number they give `b`. */
static inline float lmb_min(float a, float b) {
    return a < b ? a : b;
}

static inline float lmb_max(float a, float b) {
    return a > b ? a : b;
}

/* What is not a number gives `low`. */
static inline float lmb_clamp(float value, float low, float high) {
    return lmb_min(lmb_max(value, low), high);
}

static inline float lmb_lerp(float a, float b, float t) {
    return a + (b - a) * t;
}

/* Smoothstep: eases from 0 at `from` to 1 at `to`, which may be the smaller. */
static inline float lmb_ramp(float from, float to, float value) {
    const float t = lmb_clamp((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}

static inline int lmb_min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int lmb_max_int(int a, int b) {
    return a > b ? a : b;
}

bool lmb_all_finite(const float *values, size_t count);

/* The value that sorting would put at `rank`, such as a median. It leaves the values in no order.
 */
float lmb_select(float *values, int count, int rank);

/* ---- Vectors ---- */

static inline lmb_vec3 lmb_vec3_add(lmb_vec3 a, lmb_vec3 b) {
    return (lmb_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline lmb_vec3 lmb_vec3_sub(lmb_vec3 a, lmb_vec3 b) {
    return (lmb_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

/* Component by component. */
static inline lmb_vec3 lmb_vec3_mul(lmb_vec3 a, lmb_vec3 b) {
    return (lmb_vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

static inline lmb_vec3 lmb_vec3_scale(lmb_vec3 v, float factor) {
    return (lmb_vec3){v.x * factor, v.y * factor, v.z * factor};
}

static inline lmb_vec3 lmb_vec3_lerp(lmb_vec3 a, lmb_vec3 b, float t) {
    return lmb_vec3_add(a, lmb_vec3_scale(lmb_vec3_sub(b, a), t));
}

static inline float lmb_vec3_dot(lmb_vec3 a, lmb_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline lmb_vec3 lmb_vec3_cross(lmb_vec3 a, lmb_vec3 b) {
    return (lmb_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline float lmb_vec3_length(lmb_vec3 v) {
    return sqrtf(lmb_vec3_dot(v, v));
}

static inline float lmb_vec3_distance(lmb_vec3 a, lmb_vec3 b) {
    return lmb_vec3_length(lmb_vec3_sub(a, b));
}

static inline bool lmb_vec3_is_finite(lmb_vec3 v) {
    return isfinite(lmb_vec3_dot(v, v));
}

static inline bool lmb_vec3_is_zero(lmb_vec3 v) {
    return v.x == 0 && v.y == 0 && v.z == 0;
}

/* What of `v` is at right angles to a unit axis. */
static inline lmb_vec3 lmb_vec3_reject(lmb_vec3 v, lmb_vec3 axis) {
    return lmb_vec3_sub(v, lmb_vec3_scale(axis, lmb_vec3_dot(v, axis)));
}

/* What of `v` lies along the ground. */
static inline lmb_vec3 lmb_vec3_level(lmb_vec3 v) {
    return (lmb_vec3){v.x, 0, v.z};
}

/* A vector with no usable direction gives `fallback`. */
static inline lmb_vec3 lmb_vec3_normalize(lmb_vec3 v, lmb_vec3 fallback) {
    const float length = lmb_vec3_length(v);
    return length > 1e-18F && length <= FLT_MAX ? lmb_vec3_scale(v, 1 / length) : fallback;
}

/* Some unit vector at right angles to `v`. */
lmb_vec3 lmb_vec3_perpendicular(lmb_vec3 v);

/* ---- Rotations ---- */

static inline float lmb_quat_dot(lmb_quat a, lmb_quat b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

static inline lmb_quat lmb_quat_add(lmb_quat a, lmb_quat b) {
    return (lmb_quat){a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}

static inline lmb_quat lmb_quat_scale(lmb_quat q, float factor) {
    return (lmb_quat){q.x * factor, q.y * factor, q.z * factor, q.w * factor};
}

static inline lmb_quat lmb_quat_inverse(lmb_quat q) {
    return (lmb_quat){-q.x, -q.y, -q.z, q.w};
}

/* Rotates by `b`, then by `a`. */
static inline lmb_quat lmb_quat_mul(lmb_quat a, lmb_quat b) {
    return (lmb_quat){a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
                      a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
                      a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
                      a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
}

/* Zero gives the identity. */
static inline lmb_quat lmb_quat_normalize(lmb_quat q) {
    const float length = sqrtf(lmb_quat_dot(q, q));
    return length > 1e-18F && length <= FLT_MAX ? lmb_quat_scale(q, 1 / length) : LMB_QUAT_IDENTITY;
}

static inline lmb_vec3 lmb_quat_rotate(lmb_quat q, lmb_vec3 v) {
    const lmb_vec3 axis = {q.x, q.y, q.z};
    const lmb_vec3 twice = lmb_vec3_scale(lmb_vec3_cross(axis, v), 2);
    return lmb_vec3_add(lmb_vec3_add(v, lmb_vec3_scale(twice, q.w)), lmb_vec3_cross(axis, twice));
}

/* `axis` is of unit length. */
lmb_quat lmb_quat_from_axis_angle(lmb_vec3 axis, float radians);

/* The rotation that takes X, Y and Z to three unit vectors at right angles. */
lmb_quat lmb_quat_from_axes(lmb_vec3 x, lmb_vec3 y, lmb_vec3 z);

/* The shortest rotation from one unit vector to another. */
lmb_quat lmb_quat_between(lmb_vec3 from, lmb_vec3 to);

/* The shorter way round, at a constant speed. */
lmb_quat lmb_quat_slerp(lmb_quat a, lmb_quat b, float t);

/* The angle between two rotations, in radians. Precise near zero too. */
float lmb_quat_angle(lmb_quat a, lmb_quat b);

/* ---- Matrices ---- */

static inline lmb_vec3 lmb_matrix_column(const lmb_matrix *matrix, int column) {
    return (lmb_vec3){matrix->m[0][column], matrix->m[1][column], matrix->m[2][column]};
}

static inline lmb_vec3 lmb_matrix_direction(const lmb_matrix *matrix, lmb_vec3 v) {
    const float(*m)[4] = matrix->m;
    return (lmb_vec3){m[0][0] * v.x + m[0][1] * v.y + m[0][2] * v.z,
                      m[1][0] * v.x + m[1][1] * v.y + m[1][2] * v.z,
                      m[2][0] * v.x + m[2][1] * v.y + m[2][2] * v.z};
}

static inline lmb_vec3 lmb_matrix_point(const lmb_matrix *matrix, lmb_vec3 point) {
    return lmb_vec3_add(lmb_matrix_direction(matrix, point), lmb_matrix_column(matrix, 3));
}

/* A surface normal, by the inverse transpose, and of unit length. */
lmb_vec3 lmb_matrix_normal(const lmb_matrix *matrix, lmb_vec3 normal);

lmb_matrix lmb_matrix_from_columns(lmb_vec3 x, lmb_vec3 y, lmb_vec3 z, lmb_vec3 translation);

/* Applies `b`, then `a`. */
lmb_matrix lmb_matrix_mul(const lmb_matrix *a, const lmb_matrix *b);

float lmb_matrix_determinant(const lmb_matrix *matrix);

/* Returns false, and gives the identity, if the matrix has no inverse. */
bool lmb_matrix_invert(const lmb_matrix *matrix, lmb_matrix *inverse);

lmb_matrix lmb_matrix_from_transform(const lmb_transform *transform);

/* Shear is lost. A mirror becomes a negative scale along X. */
lmb_transform lmb_transform_from_matrix(const lmb_matrix *matrix);

/* ---- Boxes ---- */

static inline bool lmb_box_is_empty(lmb_box box) {
    return !(box.min.x <= box.max.x);
}

static inline lmb_box lmb_box_union(lmb_box a, lmb_box b) {
    return (lmb_box){
        {lmb_min(b.min.x, a.min.x), lmb_min(b.min.y, a.min.y), lmb_min(b.min.z, a.min.z)},
        {lmb_max(b.max.x, a.max.x), lmb_max(b.max.y, a.max.y), lmb_max(b.max.z, a.max.z)}};
}

static inline lmb_box lmb_box_with_point(lmb_box box, lmb_vec3 point) {
    return lmb_box_union(box, (lmb_box){point, point});
}

static inline lmb_box lmb_box_move(lmb_box box, lmb_vec3 offset) {
    return (lmb_box){lmb_vec3_add(box.min, offset), lmb_vec3_add(box.max, offset)};
}

/* By `margin` on every side. */
static inline lmb_box lmb_box_grow(lmb_box box, float margin) {
    const lmb_vec3 all_round = {margin, margin, margin};
    return (lmb_box){lmb_vec3_sub(box.min, all_round), lmb_vec3_add(box.max, all_round)};
}

/* `index` is from 0 to 7. */
static inline lmb_vec3 lmb_box_corner(lmb_box box, int index) {
    return (lmb_vec3){index & 1 ? box.max.x : box.min.x, index & 2 ? box.max.y : box.min.y,
                      index & 4 ? box.max.z : box.min.z};
}

static inline lmb_vec3 lmb_box_center(lmb_box box) {
    return lmb_vec3_lerp(box.min, box.max, 0.5F);
}

static inline lmb_vec3 lmb_box_size(lmb_box box) {
    return lmb_vec3_sub(box.max, box.min);
}

static inline float lmb_box_longest_side(lmb_box box) {
    const lmb_vec3 size = lmb_box_size(box);
    return lmb_max(size.x, lmb_max(size.y, size.z));
}

/* The box around a transformed box. */
lmb_box lmb_box_transform(const lmb_matrix *matrix, lmb_box box);

#endif

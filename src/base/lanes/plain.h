/* One float at a time, in C alone. This is also the description of every other set of lanes. */
#ifndef LMB_BASE_LANES_PLAIN_H
#define LMB_BASE_LANES_PLAIN_H

#include <math.h>

#define LMB_KERNEL(name) name##_plain
#define LANES 1

/* A struct, as MSVC's registers are, so that a kernel which uses + or * on one builds nowhere. */
typedef struct lane {
    float value;
} lane;

LANE_INLINE lane lane_splat(float value) {
    return (lane){value};
}

LANE_INLINE lane lane_add(lane a, lane b) {
    return lane_splat(a.value + b.value);
}

LANE_INLINE lane lane_sub(lane a, lane b) {
    return lane_splat(a.value - b.value);
}

LANE_INLINE lane lane_mul(lane a, lane b) {
    return lane_splat(a.value * b.value);
}

LANE_INLINE lane lane_div(lane a, lane b) {
    return lane_splat(a.value / b.value);
}

/* sum + a * b, and sum - a * b. They round once where the set has a fused multiply-add. */
LANE_INLINE lane lane_mul_add(lane sum, lane a, lane b) {
    return lane_add(sum, lane_mul(a, b));
}

LANE_INLINE lane lane_mul_sub(lane sum, lane a, lane b) {
    return lane_sub(sum, lane_mul(a, b));
}

/* Loads and stores need no alignment. */
LANE_INLINE lane lane_load(const void *from) {
    float value;
    memcpy(&value, from, sizeof value);
    return lane_splat(value);
}

LANE_INLINE lane lane_load_int16(const void *from) {
    int16_t value;
    memcpy(&value, from, sizeof value);
    return lane_splat(value);
}

/* Widens bytes to the floats whose bits are (byte << shift) + bias. */
LANE_INLINE lane lane_load_float_bytes(const uint8_t *from, int shift, int bias) {
    const int32_t bits = (*from << shift) + bias;
    return lane_load(&bits);
}

LANE_INLINE void lane_store(float *to, lane a) {
    *to = a.value;
}

/* Stores each lane's a, b, c and d side by side, at lane_quad_offset(): 4 * LANES floats in all. */
LANE_INLINE void lane_store_quads(float *to, lane a, lane b, lane c, lane d) {
    to[0] = a.value;
    to[1] = b.value;
    to[2] = c.value;
    to[3] = d.value;
}

/* The same for two: 2 * LANES floats, at lane_pair_offset(). */
LANE_INLINE void lane_store_pairs(float *to, lane a, lane b) {
    to[0] = a.value;
    to[1] = b.value;
}

LANE_INLINE lane lane_max(lane a, lane b) {
    return a.value > b.value ? a : b;
}

LANE_INLINE lane lane_min(lane a, lane b) {
    return a.value < b.value ? a : b;
}

LANE_INLINE lane lane_sqrt(lane value) {
    return lane_splat(sqrtf(value.value));
}

/* 1 / sqrt(a), to nearly a float's precision, for `a` above zero. */
LANE_INLINE lane lane_rsqrt(lane a) {
    return lane_splat(1 / sqrtf(a.value));
}

/* `a`, negated where `sign` has its sign bit set. */
LANE_INLINE lane lane_flip(lane a, lane sign) {
    return lane_splat(signbit(sign.value) ? -a.value : a.value);
}

LANE_INLINE lane lane_if_greater(lane a, lane b, lane then, lane otherwise) {
    return a.value > b.value ? then : otherwise;
}

LANE_INLINE bool lane_any_greater(lane a, lane b) {
    return a.value > b.value;
}

/* Deals values that lie side by side out to the lanes of a mask, in order. The other lanes get
 * zero. It may read one float before them and LANES from them on, whatever those hold. */
typedef bool lane_deal;

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    return mask != 0;
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): the masks count what was unpacked */
    return lane_splat(*deal ? *from : 0);
}

/* Reads a signed bit field for each lane, from the same place in two frames of packed data. The
 * fields follow each other from `*bit` on, which it advances. One of no width reads as zero.
 *
 * Widths are at most 24. The last lanes may run past the real ones, whatever bytes lie there: they
 * then get any finite value, and it reads at most 64 bytes past the real widths and fields. */
LANE_INLINE void lane_unpack(const uint8_t *widths, size_t *bit, const uint8_t *const frames[2],
                             lane values[2]) {
    const int32_t range = (int32_t)1 << *widths;
    const int32_t sign = range / 2;
    for (int i = 0; i < 2; i++) {
        uint32_t word;
        memcpy(&word, frames[i] + *bit / 8, sizeof word);
        const int32_t field = (int32_t)(word >> *bit % 8 & (uint32_t)(range - 1));
        values[i] = lane_splat((float)((field ^ sign) - sign));
    }
    *bit += *widths;
}

/* One whole matrix in registers. */
typedef lmb_matrix affine;

LANE_INLINE affine affine_load(const lmb_matrix *from) {
    return *from;
}

LANE_INLINE void affine_store(lmb_matrix *to, affine value) {
    *to = value;
}

/* `left` times the matrix whose rows are `stride` floats apart from `right` on. Every set adds in
 * this order, so that it rounds as lane_matrix_row_times() does. */
LANE_INLINE affine affine_mul(affine left, const float *right, int stride) {
    affine product;
    for (int row = 0; row < 3; row++) {
        const float *m = left.m[row];
        for (int i = 0; i < 4; i++) {
            product.m[row][i] = (i == 3 ? m[3] : 0) + m[0] * right[i] + m[1] * right[stride + i] +
                                m[2] * right[2 * stride + i];
        }
    }
    return product;
}

#endif

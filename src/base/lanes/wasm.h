/* Four lanes, in WebAssembly's 128-bit SIMD. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_WASM_H
#define LMB_BASE_LANES_WASM_H

#include <wasm_simd128.h>

#define LMB_KERNEL(name) name##_wasm
#define LANES 4

#include "base/lanes/deals.h"
#include "base/lanes/sums.h"

typedef v128_t lane;

LANE_INLINE lane lane_splat(float value) {
    return wasm_f32x4_splat(value);
}

LANE_INLINE lane lane_add(lane a, lane b) {
    return wasm_f32x4_add(a, b);
}

LANE_INLINE lane lane_sub(lane a, lane b) {
    return wasm_f32x4_sub(a, b);
}

LANE_INLINE lane lane_mul(lane a, lane b) {
    return wasm_f32x4_mul(a, b);
}

LANE_INLINE lane lane_div(lane a, lane b) {
    return wasm_f32x4_div(a, b);
}

LANE_INLINE lane lane_mul_add(lane sum, lane a, lane b) {
    return lane_add(sum, lane_mul(a, b));
}

LANE_INLINE lane lane_mul_sub(lane sum, lane a, lane b) {
    return lane_sub(sum, lane_mul(a, b));
}

LANE_INLINE lane lane_load(const void *from) {
    return wasm_v128_load(from);
}

LANE_INLINE lane lane_load_int16(const void *from) {
    return wasm_f32x4_convert_i32x4(wasm_i32x4_load16x4(from));
}

LANE_INLINE v128_t widen_bytes(v128_t bytes) {
    return wasm_u32x4_extend_low_u16x8(wasm_u16x8_extend_low_u8x16(bytes));
}

LANE_INLINE lane lane_load_float_bytes(const uint8_t *from, int shift, int bias) {
    const v128_t words = widen_bytes(wasm_v128_load32_zero(from));
    return wasm_i32x4_add(wasm_i32x4_shl(words, (uint32_t)shift), wasm_i32x4_splat(bias));
}

LANE_INLINE void lane_store(float *to, lane value) {
    wasm_v128_store(to, value);
}

LANE_INLINE void lane_store_quads(float *to, lane a, lane b, lane c, lane d) {
    const lane low_ab = wasm_i32x4_shuffle(a, b, 0, 4, 1, 5);
    const lane low_cd = wasm_i32x4_shuffle(c, d, 0, 4, 1, 5);
    const lane high_ab = wasm_i32x4_shuffle(a, b, 2, 6, 3, 7);
    const lane high_cd = wasm_i32x4_shuffle(c, d, 2, 6, 3, 7);
    lane_store(to, wasm_i64x2_shuffle(low_ab, low_cd, 0, 2));
    lane_store(to + 4, wasm_i64x2_shuffle(low_ab, low_cd, 1, 3));
    lane_store(to + 8, wasm_i64x2_shuffle(high_ab, high_cd, 0, 2));
    lane_store(to + 12, wasm_i64x2_shuffle(high_ab, high_cd, 1, 3));
}

LANE_INLINE void lane_store_pairs(float *to, lane a, lane b) {
    lane_store(to, wasm_i32x4_shuffle(a, b, 0, 4, 1, 5));
    lane_store(to + LANES, wasm_i32x4_shuffle(a, b, 2, 6, 3, 7));
}

/* The "pseudo" maximum is one instruction on x86, and the true one is eight. */
LANE_INLINE lane lane_max(lane a, lane b) {
    return wasm_f32x4_pmax(b, a);
}

LANE_INLINE lane lane_min(lane a, lane b) {
    return wasm_f32x4_pmin(b, a);
}

LANE_INLINE lane lane_sqrt(lane value) {
    return wasm_f32x4_sqrt(value);
}

LANE_INLINE lane lane_rsqrt(lane value) {
    return lane_div(lane_splat(1), lane_sqrt(value));
}

LANE_INLINE lane lane_flip(lane value, lane sign) {
    return wasm_v128_xor(value, wasm_v128_and(sign, lane_splat(-0.0F)));
}

LANE_INLINE lane lane_if_greater(lane a, lane b, lane then, lane otherwise) {
    return wasm_v128_bitselect(then, otherwise, wasm_f32x4_gt(a, b));
}

LANE_INLINE bool lane_any_greater(lane a, lane b) {
    return wasm_v128_any_true(wasm_f32x4_gt(a, b));
}

/* The bytes to look up. Those outside the table give zeros. */
typedef v128_t lane_deal;

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    return lane_load(deal_shuffle(mask));
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    return wasm_i8x16_swizzle(lane_load(from), *deal);
}

/* Each of the lowest four bytes, four times over. */
LANE_INLINE v128_t spread_bytes(v128_t bytes) {
    const v128_t twice =
        wasm_i8x16_shuffle(bytes, bytes, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    return wasm_i16x8_shuffle(twice, twice, 0, 8, 1, 9, 2, 10, 3, 11);
}

/* There is no shift by lane, so each lane looks up the four bytes around its field, and masks it
 * where it lies. The shift is a multiplication, once it is a float. */
LANE_INLINE void lane_unpack(const uint8_t *widths, size_t *bit, const uint8_t *const frames[2],
                             lane values[2]) {
    const field_bytes packed = next_field_bytes(widths, bit);
    const v128_t start = spread_bytes(wasm_i32x4_splat((int32_t)packed.starts));
    const v128_t low = wasm_v128_and(start, wasm_i8x16_const_splat(7));
    const v128_t bytes = wasm_i8x16_add(wasm_u32x4_shr(wasm_v128_xor(start, low), 3),
                                        wasm_i32x4_const_splat(0x03020100));

    /* Byte i of 2 to the n is 2 to the n - 8 i, or else zero, as a lookup out of range gives. */
    const v128_t powers = wasm_u8x16_const(1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0);
    const v128_t below = wasm_i8x16_sub(low, wasm_i32x4_const_splat(0x18100800));
    const v128_t above = wasm_i8x16_swizzle(
        powers, wasm_i8x16_add(below, spread_bytes(wasm_v128_load32_zero(widths))));
    const v128_t mask = wasm_i32x4_sub(above, wasm_i8x16_swizzle(powers, below));
    const v128_t sign = wasm_v128_and(wasm_u32x4_shr(above, 1), mask);
    const lane shift = wasm_i32x4_sub(lane_splat(1), wasm_i32x4_shl(wasm_u32x4_shr(low, 24), 23));
    LANE_UNROLL
    for (int i = 0; i < 2; i++) {
        const v128_t words = wasm_i8x16_swizzle(lane_load(frames[i] + packed.first_byte), bytes);
        const v128_t field = wasm_i32x4_sub(wasm_v128_xor(wasm_v128_and(words, mask), sign), sign);
        values[i] = lane_mul(wasm_f32x4_convert_i32x4(field), shift);
    }
}

typedef struct affine {
    v128_t rows[3];
} affine;

LANE_INLINE affine affine_load(const lmb_matrix *from) {
    return (affine){{lane_load(from->m[0]), lane_load(from->m[1]), lane_load(from->m[2])}};
}

LANE_INLINE void affine_store(lmb_matrix *to, affine value) {
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        lane_store(to->m[row], value.rows[row]);
    }
}

LANE_INLINE affine affine_mul(affine left, const float *right, int stride) {
    const v128_t last = wasm_i32x4_const(0, 0, 0, -1);
    affine product;
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        const lane m = left.rows[row];
        const lane x = wasm_i32x4_shuffle(m, m, 0, 0, 0, 0);
        const lane y = wasm_i32x4_shuffle(m, m, 1, 1, 1, 1);
        const lane z = wasm_i32x4_shuffle(m, m, 2, 2, 2, 2);
        lane sum = lane_mul_add(wasm_v128_and(m, last), x, lane_load(right));
        sum = lane_mul_add(sum, y, lane_load(right + stride));
        product.rows[row] = lane_mul_add(sum, z, lane_load(right + 2 * stride));
    }
    return product;
}

#endif

/* Four lanes, in WebAssembly's 128-bit SIMD. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_WASM_H
#define LMB_BASE_LANES_WASM_H

#include <wasm_simd128.h>

#define LMB_KERNEL(name) name##_wasm
#define LANES 4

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

LANE_INLINE lane lane_rsqrt(lane value) {
    return lane_div(lane_splat(1), wasm_f32x4_sqrt(value));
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

#define DEAL_WORD(mask, lane, source)                                                              \
    ((mask) >> (lane)&1 ? 0x03020100U + 0x04040404U * (source) : ~0U)
#define DEAL(mask)                                                                                 \
    {                                                                                              \
        DEAL_WORD(mask, 0, 0), DEAL_WORD(mask, 1, (mask)&1),                                       \
            DEAL_WORD(mask, 2, (mask) % 2 + (mask) / 2 % 2),                                       \
            DEAL_WORD(mask, 3, (mask) % 2 + (mask) / 2 % 2 + (mask) / 4 % 2)                       \
    }

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    static const uint32_t deals[16][LANES] = {
        DEAL(0), DEAL(1), DEAL(2),  DEAL(3),  DEAL(4),  DEAL(5),  DEAL(6),  DEAL(7),
        DEAL(8), DEAL(9), DEAL(10), DEAL(11), DEAL(12), DEAL(13), DEAL(14), DEAL(15)};
    return lane_load(deals[mask & 15]);
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    return wasm_i8x16_swizzle(lane_load(from), *deal);
}

/* Each lane looks up the four bytes around its field. There is no shift by lane, so the field is
 * masked where it lies, and the shift is a multiplication once it is a float. */
typedef struct lane_fields {
    uint32_t first_byte;
    v128_t bytes, mask, sign;
    lane shift;
} lane_fields;

/* 2 to the power of each word, which is below 32. Byte i of it is 2 to the power less 8 i. */
LANE_INLINE v128_t powers_of_two(v128_t exponents_in_each_byte) {
    const v128_t table = wasm_u8x16_const(1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0);
    return wasm_i8x16_swizzle(
        table, wasm_i8x16_sub(exponents_in_each_byte, wasm_i32x4_const_splat(0x18100800)));
}

/* Each of four bytes, four times over. */
LANE_INLINE v128_t spread_bytes(uint64_t bytes) {
    return wasm_i8x16_swizzle(wasm_i32x4_splat((int32_t)bytes),
                              wasm_i32x4_const(0, 0x01010101, 0x02020202, 0x03030303));
}

LANE_INLINE lane_fields lane_next_fields(const uint8_t *widths, int count, uint32_t *bit) {
    const field_bytes packed = next_field_bytes(widths, count, bit);
    const uint64_t low_bits = packed.starts & 0x07070707;
    const v128_t low = spread_bytes(low_bits);
    const v128_t above = powers_of_two(spread_bytes(low_bits + packed.widths));
    const v128_t mask = wasm_i32x4_sub(above, powers_of_two(low));
    const v128_t first_bytes = spread_bytes(packed.starts >> 3 & 0x1F1F1F1F);
    return (lane_fields){packed.first_byte,
                         wasm_i8x16_add(first_bytes, wasm_i32x4_const_splat(0x03020100)), mask,
                         wasm_v128_and(wasm_u32x4_shr(above, 1), mask),
                         wasm_i32x4_sub(lane_splat(1), wasm_u32x4_shr(wasm_i32x4_shl(low, 24), 1))};
}

LANE_INLINE lane lane_unpack(const lane_fields *fields, const uint8_t *frame) {
    const v128_t words = wasm_i8x16_swizzle(lane_load(frame + fields->first_byte), fields->bytes);
    const v128_t flipped = wasm_v128_xor(wasm_v128_and(words, fields->mask), fields->sign);
    return lane_mul(wasm_f32x4_convert_i32x4(wasm_i32x4_sub(flipped, fields->sign)), fields->shift);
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
        product.rows[row] =
            lane_add(lane_mul_add(lane_mul(x, lane_load(right)), y, lane_load(right + stride)),
                     lane_mul_add(wasm_v128_and(m, last), z, lane_load(right + 2 * stride)));
    }
    return product;
}

#endif

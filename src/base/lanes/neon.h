/* Four lanes, on 64-bit ARM. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_NEON_H
#define LMB_BASE_LANES_NEON_H

#include <arm_neon.h>

#define LMB_KERNEL(name) name##_neon
#define LANES 4

#include "base/lanes/deals.h"
#include "base/lanes/sums.h"

typedef float32x4_t lane;

LANE_INLINE lane lane_splat(float value) {
    return vdupq_n_f32(value);
}

LANE_INLINE lane lane_add(lane a, lane b) {
    return vaddq_f32(a, b);
}

LANE_INLINE lane lane_sub(lane a, lane b) {
    return vsubq_f32(a, b);
}

LANE_INLINE lane lane_mul(lane a, lane b) {
    return vmulq_f32(a, b);
}

LANE_INLINE lane lane_div(lane a, lane b) {
    return vdivq_f32(a, b);
}

LANE_INLINE lane lane_mul_add(lane sum, lane a, lane b) {
    return vfmaq_f32(sum, a, b);
}

LANE_INLINE lane lane_mul_sub(lane sum, lane a, lane b) {
    return vfmsq_f32(sum, a, b);
}

LANE_INLINE lane lane_load(const void *from) {
    return vld1q_f32(from);
}

LANE_INLINE lane lane_load_int16(const void *from) {
    return vcvtq_f32_s32(vmovl_s16(vld1_s16(from)));
}

LANE_INLINE int32x4_t widen_bytes(uint8x8_t bytes) {
    return vreinterpretq_s32_u32(vmovl_u16(vget_low_u16(vmovl_u8(bytes))));
}

LANE_INLINE lane lane_load_float_bytes(const uint8_t *from, int shift, int bias) {
    const int32x4_t shifted = vshlq_s32(widen_bytes(vld1_u8(from)), vdupq_n_s32(shift));
    return vreinterpretq_f32_s32(vaddq_s32(shifted, vdupq_n_s32(bias)));
}

LANE_INLINE void lane_store(float *to, lane value) {
    vst1q_f32(to, value);
}

LANE_INLINE void lane_store_quads(float *to, lane a, lane b, lane c, lane d) {
    const float32x4x4_t quads = {{a, b, c, d}};
    vst4q_f32(to, quads);
}

LANE_INLINE void lane_store_pairs(float *to, lane a, lane b) {
    lane_store(to, vzip1q_f32(a, b));
    lane_store(to + LANES, vzip2q_f32(a, b));
}

LANE_INLINE lane lane_max(lane a, lane b) {
    return vmaxnmq_f32(a, b);
}

LANE_INLINE lane lane_min(lane a, lane b) {
    return vminnmq_f32(a, b);
}

LANE_INLINE lane lane_sqrt(lane value) {
    return vsqrtq_f32(value);
}

LANE_INLINE lane lane_rsqrt(lane value) {
    return lane_div(lane_splat(1), lane_sqrt(value));
}

LANE_INLINE lane lane_flip(lane value, lane sign) {
    const uint32x4_t sign_bit = vandq_u32(vreinterpretq_u32_f32(sign), vdupq_n_u32(0x80000000U));
    return vreinterpretq_f32_u32(veorq_u32(vreinterpretq_u32_f32(value), sign_bit));
}

LANE_INLINE lane lane_if_greater(lane a, lane b, lane then, lane otherwise) {
    return vbslq_f32(vcgtq_f32(a, b), then, otherwise);
}

LANE_INLINE bool lane_any_greater(lane a, lane b) {
    return vmaxvq_u32(vcgtq_f32(a, b)) != 0;
}

/* The bytes to look up. Those outside the table give zeros. */
typedef uint8x16_t lane_deal;

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    return vld1q_u8(deal_shuffle(mask));
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    return vreinterpretq_f32_u8(vqtbl1q_u8(vreinterpretq_u8_f32(lane_load(from)), *deal));
}

/* Each lane looks up the four bytes around its field, shifts the field to the top, and shifts it
 * back down with its sign. A shift takes its count from the lowest byte of its lane, so every byte
 * of a lane can hold the same number. A field of no width looks outside the table, for zeros. */
LANE_INLINE void lane_unpack(const uint8_t *widths, size_t *bit, const uint8_t *const frames[2],
                             lane values[2]) {
    static const uint32_t each_four_times[LANES] = {0, 0x01010101, 0x02020202, 0x03030303};
    const uint8x16_t spread = vreinterpretq_u8_u32(vld1q_u32(each_four_times));
    const field_bytes packed = next_field_bytes(widths, bit);
    const uint8x16_t start =
        vqtbl1q_u8(vreinterpretq_u8_u32(vdupq_n_u32((uint32_t)packed.starts)), spread);
    const uint8x16_t width = vqtbl1q_u8(vld1q_u8(widths), spread);
    const uint8x16_t bytes = vorrq_u8(
        vsraq_n_u8(vreinterpretq_u8_u32(vdupq_n_u32(0x03020100)), start, 3), vceqzq_u8(width));
    const uint8x16_t spare = vsubq_u8(vdupq_n_u8(32), width);
    const int32x4_t left = vreinterpretq_s32_u8(vsubq_u8(spare, vandq_u8(start, vdupq_n_u8(7))));
    const int32x4_t right = vreinterpretq_s32_u8(vsubq_u8(width, vdupq_n_u8(32)));
    LANE_UNROLL
    for (int i = 0; i < 2; i++) {
        const int32x4_t words =
            vreinterpretq_s32_u8(vqtbl1q_u8(vld1q_u8(frames[i] + packed.first_byte), bytes));
        values[i] = vcvtq_f32_s32(vshlq_s32(vshlq_s32(words, left), right));
    }
}

typedef struct affine {
    float32x4_t rows[3];
} affine;

LANE_INLINE affine affine_load(const lmb_matrix *from) {
    return (affine){{vld1q_f32(from->m[0]), vld1q_f32(from->m[1]), vld1q_f32(from->m[2])}};
}

LANE_INLINE void affine_store(lmb_matrix *to, affine value) {
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        vst1q_f32(to->m[row], value.rows[row]);
    }
}

LANE_INLINE affine affine_mul(affine left, const float *right, int stride) {
    affine product;
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        const float32x4_t m = left.rows[row];
        float32x4_t sum = vcopyq_laneq_f32(vdupq_n_f32(0), 3, m, 3);
        sum = vfmaq_laneq_f32(sum, vld1q_f32(right), m, 0);
        sum = vfmaq_laneq_f32(sum, vld1q_f32(right + stride), m, 1);
        product.rows[row] = vfmaq_laneq_f32(sum, vld1q_f32(right + 2 * stride), m, 2);
    }
    return product;
}

#endif

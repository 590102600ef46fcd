/* Four lanes, on any x86-64. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_SSE2_H
#define LMB_BASE_LANES_SSE2_H

#include <emmintrin.h>

#define LMB_KERNEL(name) name##_sse2
#define LANES 4

#include "base/lanes/deals.h"

typedef __m128 lane;

LANE_INLINE lane lane_splat(float value) {
    return _mm_set1_ps(value);
}

LANE_INLINE lane lane_add(lane a, lane b) {
    return _mm_add_ps(a, b);
}

LANE_INLINE lane lane_sub(lane a, lane b) {
    return _mm_sub_ps(a, b);
}

LANE_INLINE lane lane_mul(lane a, lane b) {
    return _mm_mul_ps(a, b);
}

LANE_INLINE lane lane_div(lane a, lane b) {
    return _mm_div_ps(a, b);
}

LANE_INLINE lane lane_mul_add(lane sum, lane a, lane b) {
    return lane_add(sum, lane_mul(a, b));
}

LANE_INLINE lane lane_mul_sub(lane sum, lane a, lane b) {
    return lane_sub(sum, lane_mul(a, b));
}

LANE_INLINE lane lane_load(const void *from) {
    return _mm_loadu_ps(from);
}

LANE_INLINE lane lane_load_int16(const void *from) {
    const __m128i halves = _mm_loadl_epi64(from);
    return _mm_cvtepi32_ps(_mm_srai_epi32(_mm_unpacklo_epi16(halves, halves), 16));
}

LANE_INLINE __m128i load_word(const uint8_t *from) {
    int32_t word;
    memcpy(&word, from, sizeof word);
    return _mm_cvtsi32_si128(word);
}

LANE_INLINE __m128i widen_bytes(__m128i bytes) {
    return _mm_unpacklo_epi16(_mm_unpacklo_epi8(bytes, _mm_setzero_si128()), _mm_setzero_si128());
}

LANE_INLINE lane float_from_bits(__m128i value, int shift, int bias) {
    return _mm_castsi128_ps(_mm_add_epi32(_mm_slli_epi32(value, shift), _mm_set1_epi32(bias)));
}

LANE_INLINE lane lane_load_float_bytes(const uint8_t *from, int shift, int bias) {
    return float_from_bits(widen_bytes(load_word(from)), shift, bias);
}

LANE_INLINE void lane_store(float *to, lane value) {
    _mm_storeu_ps(to, value);
}

LANE_INLINE void lane_store_quads(float *to, lane a, lane b, lane c, lane d) {
    _MM_TRANSPOSE4_PS(a, b, c, d);
    lane_store(to, a);
    lane_store(to + 4, b);
    lane_store(to + 8, c);
    lane_store(to + 12, d);
}

LANE_INLINE void lane_store_pairs(float *to, lane a, lane b) {
    lane_store(to, _mm_unpacklo_ps(a, b));
    lane_store(to + LANES, _mm_unpackhi_ps(a, b));
}

/* Stores each lane's values side by side, lane after lane. `count` is even, and at most 10. */
#define LANE_HAS_STORE_PACKED
LANE_INLINE void lane_store_packed(float *to, const lane *values, int count) {
    LANE_UNROLL
    for (int half = 0; half < 2; half++) {
        lane pairs[5]; /* each has two values of two lanes */
        LANE_UNROLL
        for (int i = 0; i < count / 2; i++) {
            pairs[i] = half ? _mm_unpackhi_ps(values[2 * i], values[2 * i + 1])
                            : _mm_unpacklo_ps(values[2 * i], values[2 * i + 1]);
        }
        LANE_UNROLL
        for (int i = 0; i < count; i += 2) {
            const lane a = pairs[i % (count / 2)];
            const lane b = pairs[(i + 1) % (count / 2)];
            lane_store(to + 2 * (half * count + i), i + 1 < count / 2 ? _mm_shuffle_ps(a, b, 0x44)
                                                    : i < count / 2   ? _mm_shuffle_ps(a, b, 0xE4)
                                                                      : _mm_shuffle_ps(a, b, 0xEE));
        }
    }
}

LANE_INLINE lane lane_max(lane a, lane b) {
    return _mm_max_ps(a, b);
}

LANE_INLINE lane lane_min(lane a, lane b) {
    return _mm_min_ps(a, b);
}

LANE_INLINE lane lane_sqrt(lane value) {
    return _mm_sqrt_ps(value);
}

/* With no fused multiply-add, the divider is cheaper than refining an estimate. */
LANE_INLINE lane lane_rsqrt(lane value) {
    return lane_div(lane_splat(1), lane_sqrt(value));
}

LANE_INLINE lane lane_flip(lane value, lane sign) {
    return _mm_xor_ps(value, _mm_and_ps(sign, lane_splat(-0.0F)));
}

LANE_INLINE lane lane_if_greater(lane a, lane b, lane then, lane otherwise) {
    const lane greater = _mm_cmpgt_ps(a, b);
    return _mm_or_ps(_mm_and_ps(greater, then), _mm_andnot_ps(greater, otherwise));
}

LANE_INLINE bool lane_any_greater(lane a, lane b) {
    return _mm_movemask_ps(_mm_cmpgt_ps(a, b)) != 0;
}

/* SSE2 has no shuffle by a register. But each half of the lanes takes two floats that lie side by
 * side, so it is one load, from one float earlier if only its second lane is wanted. */
typedef struct deal_halves {
    _Alignas(lane) int32_t kept[LANES];
    int64_t low, high;
} deal_halves;

typedef const deal_halves *lane_deal;

#define DEAL_HALVES(mask)                                                                          \
    {                                                                                              \
        {-DEAL_HAS(mask, 0), -DEAL_HAS(mask, 1), -DEAL_HAS(mask, 2), -DEAL_HAS(mask, 3)},          \
            DEAL_HAS(mask, 0) - 1, DEAL_HAS(mask, 0) + DEAL_HAS(mask, 1) + DEAL_HAS(mask, 2) - 1   \
    }

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    static const deal_halves deals[16] = {DEAL_16(DEAL_HALVES, 0)};
    return &deals[mask];
}

LANE_INLINE __m128i load_halves(const void *low, const void *high) {
    return _mm_castps_si128(_mm_loadh_pi(_mm_castsi128_ps(_mm_loadl_epi64(low)), high));
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    return _mm_castsi128_ps(_mm_and_si128(load_halves(from + (*deal)->low, from + (*deal)->high),
                                          _mm_load_si128((const void *)(*deal)->kept)));
}

/* SSE2 has no shift by lane, but both frames need the same shifts. So each frame has a half of the
 * register, which holds two fields at least. They come back at the bottom of their lanes, the first
 * field of both frames and then the second. */
LANE_INLINE lane next_two_fields(const uint8_t *widths, size_t *bit,
                                 const uint8_t *const frames[2]) {
    const __m128i first = _mm_srl_epi64(load_halves(frames[0] + *bit / 8, frames[1] + *bit / 8),
                                        _mm_cvtsi32_si128((int)(*bit % 8)));
    const __m128i second = _mm_srl_epi64(first, _mm_cvtsi32_si128(widths[0]));
    *bit += (size_t)widths[0] + widths[1];
    return _mm_shuffle_ps(_mm_castsi128_ps(first), _mm_castsi128_ps(second), 0x88);
}

LANE_INLINE void lane_unpack(const uint8_t *widths, size_t *bit, const uint8_t *const frames[2],
                             lane values[2]) {
    const lane low = next_two_fields(widths, bit, frames);
    const lane high = next_two_fields(widths + 2, bit, frames);
    const lane words[2] = {_mm_shuffle_ps(low, high, 0x88), _mm_shuffle_ps(low, high, 0xDD)};
    /* Powers of two are made in a float's exponent. */
    const __m128i range = _mm_cvttps_epi32(lane_load_float_bytes(widths, 23, 127 << 23));
    const __m128i mask = _mm_add_epi32(range, _mm_set1_epi32(-1));
    const __m128i sign = _mm_srli_epi32(range, 1);
    LANE_UNROLL
    for (int i = 0; i < 2; i++) {
        const __m128i field = _mm_and_si128(_mm_castps_si128(words[i]), mask);
        values[i] = _mm_cvtepi32_ps(_mm_sub_epi32(_mm_xor_si128(field, sign), sign));
    }
}

typedef struct affine {
    __m128 rows[3];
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
    const __m128 last = _mm_castsi128_ps(_mm_setr_epi32(0, 0, 0, -1));
    affine product;
    LANE_UNROLL
    for (int row = 0; row < 3; row++) {
        const __m128i m = _mm_castps_si128(left.rows[row]);
        const lane x = _mm_castsi128_ps(_mm_shuffle_epi32(m, 0x00));
        const lane y = _mm_castsi128_ps(_mm_shuffle_epi32(m, 0x55));
        const lane z = _mm_castsi128_ps(_mm_shuffle_epi32(m, 0xAA));
        lane sum = lane_mul_add(_mm_and_ps(left.rows[row], last), x, lane_load(right));
        sum = lane_mul_add(sum, y, lane_load(right + stride));
        product.rows[row] = lane_mul_add(sum, z, lane_load(right + 2 * stride));
    }
    return product;
}

#endif

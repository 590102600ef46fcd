/* Four lanes, on any x86-64. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_SSE2_H
#define LMB_BASE_LANES_SSE2_H

#include <emmintrin.h>

#define LMB_KERNEL(name) name##_sse2
#define LANES 4

#include "base/lanes/sums.h"

typedef __m128 lane;

/* Only here: a load cannot broadcast, so it pays to keep what has been. */
#define LANE_SPLAT_IS_SLOW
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

/* With no fused multiply-add, the divider is cheaper than refining an estimate. */
LANE_INLINE lane lane_rsqrt(lane value) {
    return lane_div(lane_splat(1), _mm_sqrt_ps(value));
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

typedef struct lane_deal {
    uint64_t sources;
    __m128i kept;
} lane_deal;

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    const __m128i bits = _mm_setr_epi32(1, 2, 4, 8);
    return (lane_deal){deal_sources(mask),
                       _mm_cmpeq_epi32(_mm_and_si128(_mm_set1_epi32((int)mask), bits), bits)};
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    const uint32_t at = (uint32_t)deal->sources;
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): what was not written is masked off */
    const lane values = _mm_setr_ps(*from, from[at >> 8 & 3], from[at >> 16 & 3], from[at >> 24]);
    return _mm_and_ps(values, _mm_castsi128_ps(deal->kept));
}

/* SSE2 has no shift by lane. So a field is masked where it lies in its word, and the shift is a
 * multiplication once it is a float. Powers of two are made in a float's exponent. */
typedef struct lane_fields {
    uint32_t bytes[LANES];
    __m128i mask, sign;
    lane shift;
} lane_fields;

LANE_INLINE lane_fields lane_next_fields(const uint8_t *widths, int count, uint32_t *bit) {
    const field_bytes packed = next_field_bytes(widths, count, bit);
    lane_fields fields;
    LANE_UNROLL
    for (int i = 0; i < LANES; i++) {
        fields.bytes[i] = packed.first_byte + (uint32_t)(packed.starts >> (8 * i + 3) & 31);
    }
    const __m128i low = widen_bytes(_mm_cvtsi32_si128((int)(packed.starts & 0x07070707)));
    const __m128i high = _mm_add_epi32(low, widen_bytes(_mm_cvtsi32_si128((int)packed.widths)));
    /* 2 to the 31st overflows the conversion, which then gives just that bit. */
    const __m128i above = _mm_cvttps_epi32(float_from_bits(high, 23, 127 << 23));
    const lane lowest = float_from_bits(low, 23, 127 << 23);
    fields.mask = _mm_sub_epi32(above, _mm_cvttps_epi32(lowest));
    fields.sign = _mm_and_si128(_mm_srli_epi32(above, 1), fields.mask);
    fields.shift = float_from_bits(_mm_sub_epi32(_mm_setzero_si128(), low), 23, 127 << 23);
    return fields;
}

LANE_INLINE lane lane_unpack(const lane_fields *fields, const uint8_t *frame) {
    const uint32_t *at = fields->bytes;
    const __m128i words =
        _mm_unpacklo_epi64(_mm_unpacklo_epi32(load_word(frame + at[0]), load_word(frame + at[1])),
                           _mm_unpacklo_epi32(load_word(frame + at[2]), load_word(frame + at[3])));
    const __m128i flipped = _mm_xor_si128(_mm_and_si128(words, fields->mask), fields->sign);
    return lane_mul(_mm_cvtepi32_ps(_mm_sub_epi32(flipped, fields->sign)), fields->shift);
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
        product.rows[row] = lane_add(
            lane_mul_add(lane_mul(x, lane_load(right)), y, lane_load(right + stride)),
            lane_mul_add(_mm_and_ps(left.rows[row], last), z, lane_load(right + 2 * stride)));
    }
    return product;
}

#endif

/* Eight lanes. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_AVX2_H
#define LMB_BASE_LANES_AVX2_H

#include <immintrin.h>

#define LMB_KERNEL(name) name##_avx2
#define LANES 8

#include "base/lanes/deals.h"
#include "base/lanes/sums.h"

typedef __m256 lane;

LANE_INLINE lane lane_splat(float value) {
    return _mm256_set1_ps(value);
}

LANE_INLINE lane lane_add(lane a, lane b) {
    return _mm256_add_ps(a, b);
}

LANE_INLINE lane lane_sub(lane a, lane b) {
    return _mm256_sub_ps(a, b);
}

LANE_INLINE lane lane_mul(lane a, lane b) {
    return _mm256_mul_ps(a, b);
}

LANE_INLINE lane lane_div(lane a, lane b) {
    return _mm256_div_ps(a, b);
}

LANE_INLINE lane lane_mul_add(lane sum, lane a, lane b) {
    return _mm256_fmadd_ps(a, b, sum);
}

LANE_INLINE lane lane_mul_sub(lane sum, lane a, lane b) {
    return _mm256_fnmadd_ps(a, b, sum);
}

LANE_INLINE lane lane_load(const void *from) {
    return _mm256_loadu_ps(from);
}

LANE_INLINE lane lane_load_int16(const void *from) {
    return _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128(from)));
}

LANE_INLINE lane lane_load_float_bytes(const uint8_t *from, int shift, int bias) {
    const __m256i bytes = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)from));
    return _mm256_castsi256_ps(
        _mm256_add_epi32(_mm256_slli_epi32(bytes, shift), _mm256_set1_epi32(bias)));
}

LANE_INLINE void lane_store(float *to, lane value) {
    _mm256_storeu_ps(to, value);
}

LANE_INLINE void lane_store_quads(float *to, lane a, lane b, lane c, lane d) {
    const lane low[2] = {_mm256_unpacklo_ps(a, b), _mm256_unpacklo_ps(c, d)};
    const lane high[2] = {_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d)};
    lane_store(to, _mm256_shuffle_ps(low[0], low[1], 0x44));
    lane_store(to + 8, _mm256_shuffle_ps(low[0], low[1], 0xEE));
    lane_store(to + 16, _mm256_shuffle_ps(high[0], high[1], 0x44));
    lane_store(to + 24, _mm256_shuffle_ps(high[0], high[1], 0xEE));
}

LANE_INLINE void lane_store_pairs(float *to, lane a, lane b) {
    lane_store(to, _mm256_unpacklo_ps(a, b));
    lane_store(to + LANES, _mm256_unpackhi_ps(a, b));
}

/* As in sse2.h, in both halves of the registers at once. */
#define LANE_HAS_STORE_PACKED
LANE_INLINE void lane_store_packed(float *to, const lane *values, int count) {
    lane quads[10];
    LANE_UNROLL
    for (int half = 0; half < 2; half++) {
        lane pairs[5];
        LANE_UNROLL
        for (int i = 0; i < count / 2; i++) {
            pairs[i] = half ? _mm256_unpackhi_ps(values[2 * i], values[2 * i + 1])
                            : _mm256_unpacklo_ps(values[2 * i], values[2 * i + 1]);
        }
        LANE_UNROLL
        for (int i = 0; i < count; i += 2) {
            const lane a = pairs[i % (count / 2)];
            const lane b = pairs[(i + 1) % (count / 2)];
            quads[(half * count + i) / 2] = i + 1 < count / 2 ? _mm256_shuffle_ps(a, b, 0x44)
                                            : i < count / 2   ? _mm256_shuffle_ps(a, b, 0xE4)
                                                              : _mm256_shuffle_ps(a, b, 0xEE);
        }
    }
    LANE_UNROLL
    for (int i = 0; i < count; i += 2) {
        lane_store(to + 4 * i, _mm256_permute2f128_ps(quads[i], quads[i + 1], 0x20));
        lane_store(to + 4 * (count + i), _mm256_permute2f128_ps(quads[i], quads[i + 1], 0x31));
    }
}

LANE_INLINE lane lane_max(lane a, lane b) {
    return _mm256_max_ps(a, b);
}

LANE_INLINE lane lane_min(lane a, lane b) {
    return _mm256_min_ps(a, b);
}

LANE_INLINE lane lane_sqrt(lane value) {
    return _mm256_sqrt_ps(value);
}

/* The estimate has 12 bits, too few for a rotation even after a step of Newton's method. */
LANE_INLINE lane lane_rsqrt(lane value) {
    return lane_div(lane_splat(1), lane_sqrt(value));
}

#define LANE_HAS_QUICK_RSQRT
LANE_INLINE lane lane_quick_rsqrt(lane value) {
    const lane estimate = _mm256_rsqrt_ps(value);
    const lane residual = lane_mul_sub(lane_splat(1), lane_mul(value, estimate), estimate);
    return lane_mul_add(estimate, lane_mul(lane_splat(0.5F), estimate), residual);
}

LANE_INLINE lane lane_flip(lane value, lane sign) {
    return _mm256_xor_ps(value, _mm256_and_ps(sign, lane_splat(-0.0F)));
}

LANE_INLINE lane lane_if_greater(lane a, lane b, lane then, lane otherwise) {
    return _mm256_blendv_ps(otherwise, then, _mm256_cmp_ps(a, b, _CMP_GT_OQ));
}

LANE_INLINE bool lane_any_greater(lane a, lane b) {
    return _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_GT_OQ)) != 0;
}

typedef struct lane_deal {
    __m256i sources, kept;
} lane_deal;

/* The permutation ignores the high bits of its indices, so the sign says which lanes to keep. */
#define DEAL_SIGNED_SOURCES(mask) (DEAL_SOURCES(mask) | DEAL_BITS(mask) << 7)

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    static const uint64_t deals[256] = {DEAL_256(DEAL_SIGNED_SOURCES)};
    const __m256i sources = _mm256_cvtepi8_epi32(_mm_loadl_epi64((const void *)&deals[mask]));
    return (lane_deal){sources, _mm256_srai_epi32(sources, 31)};
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    return _mm256_and_ps(_mm256_permutevar8x32_ps(lane_load(from), deal->sources),
                         _mm256_castsi256_ps(deal->kept));
}

/* Each lane picks the four bytes around its field, shifts the field to the top, and shifts it back
 * down with its sign. Bytes are shuffled only within each half, so each half is loaded from its own
 * first byte. */
LANE_INLINE void lane_unpack(const uint8_t *widths, size_t *bit, const uint8_t *const frames[2],
                             lane values[2]) {
    const field_bytes packed = next_field_bytes(widths, bit);
    const __m256i starts = _mm256_broadcastq_epi64(_mm_cvtsi64_si128((long long)packed.starts));
    const __m256i start = _mm256_shuffle_epi8(
        starts, _mm256_setr_epi32(0, 0x01010101, 0x02020202, 0x03030303, 0x04040404, 0x05050505,
                                  0x06060606, 0x07070707));
    const __m256i byte = _mm256_and_si256(_mm256_srli_epi32(start, 3), _mm256_set1_epi8(31));
    const __m256i bytes = _mm256_add_epi32(_mm256_sub_epi8(byte, _mm256_shuffle_epi32(byte, 0)),
                                           _mm256_set1_epi32(0x03020100));
    const __m256i width = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)widths));
    const __m256i right = _mm256_sub_epi32(_mm256_set1_epi32(32), width);
    const __m256i left =
        _mm256_or_si256(_mm256_sub_epi32(right, _mm256_and_si256(start, _mm256_set1_epi32(7))),
                        _mm256_cmpeq_epi32(width, _mm256_setzero_si256()));
    const size_t high_byte = packed.first_byte + (packed.starts >> 35 & 31);
    LANE_UNROLL
    for (int i = 0; i < 2; i++) {
        const __m256i data = _mm256_loadu2_m128i((const void *)(frames[i] + high_byte),
                                                 (const void *)(frames[i] + packed.first_byte));
        const __m256i words = _mm256_shuffle_epi8(data, bytes);
        values[i] = _mm256_cvtepi32_ps(_mm256_srav_epi32(_mm256_sllv_epi32(words, left), right));
    }
}

typedef struct affine {
    __m256 top; /* two rows */
    __m128 bottom;
} affine;

LANE_INLINE affine affine_load(const lmb_matrix *from) {
    return (affine){lane_load(from), _mm_loadu_ps(from->m[2])};
}

LANE_INLINE void affine_store(lmb_matrix *to, affine value) {
    lane_store((float *)to, value.top);
    _mm_storeu_ps(to->m[2], value.bottom);
}

LANE_INLINE affine affine_mul(affine left, const float *right, int stride) {
    const __m256 x = _mm256_broadcast_ps((const void *)right);
    const __m256 y = _mm256_broadcast_ps((const void *)(right + stride));
    const __m256 z = _mm256_broadcast_ps((const void *)(right + 2 * stride));
    __m256 top = _mm256_blend_ps(_mm256_setzero_ps(), left.top, 0x88);
    top = lane_mul_add(top, _mm256_permute_ps(left.top, 0x00), x);
    top = lane_mul_add(top, _mm256_permute_ps(left.top, 0x55), y);
    top = lane_mul_add(top, _mm256_permute_ps(left.top, 0xAA), z);
    __m128 bottom = _mm_blend_ps(_mm_setzero_ps(), left.bottom, 0x8);
    bottom = _mm_fmadd_ps(_mm_permute_ps(left.bottom, 0x00), _mm256_castps256_ps128(x), bottom);
    bottom = _mm_fmadd_ps(_mm_permute_ps(left.bottom, 0x55), _mm256_castps256_ps128(y), bottom);
    bottom = _mm_fmadd_ps(_mm_permute_ps(left.bottom, 0xAA), _mm256_castps256_ps128(z), bottom);
    return (affine){top, bottom};
}

#endif

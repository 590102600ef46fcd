/* Sixteen lanes: a whole row. plain.h says what each function means. */
#ifndef LMB_BASE_LANES_AVX512_H
#define LMB_BASE_LANES_AVX512_H

#include <immintrin.h>

#define LMB_KERNEL(name) name##_avx512
#define LANES 16

typedef __m512 lane;

LANE_INLINE lane lane_splat(float value) {
    return _mm512_set1_ps(value);
}

LANE_INLINE lane lane_add(lane a, lane b) {
    return _mm512_add_ps(a, b);
}

LANE_INLINE lane lane_sub(lane a, lane b) {
    return _mm512_sub_ps(a, b);
}

LANE_INLINE lane lane_mul(lane a, lane b) {
    return _mm512_mul_ps(a, b);
}

LANE_INLINE lane lane_div(lane a, lane b) {
    return _mm512_div_ps(a, b);
}

LANE_INLINE lane lane_mul_add(lane sum, lane a, lane b) {
    return _mm512_fmadd_ps(a, b, sum);
}

LANE_INLINE lane lane_mul_sub(lane sum, lane a, lane b) {
    return _mm512_fnmadd_ps(a, b, sum);
}

LANE_INLINE lane lane_load(const void *from) {
    return _mm512_loadu_ps(from);
}

LANE_INLINE lane lane_load_int16(const void *from) {
    return _mm512_cvtepi32_ps(_mm512_cvtepi16_epi32(_mm256_loadu_si256(from)));
}

LANE_INLINE lane lane_load_float_bytes(const uint8_t *from, int shift, int bias) {
    const __m512i bytes = _mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)from));
    return _mm512_castsi512_ps(_mm512_add_epi32(_mm512_sllv_epi32(bytes, _mm512_set1_epi32(shift)),
                                                _mm512_set1_epi32(bias)));
}

LANE_INLINE void lane_store(float *to, lane value) {
    _mm512_storeu_ps(to, value);
}

LANE_INLINE void lane_store_quads(float *to, lane a, lane b, lane c, lane d) {
    const lane low[2] = {_mm512_unpacklo_ps(a, b), _mm512_unpacklo_ps(c, d)};
    const lane high[2] = {_mm512_unpackhi_ps(a, b), _mm512_unpackhi_ps(c, d)};
    lane_store(to, _mm512_shuffle_ps(low[0], low[1], 0x44));
    lane_store(to + 16, _mm512_shuffle_ps(low[0], low[1], 0xEE));
    lane_store(to + 32, _mm512_shuffle_ps(high[0], high[1], 0x44));
    lane_store(to + 48, _mm512_shuffle_ps(high[0], high[1], 0xEE));
}

/* Only here: stores each lane's six values side by side, in six whole registers. It pairs the
 * values first, and then deals the pairs out as if they were doubles. */
#define LANE_HAS_STORE_SIXES
LANE_INLINE void lane_store_sixes(float *to, const lane values[6]) {
    static const int32_t pairing[2][16] = {
        {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23},
        {8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31}};
    static const int64_t dealing[3][8] = {
        {0, 8, 0, 1, 9, 1, 2, 10}, {2, 3, 11, 3, 4, 12, 4, 5}, {13, 5, 6, 14, 6, 7, 15, 7}};
    static const __mmask8 from_third_pair[3] = {0x24, 0x49, 0x92};
    LANE_UNROLL
    for (int half = 0; half < 2; half++) {
        __m512d pairs[3];
        LANE_UNROLL
        for (int i = 0; i < 3; i++) {
            pairs[i] = _mm512_castps_pd(_mm512_permutex2var_ps(
                values[2 * i], _mm512_loadu_si512(pairing[half]), values[2 * i + 1]));
        }
        LANE_UNROLL
        for (int i = 0; i < 3; i++) {
            const __m512i order = _mm512_loadu_si512(dealing[i]);
            const __m512d two = _mm512_permutex2var_pd(pairs[0], order, pairs[1]);
            _mm512_storeu_pd(to + 16 * (3 * half + i),
                             _mm512_mask_permutexvar_pd(two, from_third_pair[i], order, pairs[2]));
        }
    }
}

LANE_INLINE void lane_store_pairs(float *to, lane a, lane b) {
    lane_store(to, _mm512_unpacklo_ps(a, b));
    lane_store(to + LANES, _mm512_unpackhi_ps(a, b));
}

LANE_INLINE lane lane_max(lane a, lane b) {
    return _mm512_max_ps(a, b);
}

LANE_INLINE lane lane_min(lane a, lane b) {
    return _mm512_min_ps(a, b);
}

LANE_INLINE lane lane_sqrt(lane value) {
    return _mm512_sqrt_ps(value);
}

/* An estimate of 14 bits, and a step of Newton's method. */
LANE_INLINE lane lane_rsqrt(lane value) {
    const lane estimate = _mm512_rsqrt14_ps(value);
    const lane residual = lane_mul_sub(lane_splat(1), lane_mul(value, estimate), estimate);
    return lane_mul_add(estimate, lane_mul(lane_splat(0.5F), estimate), residual);
}

LANE_INLINE lane lane_flip(lane value, lane sign) {
    return _mm512_xor_ps(value, _mm512_and_ps(sign, lane_splat(-0.0F)));
}

LANE_INLINE lane lane_if_greater(lane a, lane b, lane then, lane otherwise) {
    return _mm512_mask_blend_ps(_mm512_cmp_ps_mask(a, b, _CMP_GT_OQ), otherwise, then);
}

LANE_INLINE bool lane_any_greater(lane a, lane b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_GT_OQ) != 0;
}

typedef __mmask16 lane_deal;

LANE_INLINE lane_deal lane_deal_to(unsigned mask) {
    return (lane_deal)mask;
}

LANE_INLINE lane lane_load_dealt(const float *from, const lane_deal *deal) {
    return _mm512_maskz_expand_ps(*deal, lane_load(from));
}

/* Each lane picks the four bytes around its field, shifts the field to the top, and shifts it
 * back down with its sign. */
LANE_INLINE void lane_unpack(const uint8_t *widths, size_t *bit, const uint8_t *const frames[2],
                             lane values[2]) {
    const __m128i packed = _mm_loadu_si128((const void *)widths);
    /* Multiplying by a one in each byte gives the running sums of each eight widths. */
    const __m128i sums = _mm_mullo_epi64(packed, _mm_set1_epi8(1));
    const int first_eight = _mm_extract_epi8(sums, 7);
    const __m512i width = _mm512_cvtepu8_epi32(packed);
    __m512i start = _mm512_cvtepu8_epi32(_mm_sub_epi8(sums, packed));
    start = _mm512_add_epi32(start, _mm512_set1_epi32((int)(*bit % 8)));
    start = _mm512_mask_add_epi32(start, 0xFF00, start, _mm512_set1_epi32(first_eight));
    const __m512i spread = _mm512_set4_epi32(0x0C0C0C0C, 0x08080808, 0x04040404, 0);
    const __m512i bytes = _mm512_add_epi32(_mm512_shuffle_epi8(_mm512_srli_epi32(start, 3), spread),
                                           _mm512_set1_epi32(0x03020100));
    const __m512i right = _mm512_sub_epi32(_mm512_set1_epi32(32), width);
    const __m512i left = _mm512_sub_epi32(right, _mm512_and_si512(start, _mm512_set1_epi32(7)));
    const __mmask16 has_width = _mm_test_epi8_mask(packed, packed);
    LANE_UNROLL
    for (int i = 0; i < 2; i++) {
        const __m512i words =
            _mm512_permutexvar_epi8(bytes, _mm512_loadu_si512(frames[i] + *bit / 8));
        values[i] = _mm512_maskz_cvtepi32_ps(
            has_width, _mm512_srav_epi32(_mm512_sllv_epi32(words, left), right));
    }
    *bit += (size_t)first_eight + (size_t)_mm_extract_epi8(sums, 15);
}

/* A row in each quarter. It goes to and from memory in two parts rather than under a mask, because
 * a child soon loads what its parent stored, and a masked store cannot hand its data on. */
typedef __m512 affine;

LANE_INLINE affine affine_load(const lmb_matrix *from) {
    return _mm512_insertf32x4(_mm512_zextps256_ps512(_mm256_loadu_ps((const float *)from)),
                              _mm_loadu_ps(from->m[2]), 2);
}

LANE_INLINE void affine_store(lmb_matrix *to, affine value) {
    _mm256_storeu_ps((float *)to, _mm512_castps512_ps256(value));
    _mm_storeu_ps(to->m[2], _mm512_extractf32x4_ps(value, 2));
}

LANE_INLINE affine affine_mul(affine left, const float *right, int stride) {
    const lane x = _mm512_broadcast_f32x4(_mm_loadu_ps(right));
    const lane y = _mm512_broadcast_f32x4(_mm_loadu_ps(right + stride));
    const lane z = _mm512_broadcast_f32x4(_mm_loadu_ps(right + 2 * stride));
    affine product = _mm512_maskz_mov_ps(0x8888, left);
    product = lane_mul_add(product, _mm512_permute_ps(left, 0x00), x);
    product = lane_mul_add(product, _mm512_permute_ps(left, 0x55), y);
    return lane_mul_add(product, _mm512_permute_ps(left, 0xAA), z);
}

#endif

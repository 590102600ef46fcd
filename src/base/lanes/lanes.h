/* The thin layer that the kernels are written over. Only kernels include it.
 *
 * A `lane` is LANES floats side by side: 16, 8, 4 or 1. Its arithmetic is by functions, since
 * MSVC has no operators for registers. Data is laid out in rows of 16 for every instruction set, so
 * a kernel takes 16 / LANES steps along a row. Each header below defines the same few things, and
 * plain.h, the shortest, says what each one means. */
#ifndef LMB_BASE_LANES_LANES_H
#define LMB_BASE_LANES_LANES_H

#include "limber/base.h"

#include <string.h>

/* Kernels pass registers in structs and arrays, which is free only once everything is inlined.
 * An unoptimised build keeps the functions, for the debugger and for counting each branch once. */
#if (defined(__GNUC__) || defined(__clang__)) && defined(__OPTIMIZE__)
#define LANE_INLINE static inline __attribute__((always_inline))
#define LANE_UNROLL _Pragma("GCC unroll 16")
#elif defined(_MSC_VER) && !defined(__clang__) && !defined(_DEBUG)
#define LANE_INLINE static __forceinline
#define LANE_UNROLL
#else
#define LANE_INLINE static inline
#define LANE_UNROLL
#endif

#if defined(LMB_KERNELS_AVX512)
#include "base/lanes/avx512.h"
#elif defined(LMB_KERNELS_AVX2)
#include "base/lanes/avx2.h"
#elif defined(LMB_KERNELS_SSE2)
#include "base/lanes/sse2.h"
#elif defined(LMB_KERNELS_NEON)
#include "base/lanes/neon.h"
#elif defined(LMB_KERNELS_WASM)
#include "base/lanes/wasm.h"
#else
#include "base/lanes/plain.h"
#endif

/* Where lane_store_quads() puts the four floats of one lane. */
LANE_INLINE int lane_quad_offset(int index) {
    return index % 4 * LANES + index / 4 * 4;
}

LANE_INLINE int lane_pair_offset(int index) {
    return index % 2 * 2 + index / 2 % 2 * LANES + index / 4 * 4;
}

#endif

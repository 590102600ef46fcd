/* The choice of instruction set. Each kernel is written once, over base/lanes/lanes.h, and the
 * build compiles it for every set that the target processor family has. */
#ifndef LMB_BASE_ISA_H
#define LMB_BASE_ISA_H

#include "limber/base.h"

/* The build defines LMB_VECTOR_KERNELS if it compiles more than the plain set. */
#ifdef LMB_VECTOR_KERNELS
#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC)
#define LMB_HAS_X86_KERNELS
#elif defined(__AARCH64EL__) || defined(_M_ARM64)
#define LMB_HAS_NEON_KERNELS
#elif defined(__wasm_simd128__)
#define LMB_HAS_WASM_KERNELS
#endif
#endif

typedef enum lmb_isa {
    LMB_ISA_PLAIN,
    LMB_ISA_NEON,
    LMB_ISA_WASM, /* WebAssembly's 128-bit SIMD */
    LMB_ISA_SSE2,
    LMB_ISA_AVX2,   /* with FMA */
    LMB_ISA_AVX512, /* with VBMI: Ice Lake, Zen 4 and later */
    LMB_ISA_COUNT
} lmb_isa;

const char *lmb_isa_name(lmb_isa isa);

/* Whether this build has its kernels, and this processor runs them. */
bool lmb_isa_is_available(lmb_isa isa);

/* The best available, or the one that LIMBER_ISA names. A model asks once, when it is made. */
lmb_isa lmb_choose_isa(void);

/* LMB_DECLARE_KERNEL(type, name) declares a function's versions, and LMB_KERNEL_FOR(isa, name) is
 * one of them. The kernel's own file defines LMB_KERNEL(name). */
#if defined(LMB_HAS_X86_KERNELS)
#define LMB_DECLARE_KERNEL(type, name) type name##_plain, name##_sse2, name##_avx2, name##_avx512
#define LMB_KERNEL_FOR(isa, name)                                                                  \
    ((isa) == LMB_ISA_AVX512 ? name##_avx512                                                       \
     : (isa) == LMB_ISA_AVX2 ? name##_avx2                                                         \
     : (isa) == LMB_ISA_SSE2 ? name##_sse2                                                         \
                             : name##_plain)
#elif defined(LMB_HAS_NEON_KERNELS)
#define LMB_DECLARE_KERNEL(type, name) type name##_plain, name##_neon
#define LMB_KERNEL_FOR(isa, name) ((isa) == LMB_ISA_NEON ? name##_neon : name##_plain)
#elif defined(LMB_HAS_WASM_KERNELS) /* an engine without SIMD refuses the whole module anyway */
#define LMB_DECLARE_KERNEL(type, name) type name##_wasm
#define LMB_KERNEL_FOR(isa, name) ((void)(isa), name##_wasm)
#else
#define LMB_DECLARE_KERNEL(type, name) type name##_plain
#define LMB_KERNEL_FOR(isa, name) ((void)(isa), name##_plain)
#endif

#endif

#include "base/isa.h"

#include "base/text.h"

#include <stdlib.h>

#if defined(LMB_HAS_X86_KERNELS) && defined(_MSC_VER)
#include <intrin.h>
#endif

const char *lmb_isa_name(lmb_isa isa) {
    static const char *const names[LMB_ISA_COUNT] = {"plain", "neon", "wasm",
                                                     "sse2",  "avx2", "avx512"};
    return names[isa];
}

#if defined(LMB_HAS_X86_KERNELS) && defined(_MSC_VER)

/* Bits of CPUID's leaves 1 and 7, and of XCR0, which says whose registers the system saves. They
 * are in Intel's Software Developer's Manual. */
static const uint32_t leaf_1_ecx_avx = 1U << 12 /* FMA */ | 1U << 27 /* OSXSAVE */ | 1U << 28;
static const uint32_t leaf_7_ebx_avx2 = 1U << 3 /* BMI1 */ | 1U << 5 | 1U << 8 /* BMI2 */;
static const uint32_t leaf_7_ebx_avx512 = 1U << 16 /* F */ | 1U << 17 /* DQ */ | 1U << 28 /* CD */ |
                                          1U << 30 /* BW */ | 1U << 31 /* VL */;
static const uint32_t leaf_7_ecx_vbmi = 1U << 1;
static const uint32_t xcr0_avx = 0x06;
static const uint32_t xcr0_avx512 = 0xE6;

static bool has_all(int bits, uint32_t wanted) {
    return ((uint32_t)bits & wanted) == wanted;
}

#ifdef __clang__
__attribute__((target("xsave")))
#endif
static int
saved_registers(void) {
    return (int)(_xgetbv(0) & 0xFF);
}

/* Microsoft's libraries have nothing behind __builtin_cpu_supports(), even for clang-cl. */
static lmb_isa best_isa(void) {
    enum {
        EAX,
        EBX,
        ECX,
        EDX,
        REGISTER_COUNT
    };
    int leaf_0[REGISTER_COUNT];
    int leaf_1[REGISTER_COUNT];
    int leaf_7[REGISTER_COUNT];
    __cpuid(leaf_0, 0);
    __cpuid(leaf_1, 1);
    if (leaf_0[EAX] < 7 || !has_all(leaf_1[ECX], leaf_1_ecx_avx)) {
        return LMB_ISA_SSE2;
    }
    __cpuidex(leaf_7, 7, 0);
    const int saved = saved_registers();
    if (!has_all(saved, xcr0_avx) || !has_all(leaf_7[EBX], leaf_7_ebx_avx2)) {
        return LMB_ISA_SSE2;
    }
    const bool has_avx512 = has_all(saved, xcr0_avx512) &&
                            has_all(leaf_7[EBX], leaf_7_ebx_avx512) &&
                            has_all(leaf_7[ECX], leaf_7_ecx_vbmi);
    return has_avx512 ? LMB_ISA_AVX512 : LMB_ISA_AVX2;
}

#elif defined(LMB_HAS_X86_KERNELS)

/* The compiler's library asks the processor only once, and asking is slow in a virtual machine. */
static lmb_isa best_isa(void) {
    __builtin_cpu_init();
    if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
          __builtin_cpu_supports("bmi2"))) {
        return LMB_ISA_SSE2;
    }
    const bool has_avx512 =
        __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return has_avx512 ? LMB_ISA_AVX512 : LMB_ISA_AVX2;
}

#else

static lmb_isa best_isa(void) {
#if defined(LMB_HAS_NEON_KERNELS)
    return LMB_ISA_NEON;
#elif defined(LMB_HAS_WASM_KERNELS)
    return LMB_ISA_WASM;
#else
    return LMB_ISA_PLAIN;
#endif
}

#endif

/* A processor that runs one of the x86 sets runs those before it. */
static bool is_within(lmb_isa isa, lmb_isa best) {
    const bool stands_alone = isa == LMB_ISA_NEON || isa == LMB_ISA_WASM || best == LMB_ISA_WASM;
    return stands_alone ? isa == best : isa <= best;
}

bool lmb_isa_is_available(lmb_isa isa) {
    return is_within(isa, best_isa());
}

lmb_isa lmb_choose_isa(void) {
    const char *wanted = getenv("LIMBER_ISA");
    const lmb_isa best = best_isa();
    for (lmb_isa isa = LMB_ISA_PLAIN; wanted && isa < best; isa++) {
        if (is_within(isa, best) && lmb_equal_ignoring_case(wanted, lmb_isa_name(isa))) {
            return isa;
        }
    }
    return best;
}

const char *lmb_instruction_set(void) {
    return lmb_isa_name(lmb_choose_isa());
}

#include "base/isa.h"

#include "base/text.h"

#include <stdlib.h>

const char *lmb_isa_name(lmb_isa isa) {
    static const char *const names[LMB_ISA_COUNT] = {"plain", "neon", "sse2", "avx2", "avx512"};
    return names[isa];
}

bool lmb_isa_is_available(lmb_isa isa) {
#if defined(LMB_HAS_X86_KERNELS)
    __builtin_cpu_init();
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                          __builtin_cpu_supports("bmi2");
    if (isa == LMB_ISA_AVX512) {
        return has_avx2 && __builtin_cpu_supports("avx512vbmi") &&
               __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
    }
    return isa == LMB_ISA_AVX2 ? has_avx2 : isa != LMB_ISA_NEON;
#elif defined(LMB_HAS_NEON_KERNELS)
    return isa == LMB_ISA_NEON || isa == LMB_ISA_PLAIN;
#else
    return isa == LMB_ISA_PLAIN;
#endif
}

lmb_isa lmb_choose_isa(void) {
    const char *wanted = getenv("LIMBER_ISA");
    lmb_isa best = LMB_ISA_PLAIN;
    for (lmb_isa isa = LMB_ISA_PLAIN; isa < LMB_ISA_COUNT; isa++) {
        if (!lmb_isa_is_available(isa)) {
            continue;
        }
        if (wanted && lmb_equal_ignoring_case(wanted, lmb_isa_name(isa))) {
            return isa;
        }
        best = isa;
    }
    return best;
}

const char *lmb_instruction_set(void) {
    return lmb_isa_name(lmb_choose_isa());
}

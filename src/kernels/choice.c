#include "kernels/kernels.h"

#ifdef __x86_64__
static const bm_kernels *avx2_if_supported(void) {
    return __builtin_cpu_supports("avx2") ? &bm_avx2_kernels : NULL;
}

static const bm_kernels *avx512_if_supported(void) {
    bool supported = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                     __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
    return supported ? &bm_avx512_kernels : NULL;
}
#else
static const bm_kernels *avx2_if_supported(void) {
    return NULL;
}

static const bm_kernels *avx512_if_supported(void) {
    return NULL;
}
#endif

const bm_kernels *bm_choose_kernels(bm_run *run) {
    bm_kernel_choice choice = run->options->kernels;
    if (choice == BM_KERNELS_PORTABLE)
        return &bm_portable_kernels;
    const bm_kernels *kernels = choice == BM_KERNELS_AVX2 ? NULL : avx512_if_supported();
    if (!kernels && choice != BM_KERNELS_AVX512)
        kernels = avx2_if_supported();
    if (!kernels && choice == BM_KERNELS_AUTO)
        kernels = &bm_portable_kernels;
    if (!kernels)
        bm_record_failure(run, BIMATCH_UNSUPPORTED, "this processor cannot run the %s kernels",
                          choice == BM_KERNELS_AVX2 ? "avx2" : "avx512");
    return kernels;
}

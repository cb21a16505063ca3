#define LANES 8
#define SMALL_KERNELS bm_avx512_small_kernels
#include "kernels/vectors.h"

#include <immintrin.h>

static inline real_vector lesser(real_vector a, real_vector b) {
    return _mm512_min_pd(a, b);
}

static inline real_vector greater(real_vector a, real_vector b) {
    return _mm512_max_pd(a, b);
}

static inline unsigned equal_bits(real_vector a, real_vector b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ);
}

static inline real_vector swap_lanes(real_vector a, int apart) {
    if (apart == 4)
        return _mm512_shuffle_f64x2(a, a, 0x4E);
    return apart == 2 ? _mm512_permutex_pd(a, 0x4E) : _mm512_permute_pd(a, 0x55);
}

static inline real_vector widen(const float *cells) {
    return _mm512_cvtps_pd(_mm256_loadu_ps(cells));
}

static inline integer_vector where_less(real_vector a, real_vector b, integer_vector chosen,
                                        integer_vector otherwise) {
    return (integer_vector)_mm512_mask_mov_epi64(
        (__m512i)otherwise, _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), (__m512i)chosen);
}

#include "kernels/small_match.inc"

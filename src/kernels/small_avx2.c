#define LANES 4
#define SMALL_KERNELS bm_avx2_small_kernels
#include "kernels/vectors.h"

#include <immintrin.h>

static inline real_vector lesser(real_vector a, real_vector b) {
    return _mm256_min_pd(a, b);
}

static inline real_vector greater(real_vector a, real_vector b) {
    return _mm256_max_pd(a, b);
}

static inline unsigned equal_bits(real_vector a, real_vector b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_EQ_OQ));
}

static inline real_vector swap_lanes(real_vector a, int apart) {
    return apart == 2 ? _mm256_permute2f128_pd(a, a, 1) : _mm256_permute_pd(a, 5);
}

static inline void transpose(real_vector block[LANES]) {
    real_vector next[LANES] = {
        _mm256_unpacklo_pd(block[0], block[1]), _mm256_unpackhi_pd(block[0], block[1]),
        _mm256_unpacklo_pd(block[2], block[3]), _mm256_unpackhi_pd(block[2], block[3])};
    for (int at = 0; at < LANES / 2; at++) {
        block[at] = _mm256_permute2f128_pd(next[at], next[at + 2], 0x20);
        block[at + 2] = _mm256_permute2f128_pd(next[at], next[at + 2], 0x31);
    }
}

static inline real_vector widen(const float *cells) {
    return _mm256_cvtps_pd(_mm_loadu_ps(cells));
}

static inline integer_vector where_less(real_vector a, real_vector b, integer_vector chosen,
                                        integer_vector otherwise) {
    return (integer_vector)_mm256_blendv_pd((__m256d)otherwise, (__m256d)chosen,
                                            _mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

#include "kernels/small_match.inc"

#define LANES 4
#define KERNELS bm_avx2_kernels
#define SMALL_KERNELS bm_avx2_small_kernels
#include "kernels/vectors.h"

#include <immintrin.h>

static inline unsigned lane_bits(integer_vector mask) {
    return (unsigned)_mm256_movemask_pd((__m256d)mask);
}

static inline unsigned bits_below(real_vector a, real_vector b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

static inline real_vector lesser(real_vector a, real_vector b) {
    return _mm256_min_pd(a, b);
}

static inline real_vector gather(const double *values, const int32_t *places) {
    return (real_vector){values[places[0]], values[places[1]], values[places[2]],
                         values[places[3]]};
}

static inline real_vector roots_of(real_vector squares) {
    return _mm256_sqrt_pd(squares);
}

static inline double least_of(real_vector lanes) {
    __m128d half = _mm_min_pd(_mm256_castpd256_pd128(lanes), _mm256_extractf128_pd(lanes, 1));
    return _mm_cvtsd_f64(_mm_min_sd(half, _mm_unpackhi_pd(half, half)));
}

#include "kernels/table.inc"

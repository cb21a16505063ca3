#define LANES 8
#define KERNELS bm_avx512_kernels
#define SMALL_KERNELS bm_avx512_small_kernels
#include "kernels/vectors.h"

#include <immintrin.h>

static inline unsigned lane_bits(integer_vector mask) {
    return _mm512_movepi64_mask((__m512i)mask);
}

static inline unsigned bits_below(real_vector a, real_vector b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

static inline real_vector lesser(real_vector a, real_vector b) {
    return _mm512_min_pd(a, b);
}

static inline real_vector gather(const double *values, const int32_t *places) {
    return _mm512_i32gather_pd(_mm256_loadu_si256((const void *)places), values, sizeof *values);
}

static inline real_vector roots_of(real_vector squares) {
    return _mm512_sqrt_pd(squares);
}

static inline double least_of(real_vector lanes) {
    return _mm512_reduce_min_pd(lanes);
}

#include "kernels/table.inc"

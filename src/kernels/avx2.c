#define LANES 4
#define KERNELS bm_avx2_kernels
#define SMALL_KERNELS bm_avx2_small_kernels
#include "kernels/vectors.h"

#include <immintrin.h>

static inline unsigned lane_bits(integer_vector mask) {
    return (unsigned)_mm256_movemask_pd((__m256d)mask);
}

#include "kernels/table.inc"

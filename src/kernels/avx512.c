#define LANES 8
#define KERNELS bm_avx512_kernels
#define SMALL_KERNELS bm_avx512_small_kernels
#include "kernels/vectors.h"

#include <immintrin.h>

static inline unsigned lane_bits(integer_vector mask) {
    return _mm512_movepi64_mask((__m512i)mask);
}

#include "kernels/table.inc"

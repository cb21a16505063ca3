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

static inline void transpose(real_vector block[LANES]) {
    real_vector next[LANES];
    for (int at = 0; at < LANES; at += 2) {
        next[at] = _mm512_unpacklo_pd(block[at], block[at + 1]);
        next[at + 1] = _mm512_unpackhi_pd(block[at], block[at + 1]);
    }
    real_vector last[LANES];
    for (int pair = 0; pair < LANES / 2; pair++) {
        int at = pair + (pair & 2);
        last[at] = _mm512_shuffle_f64x2(next[at], next[at + 2], 0x88);
        last[at + 2] = _mm512_shuffle_f64x2(next[at], next[at + 2], 0xDD);
    }
    for (int at = 0; at < LANES / 2; at++) {
        block[at] = _mm512_shuffle_f64x2(last[at], last[at + 4], 0x88);
        block[at + 4] = _mm512_shuffle_f64x2(last[at], last[at + 4], 0xDD);
    }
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

/* The compiler's generic vectors, of LANES 64-bit lanes. A comparison of two gives an
 * integer_vector whose lanes are all ones or all zeros. */
#ifndef BM_KERNELS_VECTORS_H
#define BM_KERNELS_VECTORS_H

#include <stdint.h>

/* These may stand at any address that suits one lane. */
typedef double real_vector __attribute__((vector_size(LANES * 8), aligned(8), may_alias));
typedef int64_t integer_vector __attribute__((vector_size(LANES * 8), aligned(8), may_alias));
typedef float real_half_vector __attribute__((vector_size(LANES * 4), aligned(4), may_alias));
typedef int32_t integer_half_vector __attribute__((vector_size(LANES * 4), aligned(4), may_alias));
typedef uint64_t wrapping_vector __attribute__((vector_size(LANES * 8)));

#endif

/* Two lanes, which SSE2, NEON and their like all have. */
#define LANES 2
#define KERNELS bm_portable_kernels
#define SMALL_KERNELS bm_portable_small_kernels
#include "kernels/vectors.h"

static inline unsigned lane_bits(integer_vector mask) {
    return (unsigned)((mask[0] & 1) | (mask[1] & 2));
}

#include "kernels/table.inc"

/* Two lanes, which SSE2, NEON and their like all have. */
#define LANES 2
#define KERNELS bm_portable_kernels
#define SMALL_KERNELS bm_portable_small_kernels
#include "kernels/vectors.h"

static inline unsigned lane_bits(integer_vector mask) {
    return (unsigned)((mask[0] & 1) | (mask[1] & 2));
}

static inline unsigned bits_below(real_vector a, real_vector b) {
    return lane_bits(a < b);
}

static inline real_vector lesser(real_vector a, real_vector b) {
    integer_vector is_less = a < b;
    return (real_vector)((is_less & (integer_vector)a) | (~is_less & (integer_vector)b));
}

static inline real_vector gather(const double *values, const int32_t *places) {
    return (real_vector){values[places[0]], values[places[1]]};
}

static inline real_vector roots_of(real_vector squares) {
    return (real_vector){__builtin_sqrt(squares[0]), __builtin_sqrt(squares[1])};
}

static inline double least_of(real_vector lanes) {
    return lanes[0] < lanes[1] ? lanes[0] : lanes[1];
}

#include "kernels/table.inc"

#define LANES 2
#define SMALL_KERNELS bm_portable_small_kernels
#include "kernels/vectors.h"

static inline integer_vector where_less(real_vector a, real_vector b, integer_vector chosen,
                                        integer_vector otherwise) {
    integer_vector less = a < b;
    return (less & chosen) | (~less & otherwise);
}

static inline real_vector lesser(real_vector a, real_vector b) {
    return (real_vector)where_less(a, b, (integer_vector)a, (integer_vector)b);
}

static inline real_vector greater(real_vector a, real_vector b) {
    return (real_vector)where_less(b, a, (integer_vector)a, (integer_vector)b);
}

static inline unsigned equal_bits(real_vector a, real_vector b) {
    integer_vector bits = (a == b) & (integer_vector){1, 2};
    return (unsigned)(bits[0] | bits[1]);
}

static inline real_vector swap_lanes(real_vector a, int apart) {
    (void)apart;
    return (real_vector){a[1], a[0]};
}

static inline void transpose(real_vector block[LANES]) {
    real_vector first = block[0];
    block[0] = (real_vector){first[0], block[1][0]};
    block[1] = (real_vector){first[1], block[1][1]};
}

static inline real_vector widen(const float *cells) {
    return (real_vector){cells[0], cells[1]};
}

#include "kernels/small_match.inc"

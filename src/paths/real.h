/* The arithmetic of doubles. A cost is factor * weight, where the factor holds sense and scale. */
#ifndef BM_PATHS_REAL_H
#define BM_PATHS_REAL_H

#include "core/result.h"

#include <float.h>
#include <math.h>

typedef double value;

#define HIGHEST ((double)INFINITY)
#define LOWEST (-(double)INFINITY)
#define ROUNDS true

static inline value cost_of(bimatch_type type, const void *weight, value factor) {
    return bm_load_real(type, weight) * factor;
}

static inline value value_of(bimatch_number number, double scale) {
    return number.real * scale;
}

/* A dual beyond the range of doubles stops at its end; the checker reports what that costs. */
static inline bimatch_number number_of(value amount, double scale) {
    double real = amount / scale;
    return bm_real(isinf(real) ? copysign(DBL_MAX, real) : real);
}

static inline void store_dual(bimatch_result *result, int side, int32_t node, value dual,
                              double scale) {
    result->real_duals[side][node] = number_of(dual, scale).real;
}

#endif

/* Exact arithmetic, for the integer type `value`. A cost is the weight times 1 or -1, and the
 * scale is always 1. */
#ifndef BM_PATHS_INTEGER_H
#define BM_PATHS_INTEGER_H

#include "core/result.h"

#define LOWEST (-HIGHEST - 1)
#define ROUNDS false

static inline value cost_of(bimatch_type type, const void *weight, value factor) {
    return bm_load_integer(type, weight) * factor;
}

static inline value value_of(bimatch_number number, double scale) {
    (void)scale;
    return (value)bm_integer_of(number);
}

static inline bimatch_number number_of(value amount, double scale) {
    (void)scale;
    return bm_integer(amount);
}

static inline void store_dual(bimatch_result *result, int side, int32_t node, value dual,
                              double scale) {
    (void)scale;
    result->exact_duals[side][node] = dual;
}

#endif

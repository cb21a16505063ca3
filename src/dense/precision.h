/* Whether a solver that works in doubles throughout may keep its answer. */
#ifndef BM_DENSE_PRECISION_H
#define BM_DENSE_PRECISION_H

#include "core/number.h"

#include <math.h>

/* Sums of a few numbers within it are safe. */
static inline double bm_safe_bound(bool exact) {
    return exact ? 0x1p50 : 0x1p960;
}

/* Potentials only rise, so the last ones and the pairs' costs bound every number that mattered. */
typedef struct bm_magnitudes {
    double potential, largest_cost, smallest_cost;
} bm_magnitudes;

static inline bm_magnitudes bm_no_magnitudes(void) {
    return (bm_magnitudes){0, 0, INFINITY};
}

static inline void bm_note_pair(bm_magnitudes *seen, double level, double dual, double cost) {
    double both = fabs(level) + fabs(dual);
    cost = fabs(cost);
    seen->potential = BM_MAX(seen->potential, both);
    seen->largest_cost = BM_MAX(seen->largest_cost, cost);
    if (cost > 0)
        seen->smallest_cost = BM_MIN(cost, seen->smallest_cost);
}

/* Integers must have stayed exact, and reals must not have been rounded by far larger ones. */
static inline bool bm_kept_precision(const bm_magnitudes *seen, bool exact) {
    const double above_largest = 0x1p14;  /* keeps the gap far below the checker's tolerance */
    const double above_smallest = 0x1p32; /* leaves every pair's cost 20 bits */
    return seen->potential < bm_safe_bound(exact) &&
           (exact || (seen->potential <= seen->largest_cost * above_largest &&
                      seen->potential <= seen->smallest_cost * above_smallest));
}

#endif

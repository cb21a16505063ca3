/* Sums of doubles that never come out too low, with no change to the rounding mode. */
#ifndef BM_VERIFY_ROUNDING_H
#define BM_VERIFY_ROUNDING_H

#include <float.h>
#include <math.h>

/* Returns the rounded sum, and sets what it lost: exactly, unless the sum overflows. */
static inline double bm_two_sum(double a, double b, double *lost) {
    double sum = a + b;
    *lost = fabs(a) >= fabs(b) ? (a - sum) + b : (b - sum) + a;
    return sum;
}

static inline double bm_next_up(double value) {
    return nextafter(value, INFINITY);
}

static inline double bm_add_up(double a, double b) {
    double lost = 0;
    double sum = bm_two_sum(a, b, &lost);
    return lost > 0 ? bm_next_up(sum) : sum;
}

static inline double bm_sum_up_unscaled(double a, double b, double c, double d) {
    double lost[3];
    double sum = bm_two_sum(bm_two_sum(bm_two_sum(a, b, &lost[0]), c, &lost[1]), d, &lost[2]);
    return bm_add_up(sum, bm_add_up(bm_add_up(lost[0], lost[1]), lost[2]));
}

/* At least a + b + c + d, for finite terms, and close to it even when they cancel. */
static inline double bm_sum_up(double a, double b, double c, double d) {
    if (fabs(a) + fabs(b) + fabs(c) + fabs(d) < DBL_MAX / 2)
        return bm_sum_up_unscaled(a, b, c, d);
    /* Dividing loses at most half of the smallest double from each term. */
    double eighth = bm_add_up(bm_sum_up_unscaled(a / 8, b / 8, c / 8, d / 8), 2 * DBL_TRUE_MIN);
    return fmax(8 * eighth, -DBL_MAX);
}

#endif

/* The largest excess among a line's edges (see real.c), for weights that come one by one. */
#ifndef BM_VERIFY_EXCESS_H
#define BM_VERIFY_EXCESS_H

#include "verify/rounding.h"

#include <stdint.h>

typedef struct bm_excess {
    double price;
    double line_dual;
    double safe;   /* an edge whose gain - dual rounds to at most this cannot raise the amount */
    double amount; /* at least the excess of every edge so far */
    int64_t node;  /* the far end of the edge that raised it last */
} bm_excess;

/* Rounding keeps order: if gain - dual rounds to at most this, the edge has no excess. */
static inline double bm_safe_top(double price, double line_dual) {
    return -bm_next_up(bm_add_up(-line_dual, -price));
}

static inline bm_excess bm_excess_start(double price, double line_dual) {
    return (bm_excess){price, line_dual, bm_safe_top(price, line_dual), 0, 0};
}

static inline double bm_excess_of(const bm_excess *line, double gain, double dual) {
    return bm_sum_up(-line->price, -line->line_dual, -dual, gain);
}

static inline void bm_excess_add(bm_excess *line, double gain, double dual, int64_t node) {
    if (gain - dual <= line->safe)
        return;
    double amount = bm_excess_of(line, gain, dual);
    if (amount > line->amount) {
        line->amount = amount;
        line->node = node;
        line->safe = -bm_next_up(dual - gain);
    }
}

#endif

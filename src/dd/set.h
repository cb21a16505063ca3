/* Sets of indices, as OBDDs. A set is not tied to x or y, so nothing is ever renamed. */
#ifndef BM_DD_SET_H
#define BM_DD_SET_H

#include "dd/logic.h"

/* bm_set_apply past its terminal cases, which are most calls and so are inline. */
bm_node bm_set_combine(bm_dd *dd, bm_connective connective, bm_node a, bm_node b);

static inline bm_node bm_set_apply(bm_dd *dd, bm_connective connective, bm_node a, bm_node b) {
    bm_node result = BM_NONE;
    return bm_connect_at_once(connective, a, b, &result) ? result
                                                         : bm_set_combine(dd, connective, a, b);
}

static inline bm_node bm_set_and(bm_dd *dd, bm_node a, bm_node b) {
    return bm_set_apply(dd, BM_AND, a, b);
}

static inline bm_node bm_set_or(bm_dd *dd, bm_node a, bm_node b) {
    return bm_set_apply(dd, BM_OR, a, b);
}

static inline bm_node bm_set_minus(bm_dd *dd, bm_node a, bm_node b) {
    return bm_set_apply(dd, BM_MINUS, a, b);
}

/* The indices 0 to bound - 1. */
bm_node bm_set_below(bm_dd *dd, int64_t bound);

int64_t bm_set_count(bm_dd *dd, bm_node set);

/* The `count` smallest members, or all if there are fewer. */
bm_node bm_set_first(bm_dd *dd, bm_node set, int64_t count);

/* `set` is not empty. */
int64_t bm_set_least(const bm_dd *dd, bm_node set);

bool bm_set_contains(const bm_dd *dd, bm_node set, int64_t index);

#endif

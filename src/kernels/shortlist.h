/* A line's best few cells at given prices. The value of a cell is its cost plus its price. */
#ifndef BM_KERNELS_SHORTLIST_H
#define BM_KERNELS_SHORTLIST_H

#include "bimatch.h"

enum {
    BM_LISTED = 16
};

/* Slots ascend in value as it was when they were chosen. Unused ones have an infinite cost and
 * place 0. */
typedef struct bm_shortlist {
    double costs[BM_LISTED];
    int32_t places[BM_LISTED];
    double bound;  /* no other cell had a lower value; infinite if there is none */
    double spread; /* from the first slot's value to the last one's */
} bm_shortlist;

/* Adjacent cells, whose costs are factor * cell. An infinite value is no choice. */
typedef struct bm_line {
    const void *cells;
    bimatch_type type;
    int32_t count;
    double factor; /* 1 or -1 */
    const double *prices;
    int32_t first_tie;     /* this place wins ties, and decides which others do */
    size_t readable_bytes; /* from `cells` on, to fetch ahead; may be 0 */
} bm_line;

/* The slot of least value, the first if several; that value; and the least of the other slots. */
typedef struct bm_favourite {
    double value;
    double runner_up;
    int slot;
} bm_favourite;

static inline size_t bm_shortlist_scratch(int32_t count) {
    return ((size_t)count / 8 + 128) * sizeof(double);
}

#endif

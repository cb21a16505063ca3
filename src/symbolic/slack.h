/* The slack l(x) + l(y) - W(x, y) of feasible labels. Each question about it is one recursion over
 * W and the labels, with no diagram of the slack in between. */
#ifndef BM_SYMBOLIC_SLACK_H
#define BM_SYMBOLIC_SLACK_H

#include "dd/weights.h"

/* How a stored weight is read: complemented when minimising, which reverses the order and, unlike
 * negation, cannot overflow; then without its lowest `shift` bits. */
typedef struct bm_reading {
    bool complement;
    int shift;
} bm_reading;

static inline int64_t bm_read_weight(bm_reading reading, int64_t weight) {
    return (weight ^ -(int64_t)reading.complement) >> reading.shift;
}

static inline int64_t bm_read_best(bm_reading reading, bm_range range) {
    return bm_read_weight(reading, reading.complement ? range.low : range.high);
}

/* Some edges of W, with the labels of their ends. Arrays are indexed by bimatch_side. */
typedef struct bm_labelled {
    bm_node weights;
    bm_node labels[2];
    bm_node ends[2]; /* only edges between these sets count */
} bm_labelled;

/* The edges whose slack is at most `margin`: with a margin of 0, eq. 14. */
bm_node bm_near_edges(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 margin);

/* The same edges with their weights. */
bm_node bm_near_weights(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 margin);

/* The least slack (eq. 16), known to be at least `bound`; BM_INT128_MAX if there is no edge. */
bm_int128 bm_least_slack(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 bound);

#endif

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

/* The edges with no slack (eq. 14). */
bm_node bm_tight_edges(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2]);

/* The weights of the edges whose slack is at most `margin`. */
bm_node bm_near_edges(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2],
                      int margin);

/* The least slack between two sets that no tight edge joins (eq. 16), or BM_INT128_MAX if no edge
 * joins them at all. */
bm_int128 bm_least_slack(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2],
                         const bm_node sets[2]);

#endif

/* Direct matching through a proximity function (the paper's section 4.2).
 *
 * Eq. 17 lets each node choose its nearest partner, through a third variable z. Both of the paper's
 * proximity functions compare indices from the top bit down, so the same choice is a recursion on
 * quadrants: settle the nearer quadrants, then offer the others to the nodes that are left. The
 * result is the maximal matching that comes of repeatedly taking the pairs that choose each other
 * under eq. 17. */
#ifndef BM_SYMBOLIC_PROXIMITY_H
#define BM_SYMBOLIC_PROXIMITY_H

#include "dd/store.h"

typedef struct bm_pairs {
    bm_node relation;
    bm_node ends[2]; /* its rows and its columns */
} bm_pairs;

/* A maximal matching of `edges` between `rows` and `columns`. */
bm_pairs bm_closest_pairs(bm_dd *dd, bm_proximity proximity, bm_node edges, bm_node rows,
                          bm_node columns);

#endif

/* Rank and select on sets, from a table of sizes that is made once. Reading it changes nothing, in
 * the store or its cache, and takes one step a bit of the index. */
#ifndef BM_QUERY_RANKS_H
#define BM_QUERY_RANKS_H

#include "dd/store.h"

typedef struct bm_ranks {
    const bm_dd *dd;
    int64_t *sizes; /* by handle: the members within a node's own span; 0 until it is added */
} bm_ranks;

/* For the sets that exist now. They must be kept through every collection. */
bool bm_ranks_init(bm_run *run, bm_pool *pool, bm_ranks *ranks, const bm_dd *dd);
bool bm_ranks_add(bm_run *run, bm_ranks *ranks, bm_node set);

/* How many members are below `bound`, which is at least 0. */
int64_t bm_ranks_below(const bm_ranks *ranks, bm_node set, int64_t bound);

/* The index that has `rank` others before it, among those `inside` the set or those outside. It
 * must exist. */
int64_t bm_ranks_select(const bm_ranks *ranks, bm_node set, bool inside, int64_t rank);

#endif

/* What questions about a rule's result need, worked out once. After that they only read, so any
 * number of threads may ask at a time. */
#ifndef BM_QUERY_INDEX_H
#define BM_QUERY_INDEX_H

#include "core/result.h"
#include "dd/diagrams.h"
#include "query/ranks.h"

/* Arrays of two are indexed by bimatch_side. */
typedef struct bm_index {
    bm_ranks ranks; /* of the cover and the classes */

    /* For a matching by classes. The transfers of class c, by rank, are those numbered
     * order[starts[c]] up to order[starts[c + 1]]. */
    int64_t *starts[2];
    int64_t *order[2];
    int64_t *weights; /* of one pair of each transfer; the checker proves the others equal */
} bm_index;

/* Sets result->index and result->price from the finished diagrams of a rule's result, infeasible
 * or not. Rejects classes whose transfers name no pairs. */
bool bm_index_matching(bm_run *run, bimatch_result *result);

static inline bool bm_is_listed(const bimatch_result *result) {
    return result->problem.graph->kind != BM_GRAPH_RULE;
}

/* The member of a transfer's class on `side` that is in its pair number `offset`. */
static inline int64_t bm_transfer_node(const bimatch_result *result, const bm_transfer *transfer,
                                       bimatch_side side, int64_t offset) {
    bm_node members = result->diagrams->classes->members[side][transfer->classes[side]];
    return bm_ranks_select(&result->index->ranks, members, true,
                           transfer->first_rank[side] + offset);
}

#endif

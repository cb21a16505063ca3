/* The nodes inside or outside a result's vertex cover. For a rule, the time does not depend on the
 * number of nodes. */
#ifndef BM_QUERY_COVER_H
#define BM_QUERY_COVER_H

#include "query/index.h"

/* The node exists. */
bool bm_cover_has(const bimatch_result *result, bimatch_side side, int64_t node);

int64_t bm_cover_count(const bimatch_result *result, bimatch_side side, bool inside);

/* The least such node after `node`, which is -1 at the start. There must be one. */
int64_t bm_cover_next(const bimatch_result *result, bimatch_side side, bool inside, int64_t node);

/* What a cover says about a graph with capacities. The nodes of the smaller side outside it need
 * more pairs than its nodes on the other side and the edges that it misses can give them. */
typedef struct bm_shortfall {
    bm_int128 needed;
    bm_int128 places;
    int64_t other_edges;
} bm_shortfall;

/* O(edges). */
bm_shortfall bm_cover_shortfall(const bimatch_result *result);

#endif

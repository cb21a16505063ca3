/* Shortest augmenting paths over shortlists. The bound of a list enters the search like an edge,
 * and if the search gets that far, the source is asked for more. So paths are shortest among all
 * edges, listed or not, and no pass over the costs is needed to confirm them.
 *
 * Before and after each search, no matched source has an edge whose value is below its level. */
#ifndef BM_MARKET_SEARCH_H
#define BM_MARKET_SEARCH_H

#include "market/heap.h"
#include "market/market.h"

/* All the edges of each source, for a search that does not use the market's lists. */
typedef struct bm_adjacency {
    int64_t *start;
    int32_t *places;
    double *costs;
} bm_adjacency;

typedef struct bm_visit {
    double cost;  /* of the edge from `via` */
    double price; /* kept here while the target is closed and its price is infinite */
    int32_t via;
} bm_visit;

typedef struct bm_search {
    bm_market *market;
    bm_pool *pool;
    bm_deals *deals;
    const bm_adjacency *adjacency; /* NULL: the market's lists */
    int32_t targets;

    double *keys; /* by target: the least distance offered */
    bm_visit *visits;
    int32_t *offered; /* the targets with a key */
    int32_t offered_count;
    int32_t *closed;
    int32_t closed_count;
    double *bases;     /* by source: its distance less its level */
    uint8_t *ran_out;  /* by source: its list did, in this search */
    int32_t *outdated; /* those sources */
    int32_t outdated_count;
    double *free_prices; /* scratch */
    bm_heap frontier;
    bm_heap bounds;

    /* The best end so far: a free target, or else a source that goes free at the ceiling. */
    double length;
    double rounding; /* of the length */
    int32_t last_target;
    int32_t last_source;
} bm_search;

bool bm_search_open(bm_search *search, bm_pool *pool, bm_market *market, bm_deals *deals,
                    const bm_adjacency *adjacency);

/* Matches a free source, unless it or another goes free at the ceiling. If there is no path, or the
 * market fails, it is false; the targets in `closed` are then out of the market. */
bool bm_search_from(bm_search *search, int32_t root);

/* The same from all free sources at once, which stand at the ceiling and raise it. */
bool bm_search_from_all(bm_search *search);

#endif

#include "market/floor.h"

#include "market/search.h"

#include <string.h>

static bool is_overpriced(const bm_deals *deals, int32_t target) {
    return deals->source_of[target] == BM_NOBODY && deals->prices[target] > 0 &&
           deals->prices[target] < INFINITY;
}

/* Counts each target's edges, or with `edges->places` set, files them. A pair's edge is among them,
 * since it is an edge like any other once a search has undone the pair. */
static void file_edges(const bm_market *market, bm_adjacency *edges, int64_t *next) {
    const bm_deals *deals = &market->deals;
    for (int32_t source = 0; source < market->costs->sources; source++) {
        const bm_shortlist *list = &market->lists[source];
        int32_t own = deals->target_of[source];
        for (int slot = 0; market->takes_part[source] && slot <= BM_LISTED; slot++) {
            bool is_own = slot == BM_LISTED;
            int32_t target = is_own ? own : list->places[slot];
            if (is_own ? own == BM_NOBODY : target == own || list->costs[slot] == INFINITY)
                continue;
            int64_t at = next[target]++;
            if (edges->places) {
                edges->places[at] = source;
                edges->costs[at] = is_own ? deals->paid[source] : list->costs[slot];
            }
        }
    }
}

static bool transpose_lists(const bm_market *market, bm_pool *pool, bm_adjacency *edges) {
    int32_t targets = market->costs->targets;
    *edges = (bm_adjacency){.start = BM_NEW_ZEROED(market->run, pool, int64_t, targets + 2)};
    if (!edges->start)
        return false;
    file_edges(market, edges, edges->start + 2);
    for (int32_t target = 0; target < targets; target++)
        edges->start[target + 2] += edges->start[target + 1];
    edges->places = BM_NEW(market->run, pool, int32_t, edges->start[targets + 1]);
    edges->costs = BM_NEW(market->run, pool, double, edges->start[targets + 1]);
    if (edges->costs)
        file_edges(market, edges, edges->start + 1);
    return edges->costs != NULL;
}

/* The same deals as the targets see them: a price is minus a level, and a level minus a price. */
static bool mirror(const bm_market *market, bm_pool *pool, bm_deals *mirrored) {
    const bm_deals *deals = &market->deals;
    *mirrored = (bm_deals){deals->source_of, deals->target_of,
                           BM_NEW(market->run, pool, double, market->costs->targets),
                           BM_NEW(market->run, pool, double, market->costs->sources), 0};
    for (int32_t source = 0; source < market->costs->sources && bm_ok(market->run); source++) {
        mirrored->prices[source] =
            market->takes_part[source] ? -bm_level_of(deals, source) : INFINITY;
        if (deals->target_of[source] != BM_NOBODY)
            mirrored->paid[deals->target_of[source]] = deals->paid[source];
    }
    return bm_ok(market->run);
}

static void take_back(bm_market *market, const bm_deals *mirrored) {
    bm_deals *deals = &market->deals;
    double fall = 0;
    for (int32_t target = 0; target < market->costs->targets; target++) {
        int32_t source = deals->source_of[target];
        double old = deals->prices[target];
        double price = -bm_level_of(mirrored, target);
        if (source != BM_NOBODY)
            deals->paid[source] = mirrored->paid[target];
        if (old == INFINITY || price >= old)
            continue;
        deals->prices[target] = BM_MAX(price, 0);
        fall = BM_MAX(fall, old - deals->prices[target]);
    }
    for (int32_t source = 0; source < market->costs->sources; source++)
        if (market->takes_part[source])
            market->lists[source].bound -= fall;
}

bool bm_lower_to_floor(bm_market *market) {
    int32_t targets = market->costs->targets;
    int32_t first = 0;
    while (first < targets && !is_overpriced(&market->deals, first))
        first++;
    if (first == targets)
        return false;
    bm_pool pool = {0};
    bm_adjacency edges;
    bm_deals mirrored;
    bm_search search;
    uint8_t *is_root = BM_NEW(market->run, &pool, uint8_t, targets);
    if (is_root && transpose_lists(market, &pool, &edges) && mirror(market, &pool, &mirrored) &&
        bm_search_open(&search, &pool, market, &mirrored, &edges)) {
        for (int32_t target = 0; target < targets; target++)
            is_root[target] = is_overpriced(&market->deals, target);
        for (int32_t target = first; target < targets && bm_ok(market->run); target++)
            if (is_root[target])
                bm_search_from(&search, target);
        take_back(market, &mirrored);
    }
    bm_pool_release(market->run, &pool);
    return true;
}

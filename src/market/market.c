#include "market/market.h"

#include "core/parallel.h"

#include <string.h>

static size_t scratch_stride(const bm_market *market) {
    return (market->costs->scratch_bytes / 64 + 1) * 64;
}

bool bm_market_open(bm_market *market) {
    bm_run *run = market->run;
    bm_pool *pool = &market->pool;
    size_t sources = (size_t)market->costs->sources;
    size_t targets = (size_t)market->costs->targets;
    bm_deals *deals = &market->deals;
    int threads = bm_thread_count(run);
    /* A thread's scratch may hold a panel, which must stay a small share of the costs. */
    market->workers = BM_MIN(threads, 1 + market->costs->sources / (8 * BM_PANEL));
    market->takes_part = BM_NEW(run, pool, uint8_t, sources);
    market->lists = bm_alloc_aligned(run, pool, sources, sizeof *market->lists);
    market->scratch = bm_alloc_aligned(run, pool, (size_t)market->workers, scratch_stride(market));
    deals->target_of = BM_NEW(run, pool, int32_t, sources);
    deals->source_of = BM_NEW(run, pool, int32_t, targets);
    deals->paid = BM_NEW(run, pool, double, sources);
    deals->prices = bm_alloc_aligned(run, pool, targets, sizeof *deals->prices);
    if (!bm_ok(run))
        return false;
    deals->ceiling = INFINITY;
    memset(deals->prices, 0, targets * sizeof *deals->prices);
    memset(market->takes_part, true, sources);
    bm_market_reset(market);
    return true;
}

void bm_market_reset(bm_market *market) {
    bm_deals *deals = &market->deals;
    market->sparsity = 1;
    market->bidders = market->offered = 0;
    for (int32_t source = 0; source < market->costs->sources; source++) {
        deals->target_of[source] = BM_NOBODY;
        market->bidders += market->takes_part[source];
    }
    for (int32_t target = 0; target < market->costs->targets; target++) {
        bool is_offered = deals->prices[target] < INFINITY;
        deals->source_of[target] = BM_NOBODY;
        deals->prices[target] = is_offered ? 0 : INFINITY;
        market->offered += is_offered;
    }
}

static bm_request next_request(bm_market *market, const double *prices, int64_t lists) {
    *(market->sparsity > 1 ? &market->counts.samples : &market->counts.lists) += lists;
    return (bm_request){prices, market->sparsity, (uint32_t)market->counts.samples};
}

/* A cost at the ceiling is no better than staying free, so it is no edge. */
static void drop_costly(const bm_market *market, bm_shortlist *list) {
    double ceiling = market->deals.ceiling;
    if (list->bound < ceiling)
        return;
    for (int slot = 0; slot < BM_LISTED; slot++)
        list->costs[slot] = list->costs[slot] < ceiling ? list->costs[slot] : INFINITY;
}

bool bm_market_list(bm_market *market, int32_t source, const double *prices, bm_shortlist *list) {
    const bm_costs *costs = market->costs;
    bm_request request = next_request(market, prices, 1);
    market->is_refused |= !costs->list(costs, &request, source, 1, list, market->scratch);
    drop_costly(market, list);
    return bm_poll(market->run, costs->work / market->sparsity) && !market->is_refused;
}

typedef struct renewal {
    const bm_market *market;
    const uint8_t *chosen;
    bm_request request;
} renewal;

static bool renew_panel(void *context, int64_t panel, int worker) {
    const renewal *job = context;
    const bm_market *market = job->market;
    const bm_costs *costs = market->costs;
    int32_t end = (int32_t)BM_MIN((panel + 1) * BM_PANEL, costs->sources);
    for (int32_t first = (int32_t)(panel * BM_PANEL); first < end; first++) {
        int count = 0;
        while (first + count < end && job->chosen[first + count])
            count++;
        if (count > 0 && !costs->list(costs, &job->request, first, count, market->lists + first,
                                      market->scratch + (size_t)worker * scratch_stride(market)))
            return false;
        for (; count > 0; count--)
            drop_costly(market, &market->lists[first++]);
    }
    return true;
}

bool bm_market_renew(bm_market *market, const uint8_t *chosen) {
    const bm_costs *costs = market->costs;
    int64_t count = 0;
    for (int32_t source = 0; source < costs->sources; source++)
        count += chosen[source];
    renewal job = {market, chosen, next_request(market, market->deals.prices, count)};
    int64_t panels = ((int64_t)costs->sources + BM_PANEL - 1) / BM_PANEL;
    int64_t work = count * (costs->work / market->sparsity + 256) / BM_MAX(panels, 1);
    if (!bm_parallel(market->run, market->workers, panels, work, renew_panel, &job))
        market->is_refused = bm_ok(market->run);
    return bm_market_ok(market);
}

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
    int threads = market->costs->is_serial ? 1 : bm_thread_count(run);
    /* A thread's scratch may hold a panel, which must stay a small share of the costs. */
    market->workers = BM_MIN(threads, 1 + market->costs->sources / (8 * BM_PANEL));
    market->takes_part = BM_NEW(run, pool, uint8_t, sources);
    market->chosen = BM_NEW(run, pool, int32_t, sources + 1);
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
    return (bm_request){prices, market->sparsity, (uint32_t)market->counts.samples, false};
}

/* A cost at the ceiling is no better than staying free, so it is no edge. */
static void drop_costly(const bm_market *market, bm_shortlist *list) {
    double ceiling = market->deals.ceiling;
    if (list->bound < ceiling)
        return;
    for (int slot = 0; slot < BM_LISTED; slot++)
        list->costs[slot] = list->costs[slot] < ceiling ? list->costs[slot] : INFINITY;
}

static bool make_lists(const bm_market *market, const bm_request *request, const int32_t *sources,
                       int count, int worker) {
    bm_shortlist *lists[BM_PANEL] = {0};
    for (int at = 0; at < count; at++)
        lists[at] = &market->lists[sources[at]];
    if (!market->costs->list(market->costs, request, sources, count, lists,
                             market->scratch + (size_t)worker * scratch_stride(market)))
        return false;
    for (int at = 0; at < count; at++)
        drop_costly(market, lists[at]);
    return true;
}

static bool account(bm_market *market, bool were_made, int count) {
    market->is_refused |= !were_made;
    return bm_poll(market->run, count * market->costs->work / market->sparsity) &&
           !market->is_refused;
}

bool bm_market_renew_few(bm_market *market, const int32_t *sources, int count) {
    bm_request request = next_request(market, market->deals.prices, count);
    request.prices_last = true;
    return account(market, make_lists(market, &request, sources, count, 0), count);
}

bool bm_market_peek(bm_market *market, int32_t source, const double *prices, bm_shortlist *list) {
    bm_request request = next_request(market, prices, 1);
    return account(market,
                   market->costs->list(market->costs, &request, &source, 1, &list, market->scratch),
                   1);
}

typedef struct renewal {
    const bm_market *market;
    int64_t count;
    bm_request request;
} renewal;

static bool renew_panel(void *context, int64_t panel, int worker) {
    const renewal *job = context;
    int64_t first = panel * BM_PANEL;
    return make_lists(job->market, &job->request, job->market->chosen + first,
                      (int)BM_MIN(BM_PANEL, job->count - first), worker);
}

bool bm_market_renew(bm_market *market, const uint8_t *chosen) {
    bm_costs *costs = market->costs;
    int64_t count = 0;
    for (int32_t source = 0; source < costs->sources; source++) {
        market->chosen[count] = source;
        count += chosen[source];
    }
    if (costs->reprice)
        costs->reprice(costs, market->deals.prices);
    renewal job = {market, count, next_request(market, market->deals.prices, count)};
    if (!bm_parallel(market->run, market->workers, (count + BM_PANEL - 1) / BM_PANEL,
                     BM_PANEL * (costs->work / market->sparsity + 256), renew_panel, &job))
        market->is_refused = bm_ok(market->run);
    return bm_market_ok(market);
}

#include "market/strategy.h"

#include "market/floor.h"
#include "market/guess.h"
#include "market/search.h"

#include <string.h>

enum {
    SCANS_IN_A_LIST = 32,
    EFFORT_TO_FINISH = 100, /* scans for each source */
    MOST_FLOOR_ROUNDS = 16,
    /* Prices this many times the optimum's costs may have rounded those costs away. */
    PRICES_OUT_OF_SCALE = 1 << 14
};

static const int64_t UNLIMITED = INT64_MAX / 16;

typedef struct clearing {
    bm_market *market;
    bm_pool pool;
    bm_search search;
    uint8_t *flags; /* by source */
    bool stops_early;
    int32_t failures;
} clearing;

static bool goes_on(const clearing *work) {
    return bm_market_ok(work->market) && !(work->stops_early && work->failures > 0);
}

static void drop_out(clearing *work, int32_t root) {
    bm_market *market = work->market;
    const bm_search *search = &work->search;
    market->takes_part[root] = false;
    for (int32_t at = 0; at < search->closed_count; at++) {
        int32_t source = market->deals.source_of[search->closed[at]];
        market->takes_part[source] = false;
        bm_unpair(&market->deals, source);
    }
    market->bidders -= search->closed_count + 1;
    market->offered -= search->closed_count;
    work->failures++;
}

static int64_t effort(const bm_market *market) {
    return market->counts.scans + SCANS_IN_A_LIST * market->counts.lists;
}

/* Searches from the flagged sources. False if the budget ran out first. Short searches that move no
 * price are free of charge: they are ties, where an auction has nothing to add. */
static bool search_within(clearing *work, int64_t allowed) {
    bm_market *market = work->market;
    int32_t sources = market->costs->sources;
    int64_t budget = allowed;
    market->run->total = sources;
    for (int32_t source = 0; source < sources && goes_on(work); source++) {
        if (!work->flags[source])
            continue;
        /* Near the end, finishing is likely cheaper than starting over. */
        if (budget < (sources - source > sources / 256 ? 0 : -8 * allowed))
            return false;
        int64_t before = effort(market);
        market->run->done = source;
        if (!bm_search_from(&work->search, source) && bm_market_ok(market))
            drop_out(work, source);
        int64_t spent = effort(market) - before;
        budget -= work->search.length > 0 ? spent - 1 : spent / 16;
    }
    return true;
}

static bool start_afresh(clearing *work, int64_t budget) {
    bm_market *market = work->market;
    bm_market_reset(market);
    memcpy(work->flags, market->takes_part, (size_t)market->costs->sources);
    return !bm_market_renew(market, market->takes_part) || search_within(work, budget);
}

/* Renews the lists that cannot vouch for their source, and then frees and flags each source that is
 * not at its best choice. */
static void find_the_unhappy(clearing *work) {
    bm_market *market = work->market;
    bm_deals *deals = &market->deals;
    int32_t sources = market->costs->sources;
    for (int32_t source = 0; source < sources; source++)
        work->flags[source] =
            market->takes_part[source] &&
            market->lists[source].bound <
                fmin(bm_level_of(deals, source), bm_favourite_of(market, source).value);
    if (!bm_market_renew(market, work->flags))
        return;
    for (int32_t source = 0; source < sources; source++) {
        work->flags[source] = false;
        if (!market->takes_part[source])
            continue;
        double level = bm_level_of(deals, source);
        double best = fmin(bm_favourite_of(market, source).value, deals->ceiling);
        int32_t target = deals->target_of[source];
        double rounding = target == BM_NOBODY
                              ? 0
                              : bm_rounding(market, deals->paid[source], deals->prices[target]);
        work->flags[source] = level == INFINITY || level > best + rounding;
        if (work->flags[source])
            bm_unpair(deals, source);
    }
}

static bool prices_are_in_scale(const bm_market *market) {
    const bm_deals *deals = &market->deals;
    double price = 0;
    double cost = 0;
    for (int32_t source = 0; source < market->costs->sources; source++)
        if (deals->target_of[source] != BM_NOBODY) {
            price = fmax(price, deals->prices[deals->target_of[source]]);
            cost = fmax(cost, fabs(deals->paid[source]));
        } else if (market->takes_part[source]) {
            cost = fmax(cost, fabs(deals->ceiling));
        }
    return market->is_whole || price <= PRICES_OUT_OF_SCALE * cost;
}

/* False if the guess proved to be of no use. */
static bool finish_from_guess(clearing *work) {
    bm_market *market = work->market;
    double step = bm_guess_prices(market);
    int64_t allowed = (int64_t)EFFORT_TO_FINISH * market->bidders;
    for (int floor_rounds = 0, attempts = 0; floor_rounds < MOST_FLOOR_ROUNDS && goes_on(work);) {
        find_the_unhappy(work);
        bool done = search_within(work, attempts > 0 && step == 0 ? UNLIMITED : allowed);
        if (!done) {
            /* Either many choices tie, or they differ on a far finer scale than the lists show. */
            if (attempts++ > 0)
                step = bm_refine_guess(market, step);
            bm_even_out_prices(market);
            allowed = BM_MIN(4 * allowed, UNLIMITED);
            continue;
        }
        if (!goes_on(work) || work->failures > 0)
            return true;
        if (!bm_has_floor(market) || !bm_lower_to_floor(market))
            return prices_are_in_scale(market);
        floor_rounds++;
    }
    return !goes_on(work);
}

int32_t bm_market_clear(bm_market *market, bool stops_early) {
    clearing work = {.market = market, .stops_early = stops_early};
    work.flags = BM_NEW(market->run, &work.pool, uint8_t, market->costs->sources);
    /* Searches from price 0 give the lowest prices there are, and finish an easy problem at once.
     */
    if (bm_search_open(&work.search, &work.pool, market, &market->deals, NULL) &&
        !start_afresh(&work, market->costs->sources) && !finish_from_guess(&work))
        start_afresh(&work, UNLIMITED);
    bm_pool_release(market->run, &work.pool);
    return work.failures;
}

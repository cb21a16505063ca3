/* Pairs grow with the ceiling. A few trials find one that gives slightly too few, and each of the
 * rest is a search from all free sources at once, which raises the ceiling as far as it must. */
#include "market/count.h"

#include "market/search.h"
#include "market/strategy.h"

#include <stdlib.h>

enum {
    MOST_TRIALS = 24,
    SEARCHES_WORTH_A_TRIAL = 48
};

typedef struct trial {
    double ceiling;
    int32_t pairs;
} trial;

static trial try_ceiling(bm_market *market, double ceiling) {
    trial made = {market->is_whole ? floor(ceiling) : ceiling, 0};
    market->deals.ceiling = made.ceiling;
    bm_market_clear(market, false);
    for (int32_t source = 0; source < market->costs->sources; source++)
        made.pairs += market->deals.target_of[source] != BM_NOBODY;
    return made;
}

/* The least cost of all, and the least below which so many sources have an edge. */
static bool find_least_costs(bm_market *market, int32_t pairs, double least[2]) {
    int32_t sources = market->costs->sources;
    double *best = BM_NEW(market->run, &market->pool, double, sources);
    if (!best || !bm_market_renew(market, market->takes_part))
        return false;
    for (int32_t source = 0; source < sources; source++)
        best[source] = bm_favourite_of(market, source).value;
    qsort(best, (size_t)sources, sizeof *best, bm_compare_reals);
    least[0] = best[0] < INFINITY ? best[0] : 0;
    least[1] = pairs > 0 && best[pairs - 1] < INFINITY ? best[pairs - 1] : least[0];
    bm_free(market->run, &market->pool, best);
    return true;
}

/* Between the two, or beyond `low` while there is no `high`. Guesses alternate with halvings. */
static double next_ceiling(trial low, trial high, double least, int32_t wanted, int count) {
    if (high.ceiling == INFINITY)
        return low.ceiling + 3 * (low.ceiling - least);
    double share = count % 3 == 2 ? 0.5 : (double)(wanted - low.pairs) / (high.pairs - low.pairs);
    return low.ceiling + share * (high.ceiling - low.ceiling);
}

static int32_t approach(bm_market *market, int32_t pairs) {
    double least[2];
    if (!find_least_costs(market, pairs, least))
        return 0;
    trial low = try_ceiling(market, least[1]);
    trial high = {INFINITY, 0};
    trial last = low;
    for (int count = 0; count < MOST_TRIALS && pairs - low.pairs > SEARCHES_WORTH_A_TRIAL;
         count++) {
        double ceiling =
            next_ceiling(low, high, least[0], pairs - SEARCHES_WORTH_A_TRIAL / 4, count);
        ceiling = market->is_whole ? fmax(floor(ceiling), low.ceiling + 1) : ceiling;
        if (!(ceiling > low.ceiling && ceiling < high.ceiling && fabs(ceiling) < 0x1p900) ||
            (market->is_whole && fabs(ceiling) > 0x1p50) || !bm_market_ok(market))
            break;
        last = try_ceiling(market, ceiling);
        if (last.pairs == low.pairs && high.ceiling == INFINITY && count > 3)
            break; /* the rest may never come */
        *(last.pairs <= pairs ? &low : &high) = last;
    }
    return last.ceiling == low.ceiling ? low.pairs : try_ceiling(market, low.ceiling).pairs;
}

bool bm_market_clear_exactly(bm_market *market, int32_t pairs) {
    bm_deals *deals = &market->deals;
    bm_pool pool = {0};
    bm_search search;
    int32_t found = approach(market, pairs);
    /* Lists made under a ceiling leave out what is above it. */
    double ceiling = deals->ceiling;
    deals->ceiling = INFINITY;
    bool is_ready = bm_market_ok(market) && bm_market_renew(market, market->takes_part);
    deals->ceiling = ceiling;
    if (is_ready && bm_search_open(&search, &pool, market, deals, NULL))
        while (found < pairs && bm_search_from_all(&search))
            found++;
    bm_pool_release(market->run, &pool);
    for (int32_t source = 0; found < pairs && source < market->costs->sources; source++)
        market->takes_part[source] = bm_market_ok(market) &&
                                     deals->target_of[source] != BM_NOBODY &&
                                     deals->prices[deals->target_of[source]] < INFINITY;
    return found == pairs && bm_market_ok(market);
}

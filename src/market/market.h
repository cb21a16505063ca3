/* An assignment solved on shortlists. Sources choose targets by cost plus price, and each remembers
 * only its best few and a bound on the rest. Prices rise, so the bound stays true, and a source
 * looks at all its costs again only when its list has become worse than the bound.
 *
 *   guess.c      guesses prices: auctions (auction.c) with shrinking steps, on growing samples
 *   search.c     makes them exact: shortest augmenting paths
 *   floor.c      brings the targets that stay free back to price 0
 *   strategy.c   decides which of those a problem needs
 *   count.c      finds the threshold that gives a wanted number of pairs
 *   sizes.c      the size modes, and the certificate */
#ifndef BM_MARKET_MARKET_H
#define BM_MARKET_MARKET_H

#include "core/number.h"
#include "kernels/kernels.h"
#include "market/costs.h"

#include <math.h>

enum {
    BM_NOBODY = -1
};

/* A matching with prices. The level of a matched source is what it paid plus its target's price. */
typedef struct bm_deals {
    int32_t *target_of;
    int32_t *source_of;
    double *paid;   /* by source: the cost of its pair */
    double *prices; /* by target; infinite for one that is out of the market */
    double ceiling; /* a source stays free rather than go above this level */
} bm_deals;

typedef struct bm_market_counts {
    int64_t lists;   /* made from all of a source's costs */
    int64_t samples; /* lists made from some */
    int64_t bids;
    int64_t scans; /* of a list, in a search */
} bm_market_counts;

typedef struct bm_market {
    bm_run *run;
    bm_pool pool;
    const bm_kernels *kernels;
    bm_costs *costs;
    bm_costs *reverse; /* the same, with the targets as sources */
    bool is_whole;     /* costs are integers, and so must the final prices be */
    bool is_refused;   /* a cost could not be taken; the run is still ok */

    uint8_t *takes_part; /* by source */
    int32_t bidders;     /* the sources that take part */
    int32_t offered;     /* the targets in the market */
    bm_deals deals;
    bm_shortlist *lists;
    int32_t sparsity; /* of the lists */

    int workers;
    char *scratch;
    int32_t *chosen; /* the sources of a renewal */
    bm_market_counts counts;
} bm_market;

/* Everybody takes part, at price 0, with no lists yet. The caller has set the fields up to
 * `is_whole`. */
bool bm_market_open(bm_market *market);

/* Undoes all pairs, and sets the prices of the targets in the market to 0. */
void bm_market_reset(bm_market *market);

static inline bool bm_market_ok(const bm_market *market) {
    return bm_ok(market->run) && !market->is_refused;
}

/* Whether some targets stay free, which must end at price 0. */
static inline bool bm_has_floor(const bm_market *market) {
    return market->offered > market->bidders || market->deals.ceiling < INFINITY;
}

/* A list that the source does not keep, at any prices no lower than the market's. */
bool bm_market_peek(bm_market *market, int32_t source, const double *prices, bm_shortlist *list);

/* Renews the lists of the sources that are flagged in `chosen`, on all threads. This must come
 * between a fall in any price and the next list. */
bool bm_market_renew(bm_market *market, const uint8_t *chosen);

/* Renews the lists of up to BM_PANEL sources. */
bool bm_market_renew_few(bm_market *market, const int32_t *sources, int count);

static inline bm_favourite bm_favourite_of(const bm_market *market, int32_t source) {
    return market->kernels->favourite(&market->lists[source], market->deals.prices);
}

static inline double bm_level_of(const bm_deals *deals, int32_t source) {
    int32_t target = deals->target_of[source];
    return target == BM_NOBODY ? deals->ceiling : deals->paid[source] + deals->prices[target];
}

/* How far rounding may have moved a value with these parts. Treating that much as a tie spares a
 * search from chasing the noise among costs that are equal but for it. */
static inline double bm_rounding(const bm_market *market, double cost, double price) {
    return market->is_whole ? 0 : 0x1p-49 * fabs(cost) + 0x1p-49 * fabs(price);
}

static inline int bm_compare_reals(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static inline void bm_unpair(bm_deals *deals, int32_t source) {
    if (deals->target_of[source] != BM_NOBODY)
        deals->source_of[deals->target_of[source]] = BM_NOBODY;
    deals->target_of[source] = BM_NOBODY;
}

#endif

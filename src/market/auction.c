/* Where targets must stay free, stand-ins bid for them that value all targets alike. They make the
 * problem square, so that prices need only rise. All they hold is at the floor, or a step above. */
#include "market/auction.h"

enum {
    STAND_IN = -2,
    STEPS_PAST_BOUND = 4,
    LATE_SLOT = BM_LISTED / 2 + 1,
    WORK_PER_BIDDER = 100,
    WORK_OF_A_LIST = 8
};

typedef struct auction {
    bm_market *market;
    bm_deals *deals;
    double step;
    double most_rise;
    double floor;

    int32_t *queue; /* a ring of free sources */
    int32_t first;
    int32_t waiting;
    int32_t capacity;

    int32_t outdated[BM_PANEL]; /* free sources that wait for new lists, to get them together */
    int outdated_count;

    int32_t idle_stand_ins;
    int32_t *cheap; /* targets within a step of the floor, the free ones last */
    int32_t cheap_count;
    int64_t work_left;
} auction;

static inline void enqueue(auction *sale, int32_t source) {
    int64_t at = (int64_t)sale->first + sale->waiting++;
    sale->queue[at < sale->capacity ? at : at - sale->capacity] = source;
}

static inline int32_t dequeue(auction *sale) {
    int32_t source = sale->queue[sale->first];
    sale->first = sale->first + 1 < sale->capacity ? sale->first + 1 : 0;
    sale->waiting--;
    return source;
}

static inline void hand_over(auction *sale, int32_t target, int32_t buyer) {
    int32_t loser = sale->deals->source_of[target];
    sale->deals->source_of[target] = buyer;
    sale->idle_stand_ins += loser == STAND_IN;
    if (loser >= 0) {
        sale->deals->target_of[loser] = BM_NOBODY;
        enqueue(sale, loser);
    }
}

/* Prices mostly rise together, which passes every bound and changes nobody's choice. So a list is
 * renewed only well past its bound, and once its favourite is one that began near its end. */
static inline bool is_outdated(const auction *sale, const bm_shortlist *list, bm_favourite best) {
    return best.value > list->bound + list->spread / 2 + STEPS_PAST_BOUND * sale->step &&
           (best.slot >= LATE_SLOT || list->costs[LATE_SLOT] == INFINITY || best.value == INFINITY);
}

static void renew_outdated(auction *sale) {
    bm_market_renew_few(sale->market, sale->outdated, sale->outdated_count);
    while (sale->outdated_count > 0)
        enqueue(sale, sale->outdated[--sale->outdated_count]);
}

static void bid(auction *sale, int32_t source) {
    bm_market *market = sale->market;
    bm_deals *deals = sale->deals;
    bm_shortlist *list = &market->lists[source];
    bm_favourite best = bm_favourite_of(market, source);
    double ceiling = deals->ceiling + sale->floor;
    if (is_outdated(sale, list, best) && list->bound < ceiling) {
        sale->work_left -= WORK_OF_A_LIST;
        if (market->costs->likes_panels && sale->waiting + sale->outdated_count > 0) {
            sale->outdated[sale->outdated_count++] = source;
            return;
        }
        if (!bm_market_renew_few(market, &source, 1))
            return;
        best = bm_favourite_of(market, source);
    }
    market->counts.bids++;
    if (best.value >= ceiling) {
        sale->idle_stand_ins += ceiling < INFINITY;
        return;
    }
    int32_t target = list->places[best.slot];
    double rise = BM_MIN(best.runner_up, ceiling) - best.value;
    rise = BM_MIN(rise, list->spread + sale->step);
    deals->prices[target] += BM_MIN(rise, sale->most_rise) + sale->step;
    deals->target_of[source] = target;
    deals->paid[source] = list->costs[best.slot];
    hand_over(sale, target, source);
}

/* False if the stand-ins hold every target. */
static bool raise_floor(auction *sale) {
    bm_deals *deals = sale->deals;
    int32_t targets = sale->market->costs->targets;
    double least = INFINITY;
    for (int32_t target = 0; target < targets; target++)
        least =
            BM_MIN(deals->source_of[target] == STAND_IN ? INFINITY : deals->prices[target], least);
    if (least == INFINITY)
        return false;
    sale->floor = BM_MAX(sale->floor, least);
    for (int32_t target = 0; target < targets; target++)
        deals->prices[target] = BM_MAX(deals->prices[target], sale->floor);
    for (int wants_free = 0; wants_free < 2; wants_free++)
        for (int32_t target = 0; target < targets; target++) {
            int32_t owner = deals->source_of[target];
            sale->cheap[sale->cheap_count] = target;
            sale->cheap_count += (deals->prices[target] <= sale->floor + sale->step) &
                                 (wants_free ? owner == BM_NOBODY : owner >= 0);
        }
    sale->work_left -= targets / 32;
    return true;
}

static void bid_for_stand_in(auction *sale) {
    bm_deals *deals = sale->deals;
    if (sale->cheap_count == 0 && !raise_floor(sale)) {
        sale->idle_stand_ins = 0;
        return;
    }
    int32_t target = sale->cheap[--sale->cheap_count];
    if (deals->prices[target] > sale->floor + sale->step)
        return;
    deals->prices[target] = sale->floor + sale->step;
    sale->idle_stand_ins--;
    hand_over(sale, target, STAND_IN);
}

static void queue_the_unhappy(auction *sale) {
    bm_market *market = sale->market;
    bm_deals *deals = sale->deals;
    for (int32_t source = 0; source < market->costs->sources; source++) {
        if (!market->takes_part[source])
            continue;
        if (deals->target_of[source] != BM_NOBODY) {
            double best =
                BM_MIN(bm_favourite_of(market, source).value, deals->ceiling + sale->floor);
            if (bm_level_of(deals, source) <= best + 1.001 * sale->step)
                continue;
        }
        bm_unpair(deals, source);
        enqueue(sale, source);
    }
}

int32_t bm_auction(bm_market *market, bm_terms *terms) {
    bm_run *run = market->run;
    bm_pool scratch = {0};
    const bm_costs *costs = market->costs;
    auction sale = {
        .market = market,
        .deals = &market->deals,
        .step = terms->step,
        .most_rise = terms->most_rise,
        .floor = terms->floor,
        .queue = BM_NEW(run, &scratch, int32_t, costs->sources),
        .capacity = costs->sources,
        .idle_stand_ins = market->offered - market->bidders,
        .cheap = BM_NEW(run, &scratch, int32_t, costs->targets + 1),
        .work_left = (int64_t)WORK_PER_BIDDER * (market->bidders + market->offered) / 2,
    };
    if (bm_ok(run))
        queue_the_unhappy(&sale);
    while (sale.waiting + sale.idle_stand_ins > terms->hopeless && sale.work_left-- > 0 &&
           bm_poll(run, BM_LISTED) && !market->is_refused) {
        if (sale.idle_stand_ins > 0 && (sale.waiting == 0 || sale.cheap_count > 0)) {
            bid_for_stand_in(&sale);
            continue;
        }
        int32_t source = dequeue(&sale);
        if (sale.waiting > 0)
            for (size_t byte = 0; byte < sizeof *market->lists; byte += 64)
                __builtin_prefetch((const char *)&market->lists[sale.queue[sale.first]] + byte);
        bid(&sale, source);
        if (sale.outdated_count == BM_PANEL ||
            (sale.outdated_count > 0 && sale.waiting <= terms->hopeless))
            renew_outdated(&sale);
    }
    for (int32_t target = 0; target < costs->targets; target++)
        if (market->deals.source_of[target] == STAND_IN)
            market->deals.source_of[target] = BM_NOBODY;
    terms->floor = sale.floor;
    bm_pool_release(run, &scratch);
    return sale.waiting + sale.outdated_count + sale.idle_stand_ins;
}

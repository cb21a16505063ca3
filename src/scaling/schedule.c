#include "scaling/state.h"

enum {
    SAMPLED_LISTS = 255,
    PLAIN_DIVISOR = 10,
    DIVISOR = 8,
    GROWTH = 8,
    /* Middle phases leave one source in so many free. */
    FEW = 1000,
    COARSE_FRACTION = 16, /* of the spread; a phase with a larger epsilon is coarse */
    LENIENCY = 4,         /* in epsilons, until the last phases */
    /* Scaling ends at such a fraction of the spread among a source's best arcs, or else of the
     * least step between costs. */
    SPREAD_FRACTION = 700,
    STEP_FRACTION = 128,
    MANY = 1 << 17,       /* more sources have longer cycles of near ties, which need a finer end */
    COMPLETE_WITHIN = 16, /* phases leave none free from this multiple of the last epsilon */
    THIN_COMPLETE_WITHIN = 128, /* where rows are short, the last sources move prices further */
    MARGIN_IN_EPSILONS = 384,
    /* Among so many spare targets, the search that replaces one stand-in is short. */
    SPARES_TO_EXCUSE_ONE = 256,
    PATIENCE = 40,       /* bids a source, before epsilon retreats */
    LATER_PATIENCE = 16, /* and before it retreats further */
    MOST_RETREATS = 16,
    /* Bidding gives up after reading every arc and list about so many times. */
    MOST_PASSES = 256
};

static bool allocate(bm_auction_state *a, bm_pool *pool) {
    size_t most = (size_t)BM_MAX(a->sources, a->targets);
    size_t ring = 2;
    while (ring <= most)
        ring *= 2;
    a->queue_mask = (uint32_t)(ring - 1);
    a->lists = bm_alloc_aligned(a->run, pool, (size_t)a->sources, sizeof(bm_arc_list));
    a->line = BM_NEW(a->run, pool, double, most + BM_ARC_PADDING);
    a->all_targets = BM_NEW(a->run, pool, int32_t, a->targets);
    a->cheap = BM_NEW(a->run, pool, int32_t, most);
    a->least_costs = BM_NEW(a->run, pool, double, a->sources);
    a->holdings = BM_NEW(a->run, pool, uint32_t, a->sources);
    a->goods = (int64_t)a->targets + (a->scale.limit < FAR ? a->sources : 0);
    a->prices = BM_NEW(a->run, pool, double, a->goods);
    a->owners = BM_NEW(a->run, pool, int32_t, a->goods);
    a->bargains = BM_NEW(a->run, pool, uint32_t, a->goods + 1);
    a->queue = BM_NEW(a->run, pool, int32_t, ring);
    return a->queue != NULL;
}

static void open_market(bm_auction_state *a) {
    for (int32_t source = 0; source < a->sources; source++)
        a->bidders += a->part->has_source[source];
    for (int32_t target = 0; target < a->targets; target++)
        a->all_targets[target] = target;
    a->idle_stand_ins = -a->bidders;
    for (int64_t good = 0; good < a->goods; good++) {
        bool is_absent = good < a->targets && a->part->lacks_target[good];
        a->prices[good] = is_absent ? FAR : 0;
        a->owners[good] = NOBODY;
        a->lacks_targets |= is_absent;
        a->idle_stand_ins += !is_absent;
    }
    bm_make_shortlists(a);
}

/* The typical distance from a source's best arc to its fourth best, at the present prices. */
static double present_spread(const bm_auction_state *a) {
    double spreads[SAMPLED_LISTS];
    size_t count = 0;
    for (int64_t sample = 0; sample < SAMPLED_LISTS; sample++) {
        int64_t source = sample * a->sources / SAMPLED_LISTS;
        if (!a->part->has_source[source])
            continue;
        const bm_arc_list *list = &a->lists[source];
        double values[LISTED_ARCS];
        for (int at = 0; at < LISTED_ARCS; at++)
            values[at] = list->costs[at] + a->prices[list->targets[at]];
        spreads[count] = bm_sorted_median(values, LISTED_ARCS) - values[0];
        count += spreads[count] < DEAREST;
    }
    return count > 0 ? bm_sorted_median(spreads, count) : 1;
}

/* The first rounds find out how far prices must move: epsilon grows while many sources wait and a
 * round places few of them. */
static void find_scale(bm_auction_state *a) {
    a->epsilon = 1;
    bm_review_pairs(a, 0);
    while (bm_waiting(a) > a->bidders / 4 && a->work < a->most_work && bm_ok(a->run)) {
        int64_t before = bm_waiting(a);
        bm_take_bids(a, a->bidders / 8, before);
        if (bm_waiting(a) > before - before / 8 && a->epsilon < DEAREST)
            a->epsilon *= GROWTH;
    }
}

/* A long run of bids means that some prices have far to go, which a larger epsilon shortens. */
static void settle(bm_auction_state *a, int64_t left, int *retreats) {
    bm_take_bids(a, left, PATIENCE * a->bidders);
    for (; bm_unplaced(a) > left && *retreats < MOST_RETREATS; ++*retreats) {
        a->epsilon *= DIVISOR;
        bm_take_bids(a, left, LATER_PATIENCE * a->bidders);
    }
}

/* Most of a phase's bids would go to its last few sources, so only the last phases place them all,
 * and the coarse ones, in which prices that have far to go still move cheaply. */
static bool scale_quickly(bm_auction_state *a, double step, bm_auction_outcome *outcome) {
    const int64_t few = a->bidders / FEW;
    const double finest = bm_greater(step / STEP_FRACTION, 0x1p-32);
    const bool is_thin = a->work <= a->bidders * LISTED_ARCS;
    const double complete_within = is_thin ? THIN_COMPLETE_WITHIN : COMPLETE_WITHIN;
    const double crowding = bm_greater((double)a->bidders / MANY, 1);
    int64_t left = few;
    bool is_late = false;
    int retreats = 0;
    a->most_work = MOST_PASSES * (a->work + a->bidders * LISTED_ARCS + a->goods);
    a->excused_stand_ins = a->idle_stand_ins / SPARES_TO_EXCUSE_ONE;
    find_scale(a);
    for (;;) {
        settle(a, left, &retreats);
        outcome->phases++;
        if (!bm_ok(a->run) || a->work >= a->most_work || bm_unplaced(a) > few)
            return false;
        double spread = present_spread(a);
        double last = bm_greater(spread / SPREAD_FRACTION / crowding, finest);
        outcome->margin = bm_lesser(a->epsilon * MARGIN_IN_EPSILONS, bm_greater(spread, step) / 2);
        if (a->epsilon <= last && left == 0 && a->leniency == 0)
            return true;
        a->epsilon /= DIVISOR;
        is_late |= a->epsilon <= last * complete_within;
        left = is_late || a->epsilon > spread / COARSE_FRACTION ? 0 : few;
        a->leniency = is_late ? 0 : a->epsilon * LENIENCY;
        bm_review_pairs(a, a->epsilon * 1.5);
    }
}

/* Goldberg and Kennedy's schedule: from the range of the costs, in whole phases, to where integer
 * costs leave no better matching, or prices run out of digits. */
static bool scale_plainly(bm_auction_state *a, double unit, bm_auction_outcome *outcome) {
    double resolution = bm_type_is_integer(a->part->lines->type) ? 1 / unit : 0x1p-24;
    double last = resolution / (a->sources + 1.0);
    a->epsilon = bm_cost_range(a);
    if (a->epsilon == 0)
        return false;
    do {
        a->epsilon /= PLAIN_DIVISOR;
        bm_review_pairs(a, -FAR);
        bm_take_bids(a, 0, INT64_MAX);
        outcome->phases++;
        for (int64_t good = 0; good < a->goods; good++)
            if (a->prices[good] < FAR)
                last = bm_greater(last, a->prices[good] * 0x1p-36);
    } while (a->epsilon > last && bm_ok(a->run));
    outcome->margin = a->epsilon * a->sources;
    return bm_ok(a->run);
}

/* Only differences of prices matter. */
static void report(const bm_auction_state *a, double unit, bm_auction_outcome *outcome) {
    double least = FAR;
    for (int64_t good = 0; good < a->goods; good++)
        least = bm_lesser(least, a->prices[good]);
    for (int32_t target = 0; target < a->targets; target++) {
        int32_t owner = a->owners[target];
        outcome->prices[target] = owner == STAND_IN ? 0 : (a->prices[target] - least) * unit;
        outcome->source_of[target] = BM_MAX(owner, NOBODY);
    }
    outcome->margin *= unit;
}

bool bm_scale_prices(bm_run *run, const bm_part *part, bm_auction_outcome *outcome) {
    const bm_cost_sample sample = bm_sample_costs(run, part);
    const double unit = isnormal(sample.gap) ? sample.gap : 1;
    bm_pool pool = {0};
    bm_auction_state a = {.run = run,
                          .part = part,
                          .kernels = bm_choose_kernels(run),
                          .most_work = INT64_MAX,
                          .scale = bm_cost_scale_for(part, unit),
                          .sources = (int32_t)part->lines->nodes[BIMATCH_ROWS],
                          .targets = (int32_t)part->lines->nodes[BIMATCH_COLUMNS]};
    if (a.kernels && allocate(&a, &pool))
        open_market(&a);
    bool priced = bm_ok(run) && (run->options->method == BM_METHOD_COST_SCALING
                                     ? scale_plainly(&a, unit, outcome)
                                     : scale_quickly(&a, sample.step / unit, outcome));
    if (priced)
        report(&a, unit, outcome);
    outcome->bids += a.bids;
    bm_pool_release(run, &pool);
    return priced;
}

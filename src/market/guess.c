/* Where sources want the same targets, prices must travel much further than a list reaches, and
 * every bid would need a new list. A random sample of each source's costs gives lists that reach
 * further, for a fraction of the reading, and prices that are right to within that reach. So the
 * auction begins on a thin sample, and takes denser ones as its steps shrink.
 *
 * Points can be sampled more cheaply still, by leaving out whole nodes evenly through space. */
#include "market/guess.h"

#include "market/auction.h"

#include <float.h>
#include <stdlib.h>

enum {
    SOURCES_SURVEYED = 127,
    SHRINKING = 4,        /* of the step, and of the sparsity */
    DENSEST_SAMPLE = 3,   /* as a sparsity */
    SMALLEST_SAMPLE = 40, /* targets */
    FEWEST_TO_COARSEN = 200,
    /* At fine steps the last few bidders wander for longer than a search for each would take. */
    BIDDERS_TO_A_STRAGGLER = 5000,
    ALL_TIES = 16,
    REFINEMENT = 1 << 10,
    MOST_SETBACKS = 12
};

/* As shares of the typical spread of a list. */
static const double LAST_STEP_ON_A_SAMPLE = 0.04;
static const double COARSE_STEP = 0.1;
static const double FINE_STEP = 0.01;
static const double LAST_STEP = 0.002;
/* Errors add up along paths, so a larger problem ends on a step that is finer in proportion. */
static const double NODES_FOR_LAST_STEP = 4000;

typedef struct guess {
    bm_market *market;
    bm_terms terms;
    int setbacks;
} guess;

/* The median among the lists that have one; 0 if none has. */
static double typical_spread(const bm_market *market) {
    double spreads[2 * SOURCES_SURVEYED];
    size_t count = 0;
    int32_t sources = market->costs->sources;
    for (int32_t source = 0; source < sources; source += sources / SOURCES_SURVEYED + 1)
        if (market->takes_part[source] && market->lists[source].spread > 0)
            spreads[count++] = market->lists[source].spread;
    qsort(spreads, count, sizeof *spreads, bm_compare_reals);
    return count > 0 ? spreads[count / 2] : 0;
}

static int shared_targets(const bm_shortlist *a, const bm_shortlist *b) {
    int shared = 0;
    for (int slot = 0; slot < BM_LISTED; slot++)
        for (int other = 0; other < BM_LISTED; other++)
            shared += a->places[slot] == b->places[other] && a->costs[slot] < INFINITY &&
                      b->costs[other] < INFINITY;
    return shared;
}

/* Whether two sources that share their first choice tend to share others, beyond chance. */
static bool lists_overlap(const bm_market *market) {
    int64_t rivals = 0;
    int64_t shared = 0;
    int32_t sources = market->costs->sources;
    for (int32_t source = 0; source < sources; source += sources / (4 * SOURCES_SURVEYED) + 1) {
        const bm_shortlist *list = &market->lists[source];
        int32_t rival = market->takes_part[source] && list->bound < market->deals.ceiling
                            ? market->deals.source_of[list->places[0]]
                            : BM_NOBODY;
        if (rival != BM_NOBODY && rival != source) {
            rivals++;
            shared += shared_targets(list, &market->lists[rival]) - 1;
        }
    }
    double by_chance = (double)BM_LISTED * BM_LISTED / market->offered;
    return (double)shared > (double)rivals * (1 + 2 * by_chance);
}

/* A power of two, so that costs on a grid keep their ties. */
static double power_of_two_near(double value) {
    return ldexp(1, ilogb(value * M_SQRT2));
}

/* Below this, a step would be lost in rounding, or in making the prices whole. */
static double finest_step(const bm_market *market) {
    double finest = market->is_whole ? 0x1p-6 : 0x1p-1070;
    const bm_deals *deals = &market->deals;
    int32_t sources = market->costs->sources;
    double sum = 0;
    int count = 0;
    for (int32_t source = 0; source < sources; source += sources / SOURCES_SURVEYED + 1) {
        int32_t target = deals->target_of[source];
        double rounding = target == BM_NOBODY ? 0 : fabs(deals->prices[target]) * 0x1p-51;
        sum += rounding;
        count += rounding > 0;
    }
    return fmax(finest, count > 0 ? power_of_two_near(sum / count) : 0);
}

/* One auction at the present step. One that does not settle had too small a step, unless a larger
 * one leaves as many over: those have no partner, or none at a sane price. */
static void settle(guess *state, double spread) {
    bm_terms *terms = &state->terms;
    double first_step = terms->step;
    for (int32_t left_before = INT32_MAX; bm_market_ok(state->market);) {
        terms->most_rise = 4 * (spread + terms->step);
        int32_t left = bm_auction(state->market, terms);
        if (left <= terms->hopeless)
            break;
        bool is_stuck = left >= left_before - left_before / 8 && !state->market->costs->is_complete;
        if (is_stuck || state->setbacks++ >= MOST_SETBACKS) {
            terms->hopeless = left + left / 16;
            terms->step = fmin(terms->step, 8 * first_step);
            break;
        }
        left_before = left;
        terms->step *= 8;
    }
}

static bool is_usable(double spread) {
    return spread > 0x1p-1060 && spread < 0x1p900;
}

/* Auctions on new lists, from a step that lets prices cross their spread, down to a share of it. */
static void shrink_step(guess *state, double last_share) {
    double *step = &state->terms.step;
    double spread = typical_spread(state->market);
    double last = fmax(power_of_two_near(spread * last_share), finest_step(state->market));
    state->terms.hopeless = 0;
    *step = fmax(*step, power_of_two_near(spread * (state->market->costs->coarsen ? 1 : 0.5)));
    do {
        *step = fmax(*step / SHRINKING, last);
        /* What outdated lists hide is far cheaper to mend by bids now than by searches later. */
        if (state->market->costs->has_cheap_lists && *step < COARSE_STEP * spread &&
            *step >= FINE_STEP / 2 * spread)
            bm_market_renew(state->market, state->market->takes_part);
        if (*step < FINE_STEP * spread)
            state->terms.hopeless =
                BM_MAX(state->terms.hopeless, state->market->bidders / BIDDERS_TO_A_STRAGGLER);
        settle(state, spread);
    } while (*step > last && bm_market_ok(state->market));
}

/* A sample that misses most of a source's real edges says nothing of its choices. */
static bool sample_is_telling(const bm_market *market, double full_spread) {
    int32_t sources = market->costs->sources;
    int balance = 0;
    for (int32_t source = 0; source < sources; source += sources / SOURCES_SURVEYED + 1)
        if (market->takes_part[source])
            balance += market->lists[source].costs[BM_LISTED / 2] < INFINITY ? 1 : -1;
    double spread = typical_spread(market);
    double sparsity = market->sparsity;
    return balance > 0 && is_usable(spread) &&
           (full_spread == 0 || spread < 16 * sparsity * sparsity * full_spread);
}

static bool guess_on_samples(guess *state) {
    bm_market *market = state->market;
    bm_costs *costs = market->costs;
    if (costs->expect_many && !costs->expect_many(costs, market->run, &market->pool))
        return false;
    double full_spread = typical_spread(market);
    int32_t thinnest = DENSEST_SAMPLE;
    while (costs->targets / thinnest / SHRINKING >= SMALLEST_SAMPLE)
        thinnest *= SHRINKING;
    for (int32_t sparsity = thinnest; sparsity >= DENSEST_SAMPLE; sparsity /= SHRINKING) {
        market->sparsity = sparsity;
        if (!bm_market_renew(market, market->takes_part))
            return false;
        if (!sample_is_telling(market, full_spread))
            continue;
        if (state->terms.step == 0)
            state->terms.step = 2 * power_of_two_near(typical_spread(market));
        shrink_step(state, LAST_STEP_ON_A_SAMPLE);
    }
    market->sparsity = 1;
    return bm_market_renew(market, market->takes_part);
}

/* Moves the floor to 0. What is within a few steps of it most likely belongs there. */
static void lower_prices(const guess *state) {
    bm_market *market = state->market;
    double *prices = market->deals.prices;
    double floor = state->terms.floor + 2 * state->terms.step;
    if (!bm_has_floor(market)) {
        floor = INFINITY;
        for (int32_t target = 0; target < market->costs->targets; target++)
            floor = BM_MIN(prices[target], floor);
    }
    if (market->is_whole)
        floor = ceil(floor);
    for (int32_t target = 0; target < market->costs->targets; target++) {
        double price = BM_MAX(prices[target] - floor, 0);
        prices[target] = market->is_whole ? ceil(price) : price;
    }
    for (int32_t source = 0; source < market->costs->sources; source++) {
        double *bound = &market->lists[source].bound;
        if (market->takes_part[source])
            *bound = market->is_whole ? ceil(*bound - floor) : *bound - floor;
    }
}

/* Sets the price of each target in `market` to where some source of `bidders` would just take it.
 * `back` has the costs from those targets to those sources. */
static bool price_by_demand(bm_market *market, const bm_market *bidders, bm_costs *back) {
    double *prices = market->deals.prices;
    bm_market mirror = {.run = market->run, .kernels = market->kernels, .costs = back};
    if (bm_market_open(&mirror)) {
        for (int32_t source = 0; source < back->targets; source++) {
            mirror.deals.prices[source] = INFINITY;
            if (!bidders->takes_part[source])
                continue;
            double level =
                fmin(bm_favourite_of(bidders, source).value, bidders->lists[source].bound);
            mirror.deals.prices[source] = -fmin(level, fmin(bidders->deals.ceiling, DBL_MAX));
        }
        for (int32_t target = 0; target < back->sources; target++)
            mirror.takes_part[target] = prices[target] < INFINITY;
        bm_market_renew(&mirror, mirror.takes_part);
    }
    for (int32_t target = 0; target < back->sources && bm_market_ok(&mirror); target++)
        if (mirror.takes_part[target])
            prices[target] = fmax(-bm_favourite_of(&mirror, target).value, 0);
    market->is_refused |= mirror.is_refused;
    market->counts.lists += mirror.counts.lists * back->targets / market->costs->sources;
    bm_pool_release(market->run, &mirror.pool);
    return bm_market_ok(market) && bm_market_renew(market, market->takes_part);
}

bool bm_even_out_prices(bm_market *market) {
    return price_by_demand(market, market, market->reverse);
}

/* Solves a smaller problem roughly, in the same way, and takes its prices. */
static bool guess_on_fewer_nodes(bm_market *market) {
    const bm_costs *costs = market->costs;
    if (costs->sources < FEWEST_TO_COARSEN)
        return bm_market_renew(market, market->takes_part);
    bm_market small = {.run = market->run, .kernels = market->kernels};
    bm_coarse coarse;
    if (costs->coarsen(costs, market->run, &small.pool, &coarse)) {
        small.costs = coarse.costs;
        if (bm_market_open(&small)) {
            guess state = {.market = &small};
            small.deals.ceiling = market->deals.ceiling;
            if (guess_on_fewer_nodes(&small) && is_usable(typical_spread(&small)))
                shrink_step(&state, LAST_STEP);
            if (bm_market_ok(&small))
                lower_prices(&state);
        }
    }
    market->is_refused |= small.is_refused;
    market->counts.samples += small.counts.lists + small.counts.samples;
    if (bm_market_ok(market))
        price_by_demand(market, &small, coarse.back);
    bm_pool_release(market->run, &small.pool);
    return bm_market_ok(market);
}

double bm_guess_prices(bm_market *market) {
    guess state = {.market = market};
    if (market->costs->targets >= DENSEST_SAMPLE * SMALLEST_SAMPLE && lists_overlap(market) &&
        !(market->costs->coarsen ? guess_on_fewer_nodes(market) : guess_on_samples(&state)))
        return 0;
    /* A spread far below the step is only the noise of the samples' auctions, among ties. */
    double spread = typical_spread(market);
    if (is_usable(spread) && spread > state.terms.step / ALL_TIES)
        shrink_step(&state, LAST_STEP * fmin(1, NODES_FOR_LAST_STEP / market->bidders));
    lower_prices(&state);
    return state.terms.step;
}

double bm_refine_guess(bm_market *market, double step) {
    guess state = {.market = market, .terms = {.step = step}, .setbacks = MOST_SETBACKS / 2};
    double last = fmax(step / REFINEMENT, finest_step(market));
    while (state.terms.step > last && bm_market_ok(market)) {
        state.terms.step /= SHRINKING;
        settle(&state, state.terms.step * SHRINKING * SHRINKING);
    }
    lower_prices(&state);
    return state.terms.step > finest_step(market) ? state.terms.step : 0;
}

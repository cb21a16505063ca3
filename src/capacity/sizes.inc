/* Template: every size is the best flow under some ceiling. Size any is given its ceiling, and a
 * flow that fills the sources needs none. For the others it is raised until the pairs suffice. */
#include "capacity/state.h"

#include "capacity/holders.inc"
#include "capacity/lists.inc"
#include "capacity/search.inc"

#include "capacity/augment.inc"
#include "capacity/certificate.inc"

enum {
    FEW_PAIRS = 8, /* these are quicker to add one by one than by guessing a ceiling */
    MOST_OVERSHOOTS = 40
};

static void reset(solver *s) {
    for (int32_t node = 0; node < s->source_count; node++)
        s->sources[node] =
            (source){.level = LOWEST, .room = source_capacity(s, node), .first_pair = NONE};
    for (int32_t node = 0; node < s->target_count; node++) {
        s->targets[node] = (target){.room = target_capacity(s, node), .holders = NONE};
        s->prices[node] = s->targets[node].room > 0 ? 0 : HIGHEST;
        s->open_prices[node] = s->room_prices[node] = s->prices[node];
        s->search.distances[node] = HIGHEST;
    }
    s->pairs_made = 0;
    s->pair_count = 0;
    s->spare_pair = NONE;
}

static bool allocate(solver *s) {
    bm_run *run = s->run;
    bm_pool *pool = &s->pool;
    /* An empty slot of a list names target 0, so there is always one. */
    size_t targets = (size_t)s->target_count + 1;
    s->sources = BM_NEW(run, pool, source, s->source_count);
    s->lists = BM_NEW(run, pool, shortlist, s->source_count);
    s->targets = BM_NEW(run, pool, target, targets);
    s->prices = BM_NEW_ZEROED(run, pool, value, targets);
    s->open_prices = BM_NEW_ZEROED(run, pool, value, targets);
    s->room_prices = BM_NEW(run, pool, value, targets);
    s->line_costs = BM_NEW(run, pool, value, targets);
    s->saved_prices = BM_NEW(run, pool, value, targets);
    s->kernel_scratch = bm_alloc_aligned(run, pool, bm_shortlist_scratch(s->target_count), 1);
    s->search.distances = BM_NEW_ZEROED(run, pool, value, targets);
    s->search.scanned.nodes = BM_NEW(run, pool, int32_t, s->source_count);
    s->search.offered.nodes = BM_NEW(run, pool, int32_t, targets);
    return bm_ok(run);
}

/* Raises the ceiling and makes the best flow under it. False, with the flow unfinished, if that
 * has over `most` pairs, or if there is no ceiling and a source cannot be filled. */
static bool fill_to(solver *s, value ceiling, int64_t most) {
    s->ceiling = ceiling;
    for (int32_t node = 0; node < s->source_count && bm_poll(s->run, 1); node++) {
        while (s->sources[node].room > 0 && augment_from(s, node))
            if (s->pair_count > most)
                return false;
        if (s->sources[node].room > 0 && ceiling == HIGHEST)
            return false;
    }
    return bm_ok(s->run);
}

/* The ceiling under which no pair is worth having yet. */
static value lowest_offer(solver *s) {
    value lowest = HIGHEST;
    for (int32_t node = 0; node < s->source_count && bm_ok(s->run); node++) {
        value best = s->sources[node].room > 0 ? best_offer(s, node) : HIGHEST;
        lowest = BM_MIN(lowest, best);
    }
    return lowest < HIGHEST ? lowest : 0;
}

/* A guess grows from the costs that proved necessary, so a huge one that no pair needs never
 * swamps the others. It stays below what any path can cost, and what a dual can hold. */
static value next_ceiling(const solver *s, value lowest, value too_high) {
    double longest = 2 * ((double)s->source_count + 1) * (s->plan->largest * s->plan->scale);
    value limit = (value)fmin(longest, DBL_MAX / 4 * s->plan->scale);
    value guess = too_high == HIGHEST ? s->ceiling + 3 * (s->ceiling - lowest)
                                      : s->ceiling + (too_high - s->ceiling) / 2;
    guess = BM_MIN(guess, limit);
    return ROUNDS && s->result->problem.exact ? (value)floor((double)guess) : guess;
}

/* Makes the best flow of `wanted` pairs, or of as many as there can be. Single pairs settle ties
 * and the last few; between them, a guess at the ceiling adds many at once. */
static void fill_count(solver *s, int64_t wanted) {
    value lowest = s->ceiling = lowest_offer(s);
    value too_high = HIGHEST;
    int overshoots = 0;
    while (s->pair_count < wanted) {
        value before = s->ceiling;
        if (!augment_from_all(s))
            return;
        value reached = s->ceiling;
        value guess = next_ceiling(s, lowest, too_high);
        if (reached == before || guess <= reached || wanted - s->pair_count <= FEW_PAIRS ||
            overshoots == MOST_OVERSHOOTS || fill_to(s, guess, wanted))
            continue;
        /* Prices cannot fall, so the way back is from the start. */
        too_high = guess;
        overshoots++;
        reset(s);
        if (fill_to(s, reached, wanted))
            continue;
        /* Rounding has made even that ceiling too high. Single pairs cannot overshoot. */
        overshoots = MOST_OVERSHOOTS;
        reset(s);
        s->ceiling = lowest;
    }
}

static void find_flow(solver *s) {
    const bm_problem *problem = &s->result->problem;
    int64_t full = bm_full_pairs(problem->graph);
    int64_t wanted = problem->size == BM_SIZE_EXACTLY ? problem->pairs : full;
    reset(s);
    if (problem->size == BM_SIZE_ANY) {
        fill_to(s, -value_of(problem->threshold, s->plan->scale), INT64_MAX);
        return;
    }
    s->run->total = wanted;
    if (wanted == full && fill_to(s, HIGHEST, INT64_MAX))
        return;
    reset(s);
    fill_count(s, wanted);
}

static bool solve_with_capacities(bm_run *run, const bm_plan *plan, const bimatch_graph *lines,
                                  bimatch_result *result) {
    solver s = {.run = run,
                .plan = plan,
                .lines = lines,
                .result = result,
                .factor = (value)(-result->problem.sign * plan->scale),
                .source_count = (int32_t)lines->nodes[BIMATCH_ROWS],
                .target_count = (int32_t)lines->nodes[BIMATCH_COLUMNS]};
    if (allocate(&s))
        find_flow(&s);
    if (bm_ok(run))
        write_result(&s);
    bm_result_count(result, "searches", s.searches);
    bm_result_count(result, "scans", s.scans);
    bm_result_count(result, "lists", s.lists_made);
    bm_pool_release(run, &s.pool);
    return bm_ok(run);
}

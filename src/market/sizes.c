/* Size max rests on the Dulmage-Mendelsohn split, as in paths/sizes.inc: the crowded part is a
 * second market, in which the targets are the sources. */
#include "market/sizes.h"

#include "market/count.h"
#include "market/strategy.h"
#include "paths/real.h"

#include <string.h>

enum {
    NONE = BM_NOBODY
};

#include "paths/certificate.inc"

typedef struct solver {
    bm_run *run;
    bm_pool pool;
    bimatch_result *result;
    bm_market markets[2]; /* by the side of their sources */
    answer found;
} solver;

static bool allocate(solver *work) {
    for (int side = 0; side < 2; side++) {
        int32_t nodes = work->found.nodes[side] = work->markets[side].costs->sources;
        work->found.mates[side] = BM_NEW(work->run, &work->pool, int32_t, nodes);
        work->found.potentials[side] = BM_NEW_ZEROED(work->run, &work->pool, double, nodes);
        work->found.leads[side] = BM_NEW_ZEROED(work->run, &work->pool, uint8_t, nodes);
        if (!bm_ok(work->run))
            return false;
        memset(work->found.mates[side], NONE, (size_t)nodes * sizeof(int32_t));
    }
    return true;
}

static void record_leaders(solver *work, bimatch_side side) {
    const bm_market *market = &work->markets[side];
    memcpy(work->found.leads[side], market->takes_part, (size_t)market->costs->sources);
    for (int32_t target = 0; target < market->costs->targets; target++)
        work->found.leads[bm_other_side(side)][target] = market->deals.prices[target] == INFINITY;
}

static double largest_safe(const bm_market *market) {
    return market->is_whole ? 0x1p50 : 0x1p960;
}

/* False if the numbers grew beyond what doubles hold safely. */
static bool record_pairs(solver *work, bimatch_side side) {
    const bm_market *market = &work->markets[side];
    const bm_deals *deals = &market->deals;
    answer *found = &work->found;
    double largest = largest_safe(market);
    bool is_safe = bm_market_ok(market);
    for (int32_t source = 0; source < market->costs->sources && is_safe; source++) {
        int32_t target = deals->target_of[source];
        if (target == BM_NOBODY)
            continue;
        found->mates[side][source] = target;
        found->mates[bm_other_side(side)][target] = source;
        found->potentials[side][source] = bm_level_of(deals, source);
        found->potentials[bm_other_side(side)][target] = deals->prices[target];
        is_safe = fabs(deals->paid[source]) < largest && deals->prices[target] < largest;
    }
    return is_safe;
}

/* The least ceiling that also covers the edges between the leaders of both sides. With the other
 * side's negated levels as prices, a leader's best value says what it needs. */
static bool raise_ceiling_across_parts(solver *work, bimatch_side side) {
    bm_market *market = &work->markets[side];
    answer *found = &work->found;
    bimatch_side other = bm_other_side(side);
    for (int32_t target = 0; target < found->nodes[other]; target++)
        market->deals.prices[target] =
            found->leads[other][target] ? -found->potentials[other][target] : INFINITY;
    if (!bm_market_renew(market, market->takes_part))
        return false;
    for (int32_t source = 0; source < found->nodes[side]; source++)
        if (market->takes_part[source])
            found->ceiling = fmax(found->ceiling, found->potentials[side][source] -
                                                      bm_favourite_of(market, source).value);
    return fabs(found->ceiling) < (market->is_whole ? 0x1p52 : 0x1p1000);
}

static bool solve_both_parts(solver *work, bimatch_side side) {
    bimatch_side other = bm_other_side(side);
    bm_market *crowded = &work->markets[other];
    answer *found = &work->found;
    bm_market_clear(&work->markets[side], true);
    if (!record_pairs(work, side) || !bm_market_open(crowded))
        return false;
    memcpy(crowded->takes_part, found->leads[other], (size_t)found->nodes[other]);
    for (int32_t target = 0; target < found->nodes[side]; target++)
        crowded->deals.prices[target] = found->leads[side][target] ? INFINITY : 0;
    bm_market_clear(crowded, true);
    if (!record_pairs(work, other))
        return false;
    found->ceiling = highest_level(found);
    return raise_ceiling_across_parts(work, side);
}

/* From the order in which the costs keep the nodes to the graph's. */
static bool restore_order(solver *work) {
    const answer kept = work->found;
    if (!work->markets[BIMATCH_ROWS].costs->nodes || !allocate(work))
        return bm_ok(work->run);
    for (int side = 0; side < 2; side++)
        for (int32_t at = 0; at < kept.nodes[side]; at++) {
            int32_t node = work->markets[side].costs->nodes[at];
            int32_t mate = kept.mates[side][at];
            work->found.mates[side][node] =
                mate == NONE ? NONE : work->markets[1 - side].costs->nodes[mate];
            work->found.potentials[side][node] = kept.potentials[side][at];
            work->found.leads[side][node] = kept.leads[side][at];
        }
    return true;
}

static bool write_shortage(solver *work) {
    return restore_order(work) && write_infeasible(work->run, &work->found, work->result);
}

static bool write_answer(solver *work, bool with_cover) {
    bimatch_result *result = work->result;
    if (!restore_order(work) || (with_cover && !write_cover(work->run, &work->found, result)))
        return false;
    if (!result->problem.exact)
        return write_optimum(work->run, &work->found, 1, result);
    bimatch_result in_reals = *result;
    in_reals.problem.exact = false;
    bool written = write_optimum(work->run, &work->found, 1, &in_reals);
    in_reals.problem.exact = true;
    *result = in_reals;
    if (!written || !bm_result_add_duals(work->run, result))
        return false;
    for (int side = 0; side < 2; side++)
        for (int32_t node = 0; node < work->found.nodes[side]; node++)
            result->exact_duals[side][node] = (int64_t)result->real_duals[side][node];
    bm_free(work->run, &result->pool, result->real_duals[BIMATCH_ROWS]);
    result->real_duals[BIMATCH_ROWS] = result->real_duals[BIMATCH_COLUMNS] = NULL;
    result->price = bm_integer((int64_t)result->price.real);
    return true;
}

/* Pairs those left free at the ceiling, if their costs are just that. */
static bool pair_the_rest(solver *work, bimatch_side side) {
    bm_deals *deals = &work->markets[side].deals;
    const bm_problem *problem = &work->result->problem;
    int32_t target = 0;
    for (int32_t source = 0; source < work->found.nodes[side]; source++) {
        if (deals->target_of[source] != BM_NOBODY)
            continue;
        while (deals->source_of[target] != BM_NOBODY)
            target++;
        const void *weight = side == BIMATCH_ROWS ? bm_graph_find(problem->graph, source, target)
                                                  : bm_graph_find(problem->graph, target, source);
        if (!weight ||
            -problem->sign * bm_load_real(problem->graph->type, weight) != deals->ceiling)
            return false;
        deals->target_of[source] = target;
        deals->source_of[target] = source;
        deals->paid[source] = deals->ceiling;
    }
    return true;
}

/* Pairs at a stand-in cost all tie, and would fill every list. As a ceiling, it keeps them out. */
static bool clear_below_stand_in(solver *work, bimatch_side side) {
    bm_market *market = &work->markets[side];
    market->deals.ceiling = market->costs->stand_in;
    bool is_cleared = market->deals.ceiling < INFINITY && bm_market_clear(market, false) == 0 &&
                      bm_market_ok(market) && pair_the_rest(work, side);
    market->deals.ceiling = INFINITY;
    return is_cleared;
}

static bool solve_exactly(solver *work, bimatch_side side) {
    bm_market *market = &work->markets[side];
    answer *found = &work->found;
    bool is_feasible = bm_market_clear_exactly(market, (int32_t)work->result->problem.pairs);
    if (!bm_market_ok(market))
        return false;
    record_leaders(work, side);
    if (!is_feasible)
        return write_shortage(work);
    found->ceiling = market->deals.ceiling;
    return record_pairs(work, side) && fabs(found->ceiling) < largest_safe(market) &&
           write_answer(work, false);
}

static bool solve_size(solver *work, bimatch_side side) {
    const bm_problem *problem = &work->result->problem;
    bm_market *market = &work->markets[side];
    answer *found = &work->found;
    if (!bm_market_open(market))
        return false;
    bool is_sized = problem->size == BM_SIZE_FULL || problem->size == BM_SIZE_EXACTLY;
    if (is_sized && problem->pairs < found->nodes[side])
        return solve_exactly(work, side);
    if (problem->size == BM_SIZE_ANY)
        market->deals.ceiling = -problem->threshold.real;
    int32_t failures = 0;
    if (problem->size == BM_SIZE_ANY || !clear_below_stand_in(work, side))
        failures = bm_market_clear(market, problem->size == BM_SIZE_FULL);
    if (!bm_market_ok(market))
        return false;
    record_leaders(work, side);
    if (failures > 0 && problem->size == BM_SIZE_FULL) {
        /* The shortage of a square is told in rows. */
        bimatch_side named = bm_smaller_side(problem->graph);
        return side == named ? write_shortage(work) : solve_size(work, named);
    }
    if (is_sized && problem->pairs > found->nodes[side] - failures)
        return write_shortage(work);
    if (failures > 0)
        return solve_both_parts(work, side) && write_answer(work, true);
    if (!record_pairs(work, side))
        return false;
    found->ceiling = problem->size == BM_SIZE_ANY ? market->deals.ceiling : highest_level(found);
    return write_answer(work, false);
}

bool bm_market_solve(bm_run *run, const bm_kernels *kernels, bm_costs *const costs[2],
                     bimatch_side side, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    solver work = {.run = run, .result = result};
    for (int each = 0; each < 2; each++)
        work.markets[each] = (bm_market){.run = run,
                                         .kernels = kernels,
                                         .costs = costs[each],
                                         .reverse = costs[1 - each],
                                         .is_whole = problem->exact};
    bool fits = !problem->exact || fabs(problem->threshold.real) < 0x1p50;
    bool solved = fits && allocate(&work) && solve_size(&work, side);
    for (int each = 0; each < 2; each++) {
        const bm_market_counts *counts = &work.markets[each].counts;
        if (solved) {
            bm_result_count(result, "lists", counts->lists);
            bm_result_count(result, "samples", counts->samples);
            bm_result_count(result, "bids", counts->bids);
            bm_result_count(result, "scans", counts->scans);
        }
        bm_pool_release(run, &work.markets[each].pool);
    }
    bm_pool_release(run, &work.pool);
    return solved;
}

/* Template: the size modes by cost scaling. An engine includes this after paths/sizes.inc.
 *
 * A largest matching splits the graph into two parts, in each of which one side can be filled. An
 * auction prices each part, and searches finish it exactly. */
#include "scaling/auction.h"
#include "sparse/largest.h"

#include <float.h>
#include <stdlib.h>

#include "sparse/finish.inc"
#include "sparse/tighten.inc"

enum {
    /* With fewer sources, searches are short whatever the weights. */
    FEWEST_TO_SCALE = 400,
    /* A trial of plain searches may read the graph so many times; more if it is nearly a forest,
     * where bids travel slowly. */
    TRIAL_PASSES = 7,
    FOREST_PASSES = 100,
    /* Real potentials may exceed the costs of the pairs by this factor. */
    HARMLESS_HEIGHT = 1 << 12
};

/* An amount from the auction, cut to a size that the plan has left room for. */
static value admitted(const search *s, double amount) {
    double most = s->plan->largest * s->plan->scale * BM_MIN(s->sources, s->targets);
    amount *= s->plan->scale;
    return (value)(amount < most ? amount : most);
}

/* Sets the duals and pairs of the part, and returns the margin of the duals; UNREACHED if there
 * are none. `height` becomes the largest. */
static value price_part(solver *work, const bm_part *part, value *height) {
    search *s = &work->search;
    bm_pool pool = {0};
    bm_auction_outcome outcome = {.prices = BM_NEW(s->run, &pool, double, s->targets)};
    outcome.source_of = BM_NEW(s->run, &pool, int32_t, s->targets);
    bool priced = outcome.source_of && bm_scale_prices(s->run, part, &outcome);
    for (int32_t target = 0; priced && target < s->targets; target++) {
        if (part->lacks_target[target])
            continue;
        s->duals[target] = admitted(s, outcome.prices[target]);
        *height = BM_MAX(*height, s->duals[target]);
        s->source_of[target] = outcome.source_of[target];
        if (s->source_of[target] != NONE)
            s->target_of[s->source_of[target]] = target;
    }
    bm_pool_release(s->run, &pool);
    bm_result_count(work->result, "phases", outcome.phases);
    bm_result_count(work->result, "bids", outcome.bids);
    /* Whole duals are cut, which can cost a unit at each end of an edge. */
    return priced ? admitted(s, outcome.margin) + (ROUNDS ? 0 : 2) : UNREACHED;
}

/* Whether sums as large as `height` left the costs of the part's pairs enough digits, and
 * leave the certificate room below the largest double. */
static bool keeps_digits(const search *s, const uint8_t *has_source, value height) {
    if ((double)height > DBL_MAX / 0x1p32 * s->plan->scale)
        return false;
    for (int32_t source = 0; source < s->sources; source++) {
        if (!has_source[source] || s->target_of[source] == NONE)
            continue;
        const bm_row line = bm_graph_row(s->lines, source);
        value cost = entry_cost(s, &line, entry_of(&line, s->target_of[source]));
        if (BM_MAX(cost, -cost) >= height / HARMLESS_HEIGHT)
            return true;
    }
    return height == 0;
}

/* Matches the leaders of `side` among the other side's nodes that do not lead. */
static bool solve_part(solver *work, bimatch_side side, value limit) {
    search *s = &work->search;
    const answer *found = &work->found;
    const bimatch_side other = bm_other_side(side);
    bm_part part = {.problem = &work->result->problem,
                    .has_source = found->leads[side],
                    .lacks_target = found->leads[other]};
    if (!memchr(part.has_source, true, (size_t)found->nodes[side]))
        return true;
    if (!search_from(work, side))
        return false;
    part.lines = s->lines;
    retire_other_part(work);
    value height = 0;
    value margin = price_part(work, &part, &height);
    if (margin == UNREACHED || !tighten(s, part.has_source, margin, limit))
        return false;
    shuffle(s->waiting, s->waiting_count);
    return match_waiting(s, limit) && release_free_targets(work, &height) &&
           (!ROUNDS || keeps_digits(s, part.has_source, BM_MAX(height, margin)));
}

static bool scale_any(solver *work, bimatch_side side) {
    answer *found = &work->found;
    memset(found->leads[side], true, (size_t)found->nodes[side]);
    found->ceiling = -value_of(work->result->problem.threshold, work->search.plan->scale);
    return solve_part(work, side, found->ceiling) && finish(work);
}

/* Also takes size full, and an exact size that is no less than the smaller side. */
static bool scale_max(solver *work, bimatch_side side) {
    answer *found = &work->found;
    bm_run *run = work->search.run;
    const bm_problem *problem = &work->result->problem;
    const bimatch_side other = bm_other_side(side);
    const bimatch_graph *lines = lines_of(work, side);
    int32_t left = lines ? bm_split_crowded(run, lines, problem->size == BM_SIZE_FULL,
                                            found->leads[side], found->leads[other])
                         : 0;
    if (!bm_ok(run))
        return false;
    if (problem->size != BM_SIZE_MAX && problem->pairs > found->nodes[side] - left)
        return write_infeasible(run, found, work->result);
    if (!solve_part(work, side, UNREACHED) || !solve_part(work, other, UNREACHED))
        return false;
    found->ceiling = left == 0 ? highest_level(found) : ceiling_across_parts(work);
    return (left == 0 || write_cover(run, found, work->result)) && finish(work);
}

/* False without a failure if scaling does not suit the weights. */
static bool solve_by_scaling(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    bm_pool pool = {0};
    struct frontier frontier = {0};
    value factor = (value)(-result->problem.sign * plan->scale);
    solver work = {
        .search =
            {.run = run, .pool = &pool, .plan = plan, .frontier = &frontier, .factor = factor},
        .result = result,
    };
    bool solved = allocate(&work);
    if (solved) {
        forget_matching(&work.found);
        solved = (result->problem.size == BM_SIZE_ANY ? scale_any : scale_max)(&work, plan->side);
    }
    bm_result_count(result, "paths", work.search.paths);
    bm_result_count(result, "scans", work.search.scans);
    bm_pool_release(run, &pool);
    return solved;
}

/* The work that plain searches are allowed before scaling takes over. They tend to be short where
 * sources have ties, spare targets or a way out. */
static int64_t trial_work(bm_run *run, const bm_problem *problem) {
    const bimatch_graph *graph = problem->graph;
    const int64_t *nodes = graph->nodes;
    int64_t all_nodes = nodes[BIMATCH_ROWS] + nodes[BIMATCH_COLUMNS];
    int64_t spare = llabs(nodes[BIMATCH_ROWS] - nodes[BIMATCH_COLUMNS]);
    int64_t edges = graph->kind == BM_GRAPH_EDGES ? graph->edges.row_start[nodes[BIMATCH_ROWS]]
                                                  : nodes[BIMATCH_ROWS] * nodes[BIMATCH_COLUMNS];
    if (edges <= all_nodes + all_nodes / 8)
        return FOREST_PASSES * (edges + all_nodes);
    bool promising =
        problem->size == BM_SIZE_ANY || spare > all_nodes / 64 ||
        bm_sample_costs(run, &(bm_part){.problem = problem, .lines = graph}).heavy_ties;
    return promising ? TRIAL_PASSES * (edges + all_nodes) : 0;
}

static bool solve_by_method(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    const bm_method method = run->options->method;
    const int64_t sources = problem->graph->nodes[plan->side];
    if (method == BM_METHOD_KUHN_MUNKRES ||
        sources < (method == BM_METHOD_AUTO ? FEWEST_TO_SCALE : 1) ||
        (problem->size == BM_SIZE_EXACTLY && problem->pairs < sources))
        return solve_by_paths(run, plan, result);
    int64_t trial = method == BM_METHOD_AUTO ? trial_work(run, problem) : 0;
    if (trial > 0) {
        bm_begin_attempt(run, trial);
        bool solved = solve_by_paths(run, plan, result);
        if (!bm_attempt_ran_out(run))
            return solved;
    }
    return solve_by_scaling(run, plan, result) || (bm_ok(run) && solve_by_paths(run, plan, result));
}

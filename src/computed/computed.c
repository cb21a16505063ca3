#include "computed/computed.h"

#include "computed/callback_costs.h"
#include "computed/point_costs.h"
#include "market/sizes.h"

static bool make_costs(bm_run *run, bm_pool *pool, const bm_problem *problem,
                       const bm_kernels *kernels, bm_costs *costs[2]) {
    const bimatch_graph *graph = problem->graph;
    const bm_points *points = &graph->points;
    bm_measure measure = {kernels, points->metric, -problem->sign};
    bm_cloud clouds[2];
    for (int side = 0; side < 2 && graph->kind == BM_GRAPH_POINTS; side++)
        if (!bm_cloud_make(run, pool, points->coordinates[side], (int32_t)graph->nodes[side],
                           points->dimensions, &clouds[side]))
            return false;
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        costs[side] = graph->kind == BM_GRAPH_POINTS
                          ? bm_costs_of_points(run, pool, measure, &clouds[side],
                                               &clouds[bm_other_side(side)])
                          : bm_costs_of_callback(run, pool, problem, kernels, side);
    return bm_ok(run);
}

/* With an empty side there are no pairs, and the empty cover proves it. */
static bool solve_empty(bm_run *run, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    result->infeasible = problem->size == BM_SIZE_EXACTLY && problem->pairs > 0;
    result->price = problem->threshold;
    return result->infeasible ? bm_result_add_cover(run, result) : bm_result_add_duals(run, result);
}

bool bm_computed_solve(bm_run *run, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    const bm_kernels *kernels = bm_choose_kernels(run);
    bimatch_side side = bm_smaller_side(problem->graph);
    result->engine = "dense";
    if (!kernels || problem->graph->nodes[side] == 0)
        return kernels && solve_empty(run, result);
    bm_pool pool = {0};
    bm_costs *costs[2];
    bool solved = make_costs(run, &pool, problem, kernels, costs) &&
                  bm_market_solve(run, kernels, costs, side, result);
    bm_pool_release(run, &pool);
    return solved || bm_fail(run, BIMATCH_BAD_WEIGHT,
                             "computed weights this near the largest double overflow when added");
}

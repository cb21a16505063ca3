#include "dense/dense.h"

#include "dense/gated.h"
#include "dense/matrix_costs.h"
#include "dense/small.h"
#include "market/sizes.h"
#include "paths/transpose.h"

enum {
    CELLS_CHEAP_TO_GATHER = 1 << 17,
    NODES_WORTH_A_MARKET = 300,
    CELLS_WORTH_A_MARKET = 1 << 18
};

/* Searches along the lines that lie together in memory, where that pays. */
static void orient(const bm_problem *problem, bm_plan *plan) {
    const bimatch_graph *graph = problem->graph;
    if (graph->kind != BM_GRAPH_MATRIX || bm_closer_packed_side(graph) == plan->side)
        return;
    int64_t fewer = graph->nodes[plan->side];
    int64_t more = graph->nodes[bm_other_side(plan->side)];
    /* The more oblong the matrix, the shorter the searches from its smaller side. */
    bool gathering_is_slow = fewer * more > CELLS_CHEAP_TO_GATHER && more - fewer < fewer / 8;
    if (fewer == more || (gathering_is_slow && problem->size == BM_SIZE_ANY))
        plan->side = bm_other_side(plan->side);
    else
        plan->tries_larger_side = gathering_is_slow;
}

static bool market_takes(const bm_problem *problem) {
    const bimatch_graph *graph = problem->graph;
    return graph->kind == BM_GRAPH_MATRIX && graph->nodes[bm_smaller_side(graph)] > 0;
}

static bool prefers_market(const bm_run *run, const bm_problem *problem) {
    const bimatch_graph *graph = problem->graph;
    if (!market_takes(problem) || run->options->method != BM_METHOD_AUTO)
        return market_takes(problem) && run->options->method == BM_METHOD_COST_SCALING;
    bimatch_side side = bm_smaller_side(graph);
    return graph->nodes[side] >= NODES_WORTH_A_MARKET ||
           (bm_closer_packed_side(graph) == side &&
            graph->nodes[BIMATCH_ROWS] * graph->nodes[BIMATCH_COLUMNS] >= CELLS_WORTH_A_MARKET);
}

static bool solve_as_market(bm_run *run, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    const bimatch_graph *graph = problem->graph;
    const bm_kernels *kernels = bm_choose_kernels(run);
    bm_matrix_costs by_rows = bm_costs_of_matrix(problem, kernels, BIMATCH_ROWS);
    bm_matrix_costs by_columns = bm_costs_of_matrix(problem, kernels, BIMATCH_COLUMNS);
    bool is_square = graph->nodes[BIMATCH_ROWS] == graph->nodes[BIMATCH_COLUMNS];
    return kernels &&
           bm_market_solve(run, kernels, (bm_costs *const[]){&by_rows.costs, &by_columns.costs},
                           is_square ? bm_closer_packed_side(graph) : bm_smaller_side(graph),
                           result);
}

bool bm_dense_solve(bm_run *run, bimatch_result *result) {
    bm_plan plan;
    result->engine = "dense";
    if (run->options->method == BM_METHOD_AUTO && bm_gated_solve(run, result))
        return true;
    if (bm_ok(run) && prefers_market(run, &result->problem) && solve_as_market(run, result))
        return true;
    if (bm_ok(run) && run->options->method == BM_METHOD_AUTO && bm_small_solve(run, result))
        return true;
    if (!bm_ok(run) || !bm_plan_make(run, &result->problem, &plan))
        return false;
    orient(&result->problem, &plan);
    if (plan.arithmetic == BM_ARITHMETIC_REAL)
        return bm_dense_solve_real(run, &plan, result);
    return plan.arithmetic == BM_ARITHMETIC_INT64 ? bm_dense_solve_int64(run, &plan, result)
                                                  : bm_dense_solve_int128(run, &plan, result);
}

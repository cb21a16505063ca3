#include "dense/dense.h"

#include "dense/small.h"
#include "paths/transpose.h"

enum {
    CELLS_CHEAP_TO_GATHER = 1 << 17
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

bool bm_dense_solve(bm_run *run, bimatch_result *result) {
    bm_plan plan;
    result->engine = "dense";
    if (run->options->method == BM_METHOD_AUTO && bm_small_solve(run, result))
        return true;
    if (!bm_plan_make(run, &result->problem, &plan))
        return false;
    orient(&result->problem, &plan);
    if (plan.arithmetic == BM_ARITHMETIC_REAL)
        return bm_dense_solve_real(run, &plan, result);
    return plan.arithmetic == BM_ARITHMETIC_INT64 ? bm_dense_solve_int64(run, &plan, result)
                                                  : bm_dense_solve_int128(run, &plan, result);
}

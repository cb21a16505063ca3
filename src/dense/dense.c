#include "dense/dense.h"

#include "paths/transpose.h"

/* Where the size mode leaves a choice, search along the lines that lie together in memory. */
static bimatch_side faster_side(const bm_problem *problem, bimatch_side smaller) {
    const bimatch_graph *graph = problem->graph;
    int64_t fewer = graph->nodes[smaller];
    int64_t more = graph->nodes[bm_other_side(smaller)];
    /* From a much larger side, most searches would only displace one another. */
    bool has_choice = fewer == more || (problem->size == BM_SIZE_ANY && more < 2 * fewer);
    return graph->kind == BM_GRAPH_MATRIX && has_choice ? bm_closer_packed_side(graph) : smaller;
}

bool bm_dense_solve(bm_run *run, bimatch_result *result) {
    bm_plan plan;
    result->engine = "dense";
    if (!bm_plan_make(run, &result->problem, &plan))
        return false;
    plan.side = faster_side(&result->problem, plan.side);
    if (plan.arithmetic == BM_ARITHMETIC_REAL)
        return bm_dense_solve_real(run, &plan, result);
    return plan.arithmetic == BM_ARITHMETIC_INT64 ? bm_dense_solve_int64(run, &plan, result)
                                                  : bm_dense_solve_int128(run, &plan, result);
}

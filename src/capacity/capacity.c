#include "capacity/capacity.h"

#include "paths/transpose.h"

#include <math.h>

/* Doubles have the vector kernels, and are exact while no sum reaches 2^53 (see paths/plan.c). */
static bool fits_doubles(const bm_problem *problem, const bm_plan *plan) {
    double largest = fmax(plan->largest, fabs(problem->threshold.real));
    double growth = 16 * ((double)problem->graph->nodes[plan->side] + 1);
    return !problem->exact || largest * growth < 0x1p53;
}

bool bm_capacity_solve(bm_run *run, bimatch_result *result) {
    const bimatch_graph *graph = result->problem.graph;
    bm_plan plan;
    if (!bm_plan_make(run, &result->problem, &plan))
        return false;
    bm_pool pool = {0};
    bimatch_graph lines = *graph;
    if (plan.side == BIMATCH_ROWS || bm_transpose(run, &pool, graph, &lines)) {
        if (fits_doubles(&result->problem, &plan))
            bm_capacity_solve_real(run, &plan, &lines, result);
        else
            bm_capacity_solve_int128(run, &plan, &lines, result);
    }
    bm_pool_release(run, &pool);
    return bm_ok(run);
}

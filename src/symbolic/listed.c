#include "symbolic/listed.h"

#include "dd/labels.h"
#include "dd/relation.h"
#include "dd/set.h"
#include "symbolic/encode.h"
#include "symbolic/hungarian.h"

static bool list_pairs(bm_run *run, bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    int64_t rows = result->problem.graph->nodes[BIMATCH_ROWS];
    int32_t *column_of_row = BM_NEW(run, &result->pool, int32_t, rows);
    for (int64_t row = 0; row < rows && bm_poll(run, 64); row++)
        column_of_row[row] =
            (int32_t)bm_relation_partner(diagrams->dd, diagrams->matching, BIMATCH_ROWS, row);
    bm_free(run, &result->pool, result->nodes[BIMATCH_ROWS]);
    if (bm_ok(run))
        bm_result_set_pairs(run, result, column_of_row);
    bm_free(run, &result->pool, column_of_row);
    return bm_ok(run);
}

static bool solve_on_grid(bm_run *run, bimatch_result *result, const bm_grid *grid) {
    bm_problem problem = result->problem;
    if (grid) {
        problem.sign = 1;
        problem.exact = true;
        bool any_size = problem.size == BM_SIZE_ANY;
        problem.threshold = bm_integer(any_size ? bm_grid_step(grid, problem.threshold.real) : 0);
    }
    if (result->diagrams)
        bm_dd_free(result->diagrams->dd);
    run->stage = "building the diagrams";
    bm_diagrams *diagrams = result->diagrams = bm_diagrams_new(run, &result->pool, &problem);
    if (!diagrams)
        return false;
    diagrams->weights = bm_encode_weights(diagrams->dd, &result->problem, grid);
    return bm_symbolic_hungarian(diagrams, 0, result) &&
           (result->infeasible || list_pairs(run, result));
}

static void list_cover(bm_run *run, bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    if (!bm_result_add_cover(run, result))
        return;
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < result->problem.graph->nodes[side] && bm_poll(run, 16);
             node++)
            result->cover[side][node] = bm_set_contains(diagrams->dd, diagrams->cover[side], node);
}

static void set_real_price(bimatch_result *result, const bm_grid *grid) {
    const bm_problem *problem = &result->problem;
    const bm_diagrams *diagrams = result->diagrams;
    double price = bm_grid_gain(grid, diagrams->price);
    result->price = problem->size == BM_SIZE_ANY ? problem->threshold : bm_real(price);
    /* A threshold beyond the grid fills the smaller side, whose duals make up the difference. */
    if (problem->size != BM_SIZE_ANY || !bm_grid_is_last_step((int64_t)diagrams->price))
        return;
    bimatch_side side = bm_smaller_side(problem->graph);
    for (int64_t pair = 0; pair < result->pairs; pair++)
        result->real_duals[side][result->nodes[side][pair]] += price - problem->threshold.real;
}

static void list_duals(bm_run *run, bimatch_result *result, const bm_grid *grid) {
    const bm_diagrams *diagrams = result->diagrams;
    if (!bm_result_add_duals(run, result))
        return;
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < result->problem.graph->nodes[side] && bm_poll(run, 16);
             node++) {
            bm_int128 dual = bm_labels_at(diagrams->dd, diagrams->duals[side], node);
            if (grid)
                result->real_duals[side][node] = bm_grid_length(grid, dual);
            else
                result->exact_duals[side][node] = dual;
        }
    if (grid)
        set_real_price(result, grid);
    else
        result->price = bm_integer(diagrams->price);
}

bool bm_symbolic_solve_listed(bm_run *run, bimatch_result *result) {
    result->engine = "symbolic";
    bm_grid fitted;
    bm_grid *grid = result->problem.exact ? NULL : &fitted;
    if (grid && !bm_grid_fit(run, &result->problem, grid))
        return false;
    do {
        if (!solve_on_grid(run, result, grid))
            return false;
    } while (grid && bm_grid_refine(grid, result));
    if (result->diagrams->has_cover)
        list_cover(run, result);
    if (!result->infeasible)
        list_duals(run, result, grid);
    bm_result_count(result, "peak_nodes", result->diagrams->dd->peak_nodes);
    return bm_ok(run);
}

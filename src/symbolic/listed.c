#include "symbolic/listed.h"

#include "dd/labels.h"
#include "listing/answer.h"
#include "symbolic/encode.h"
#include "symbolic/hungarian.h"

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
           (result->infeasible || bm_list_pairs(run, result));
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

static bool every_pair_has_gain(const bimatch_result *result, double gain) {
    const bimatch_graph *graph = result->problem.graph;
    for (int64_t pair = 0; pair < result->pairs; pair++) {
        const void *weight = bm_graph_find(graph, result->nodes[BIMATCH_ROWS][pair],
                                           result->nodes[BIMATCH_COLUMNS][pair]);
        if (result->problem.sign * bm_load_real(graph->type, weight) != gain)
            return false;
    }
    return result->pairs > 0;
}

static void list_real_duals(bm_run *run, bimatch_result *result, const bm_grid *grid) {
    const bm_diagrams *diagrams = result->diagrams;
    if (!bm_result_add_duals(run, result))
        return;
    /* Then the price alone is a proof, and one without rounding, as an optimum of 0 requires. */
    if (result->problem.size != BM_SIZE_ANY && every_pair_has_gain(result, grid->best)) {
        result->price = bm_real(grid->best);
        return;
    }
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < result->problem.graph->nodes[side] && bm_poll(run, 16);
             node++)
            result->real_duals[side][node] =
                bm_grid_length(grid, bm_labels_at(diagrams->dd, diagrams->duals[side], node));
    set_real_price(result, grid);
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
    bm_list_cover(run, result);
    if (!result->infeasible && grid)
        list_real_duals(run, result, grid);
    else if (!result->infeasible)
        bm_list_exact_duals(run, result);
    bm_result_count(result, "peak_nodes", result->diagrams->dd->peak_nodes);
    return bm_ok(run);
}

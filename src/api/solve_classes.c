#include "api/solve_classes.h"

#include "classes/classes.h"
#include "listing/answer.h"
#include "symbolic/encode.h"

bool bm_classes_solve_listed(bm_run *run, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    if (!problem->exact)
        return bm_fail(run, BIMATCH_UNSUPPORTED,
                       "the classes engine takes only integer weights and thresholds");
    run->stage = "building the diagrams";
    bm_diagrams *diagrams = result->diagrams = bm_diagrams_new(run, &result->pool, problem);
    if (!diagrams)
        return false;
    diagrams->weights = bm_encode_weights(diagrams->dd, problem, NULL);
    bool too_many = false;
    if (!bm_classes_solve(diagrams, INT32_MAX, result, &too_many))
        return too_many && bm_fail(run, BIMATCH_UNSUPPORTED,
                                   "the classes engine takes at most 2^29 kinds of row and column");
    bm_result_count(result, "peak_nodes", diagrams->dd->peak_nodes);
    return bm_list_cover(run, result) &&
           (result->infeasible || (bm_list_pairs(run, result) && bm_list_exact_duals(run, result)));
}

#include "sparse/sparse.h"

bool bm_sparse_solve(bm_run *run, bimatch_result *result) {
    bm_plan plan;
    result->engine = "sparse";
    if (!bm_plan_make(run, &result->problem, &plan))
        return false;
    if (plan.arithmetic == BM_ARITHMETIC_REAL)
        return bm_sparse_solve_real(run, &plan, result);
    return plan.arithmetic == BM_ARITHMETIC_INT64 ? bm_sparse_solve_int64(run, &plan, result)
                                                  : bm_sparse_solve_int128(run, &plan, result);
}

#include "paths/int128.h"
#include "paths/search.h"
#include "sparse/sparse.h"

#include "sparse/frontier.inc"
#include "sparse/head_start.inc"

#include "paths/sizes.inc"

#include "sparse/scaled.inc"

bool bm_sparse_solve_int128(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    return solve_by_method(run, plan, result);
}

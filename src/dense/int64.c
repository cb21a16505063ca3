#include "paths/int64.h"
#include "dense/dense.h"
#include "paths/search.h"

#define KERNELS integer
#define SCAN bm_integer_scan
#include "dense/vector_passes.inc"

#include "dense/frontier.inc"
#include "paths/sizes.inc"

bool bm_dense_solve_int64(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    return solve_by_paths(run, plan, result);
}

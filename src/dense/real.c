#include "paths/real.h"
#include "dense/dense.h"
#include "paths/search.h"

#define KERNELS real
#define SCAN bm_real_scan
#include "dense/vector_passes.inc"

#include "dense/frontier.inc"
#include "paths/sizes.inc"

bool bm_dense_solve_real(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    return solve_by_paths(run, plan, result);
}

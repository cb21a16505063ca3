/* The sparse engine: shortest augmenting paths (see paths/plan.h) with a heap, so that a search
 * costs only as much as the edges it meets. O(n e log m) time at worst for sides n <= m and e
 * edges. Where searches would be long, cost scaling (see scaled.inc) does most of their work. */
#ifndef BM_SPARSE_SPARSE_H
#define BM_SPARSE_SPARSE_H

#include "paths/plan.h"

/* Takes either kind of graph. An infeasible problem is a success, with result->infeasible set. */
bool bm_sparse_solve(bm_run *run, bimatch_result *result);

/* The same, for each arithmetic. */
bool bm_sparse_solve_real(bm_run *run, const bm_plan *plan, bimatch_result *result);
bool bm_sparse_solve_int64(bm_run *run, const bm_plan *plan, bimatch_result *result);
bool bm_sparse_solve_int128(bm_run *run, const bm_plan *plan, bimatch_result *result);

#endif

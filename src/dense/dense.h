/* The dense engine: shortest augmenting paths (see paths/plan.h) in which every step is a vector
 * pass over one whole line of the matrix. O(n^2 m) time at worst for sides n <= m, and O(m) memory
 * where the lines can be read in place. */
#ifndef BM_DENSE_DENSE_H
#define BM_DENSE_DENSE_H

#include "paths/plan.h"

/* Takes either kind of graph. An infeasible problem is a success, with result->infeasible set. */
bool bm_dense_solve(bm_run *run, bimatch_result *result);

/* The same, for each arithmetic. */
bool bm_dense_solve_real(bm_run *run, const bm_plan *plan, bimatch_result *result);
bool bm_dense_solve_int64(bm_run *run, const bm_plan *plan, bimatch_result *result);
bool bm_dense_solve_int128(bm_run *run, const bm_plan *plan, bimatch_result *result);

#endif

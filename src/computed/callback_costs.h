/* The caller's function, as the costs of a market. It is only ever called on the caller's thread.
 */
#ifndef BM_COMPUTED_CALLBACK_COSTS_H
#define BM_COMPUTED_CALLBACK_COSTS_H

#include "core/problem.h"
#include "kernels/kernels.h"
#include "market/costs.h"

/* NULL on failure. A callback that fails, or gives a bad weight, fails the run. */
bm_costs *bm_costs_of_callback(bm_run *run, bm_pool *pool, const bm_problem *problem,
                               const bm_kernels *kernels, bimatch_side sources);

#endif

/* Every size, solved as markets. */
#ifndef BM_MARKET_SIZES_H
#define BM_MARKET_SIZES_H

#include "core/result.h"
#include "kernels/kernels.h"
#include "market/costs.h"

/* `costs` are the negated gains, by the side that acts as the sources; `side` is one that is no
 * larger than the other, or either under size any.
 *
 * False with the run still ok, and the result untouched, means that doubles cannot hold this
 * problem exactly or that a weight is bad. */
bool bm_market_solve(bm_run *run, const bm_kernels *kernels, bm_costs *const costs[2],
                     bimatch_side side, bimatch_result *result);

#endif

/* The dense engine's way with small matrices: kernels/small.h solves them in doubles, and this
 * module judges whether that was safe and writes the certificate.
 *
 * It takes only what fills the smaller side. Under size any, costs are cut off at the threshold,
 * and the pairs at the threshold are dropped afterwards. */
#ifndef BM_DENSE_SMALL_H
#define BM_DENSE_SMALL_H

#include "core/result.h"

#include <math.h>

/* False if the run has failed, or if the problem is left, untouched, to the general search. */
bool bm_small_solve(bm_run *run, bimatch_result *result);

/* For duals that were computed in doubles, whatever the result keeps. */
static inline void bm_store_small_dual(bimatch_result *result, bimatch_side side, int32_t node,
                                       double dual) {
    dual = (dual + fabs(dual)) / 2; /* at least 0, with no branch */
    if (result->problem.exact)
        result->exact_duals[side][node] = (int64_t)dual;
    else
        result->real_duals[side][node] = dual;
}

#endif

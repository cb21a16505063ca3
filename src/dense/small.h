/* The dense engine's way with small matrices: kernels/small.h solves them in doubles, and this
 * module judges whether that was safe and writes the certificate.
 *
 * It takes only what fills the smaller side. Under size any, costs are cut off at the threshold,
 * and the pairs at the threshold are dropped afterwards. */
#ifndef BM_DENSE_SMALL_H
#define BM_DENSE_SMALL_H

#include "core/result.h"

/* False if the run has failed, or if the problem is left, untouched, to the general search. */
bool bm_small_solve(bm_run *run, bimatch_result *result);

#endif

/* The dense engine for a matrix that does not exist: weights between points, or from a callback. A
 * market needs only shortlists, so memory is linear in the nodes. */
#ifndef BM_COMPUTED_COMPUTED_H
#define BM_COMPUTED_COMPUTED_H

#include "core/result.h"

bool bm_computed_solve(bm_run *run, bimatch_result *result);

#endif

/* Matrices in which a threshold leaves each node a few partners, as a tracker's gate does. */
#ifndef BM_DENSE_GATED_H
#define BM_DENSE_GATED_H

#include "core/result.h"

/* False, with the run still sound, if the problem is of another kind. */
bool bm_gated_solve(bm_run *run, bimatch_result *result);

#endif

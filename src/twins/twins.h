/* People give a project twenty seats by repeating its column twenty times. Such ties fill a
 * market's shortlists, so the copies are merged into one node with a capacity. */
#ifndef BM_TWINS_TWINS_H
#define BM_TWINS_TWINS_H

#include "core/result.h"

/* False, with the run still ok, unless the graph is a large matrix with many copies on one side. */
bool bm_solve_as_twins(bm_run *run, bimatch_result *result);

#endif

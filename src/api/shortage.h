/* The message for a size that no matching has. */
#ifndef BM_API_SHORTAGE_H
#define BM_API_SHORTAGE_H

#include "core/result.h"

/* Fails the run with BIMATCH_INFEASIBLE, naming the nodes that have too few partners. */
void bm_report_shortage(bm_run *run, const bimatch_result *result);

#endif

/* The choice of an engine, for each kind of graph. Each fills in the result, and is true also when
 * the size cannot be had. */
#ifndef BM_API_ENGINES_H
#define BM_API_ENGINES_H

#include "core/result.h"

bool bm_solve_listed(bm_run *run, bimatch_result *result);
bool bm_solve_rule(bm_run *run, bimatch_result *result);

#endif

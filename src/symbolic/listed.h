/* The symbolic engine for a graph whose edges are listed: into diagrams, solve, and back. */
#ifndef BM_SYMBOLIC_LISTED_H
#define BM_SYMBOLIC_LISTED_H

#include "core/result.h"

bool bm_symbolic_solve_listed(bm_run *run, bimatch_result *result);

#endif

/* The classes engine for a graph whose edges are listed: into diagrams, solve, and back. */
#ifndef BM_API_SOLVE_CLASSES_H
#define BM_API_SOLVE_CLASSES_H

#include "core/result.h"

/* Refuses real weights and thresholds. */
bool bm_classes_solve_listed(bm_run *run, bimatch_result *result);

#endif

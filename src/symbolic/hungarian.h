/* The symbolic Hungarian algorithm on a graph that is already in diagrams, for every size.
 *
 * Plain phases close one slack at a time, which is slow when slacks have many values. So wide
 * weights are revealed a few bits at a time (Gabow's scaling): each scale inherits labels that are
 * nearly right, and repairs the matching around them. */
#ifndef BM_SYMBOLIC_HUNGARIAN_H
#define BM_SYMBOLIC_HUNGARIAN_H

#include "core/result.h"
#include "dd/diagrams.h"

/* Fills in the matching, duals, price and cover of `diagrams`, and the result's counters, pair
 * count and `infeasible`. Wide weights get `plain_phases` to finish in before they are scaled. */
bool bm_symbolic_hungarian(bm_diagrams *diagrams, int64_t plain_phases, bimatch_result *result);

#endif

/* Matching with capacities: a min-cost flow by shortest augmenting paths, with no copied nodes.
 *
 * Sources, the side with the smaller total, choose targets by cost plus price. A source has a
 * level: its pairs cost at most that much with their prices, and its other edges at least that
 * much. Only full targets have a price, and a source stays short only at the ceiling, the level at
 * which a pair is no longer worth having. Prices and levels only rise, so bounds on them stay true.
 *
 * These templates are compiled for doubles and for 128-bit integers:
 *
 *   state.h          the sources, targets and pairs
 *   lists.inc        a source's best few edges, and a bound on the rest
 *   holders.inc      a target's pairs, the one that is cheapest to move first
 *   search.inc       one shortest path
 *   augment.inc      the prices and pairs after it
 *   sizes.inc        the ceiling that each size needs
 *   certificate.inc  the result */
#ifndef BM_CAPACITY_CAPACITY_H
#define BM_CAPACITY_CAPACITY_H

#include "paths/plan.h"

/* For a matrix or listed edges. True also when the size cannot be had. */
bool bm_capacity_solve(bm_run *run, bimatch_result *result);

/* The rows of `lines` are the nodes of plan->side. */
bool bm_capacity_solve_real(bm_run *run, const bm_plan *plan, const bimatch_graph *lines,
                            bimatch_result *result);
bool bm_capacity_solve_int128(bm_run *run, const bm_plan *plan, const bimatch_graph *lines,
                              bimatch_result *result);

#endif

/* The phases of the Hungarian algorithm (the paper's Figure 6): build the equality
 * graph, match in it, update the labels. */
#ifndef BM_SYMBOLIC_PHASES_H
#define BM_SYMBOLIC_PHASES_H

#include "symbolic/solver.h"

/* Lowers the label that all free rows share, matching on the way, until there are so many `pairs`
 * or it is at `lowest_price`, if given. Each matching is the best of its size. If no larger one
 * exists it stops short, and leaves the cover that proves so. False if the run failed or the phases
 * ran out. */
bool bm_descend(bm_solver *solver, int64_t pairs, const bm_int128 *lowest_price);

/* Matches every free node of `side` or brings it down to its floor. With `must_match`, that side
 * can be fully matched and its floor gives way instead. No node of the other side is freed. */
bool bm_repair(bm_solver *solver, bimatch_side side, bool must_match);

/* Given a maximum matching, finds the cover that leaves out of `side` just the nodes that some
 * maximum matching leaves free. */
void bm_cover_from(bm_solver *solver, bimatch_side side);

#endif

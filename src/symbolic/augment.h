/* Maximum matching in the equality graph (the paper's sections 4.2 to 4.5). */
#ifndef BM_SYMBOLIC_AUGMENT_H
#define BM_SYMBOLIC_AUGMENT_H

#include "symbolic/solver.h"

/* Matches the search's roots along alternating paths to its targets, until `most_paths` are found
 * or none is left. A target that has a mate leaves it. If roots and paths remain to be found,
 * search.unreached then holds the nodes that those roots cannot reach. */
bool bm_augment(bm_solver *solver, int64_t most_paths);

/* Splits each side for eq. 16 after bm_augment: the roots with the mates of all they reach [S] on
 * the search's side, and the unreached nodes on the other. */
void bm_search_frontier(bm_solver *solver, bm_node sets[2]);

#endif

/* Maximum matching in the equality graph (the paper's sections 4.2 to 4.5). */
#ifndef BM_SYMBOLIC_AUGMENT_H
#define BM_SYMBOLIC_AUGMENT_H

#include "symbolic/solver.h"

/* Matches `roots`, free nodes of `side`, along alternating paths to `targets`, until `most_paths`
 * are found or none is left. A target that has a mate leaves it. In the second case the solver's
 * search then holds the roots that remain, and what they reach. */
bool bm_augment(bm_solver *solver, bimatch_side side, bm_node roots, bm_node targets,
                int64_t most_paths);

#endif

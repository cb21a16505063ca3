/* The equality graph and the label update (the paper's section 4.1). */
#ifndef BM_SYMBOLIC_RELABEL_H
#define BM_SYMBOLIC_RELABEL_H

#include "symbolic/solver.h"

/* Lets the phases look at all of W, or only at the edges that are nearly tight. */
void bm_widen_view(bm_solver *solver);
void bm_narrow_view(bm_solver *solver, int margin);

/* Eq. 14. Pairs that the labels have left slack are dropped from the matching. */
void bm_build_equality_graph(bm_solver *solver);

/* Eq. 16, after a search that found no path, as often as it takes to reach a target. It stops early
 * once the roots have come down by `most`, once no edge leaves what they reach (search.is_closed),
 * or, with `keeps_floor`, once a node on their side is at its floor. Returns how far they came. */
bm_int128 bm_update_feasible_labels(bm_solver *solver, bm_int128 most, bool keeps_floor);

#endif

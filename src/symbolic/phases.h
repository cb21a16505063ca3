/* The phases of the Hungarian algorithm (the paper's Figure 6 and section 4.1): build the equality
 * graph, match in it, update the labels. */
#ifndef BM_SYMBOLIC_PHASES_H
#define BM_SYMBOLIC_PHASES_H

#include "symbolic/solver.h"

/* Lets the phases look at all of W, or only at the edges that are nearly tight. */
void bm_widen_view(bm_solver *solver);
void bm_narrow_view(bm_solver *solver, int margin);

/* Eq. 14. Pairs that the labels have left slack are dropped from the matching. */
void bm_build_equality_graph(bm_solver *solver);

typedef struct bm_descent {
    int64_t pairs;          /* stop at this size, */
    bm_int128 lowest_price; /* or at this price, */
    int64_t last_phase;     /* or give up after this phase */
} bm_descent;

/* Lowers the label that all free rows share, matching on the way; each matching is the best of its
 * size. If no larger one exists it stops short, and leaves the cover that proves so. False if the
 * run failed or the phases ran out. */
bool bm_descend(bm_solver *solver, bm_descent limits);

/* Matches every free node of `side` or brings it down to its floor. With `must_match`, that side
 * can be fully matched and its floor gives way instead. No node of the other side is freed. */
bool bm_repair(bm_solver *solver, bimatch_side side, bool must_match);

/* Given a maximum matching, finds the cover that leaves out of `side` just the nodes that some
 * maximum matching leaves free. */
void bm_cover_from(bm_solver *solver, bimatch_side side);

#endif

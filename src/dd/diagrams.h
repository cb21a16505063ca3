/* A weighted relation between two ranges of indices, and a claim about it, all in one store. This
 * is what the symbolic engine fills in and what the checker reads. */
#ifndef BM_DD_DIAGRAMS_H
#define BM_DD_DIAGRAMS_H

#include "core/problem.h"
#include "dd/classes.h"

/* Arrays of two are indexed by bimatch_side. The names in brackets are the paper's. */
typedef struct bm_diagrams {
    bm_dd *dd;
    bm_node nodes[2]; /* [s, t] */
    bm_node weights;  /* [W], whose support is [E] */

    /* The problem on these weights: exact, and in their units. Its graph gives only the sizes. */
    bm_problem problem;

    bm_node matching;    /* [M] */
    bm_classes *classes; /* if not NULL, this states the matching instead */
    bm_node duals[2];
    bm_int128 price;
    bool has_cover;
    bm_node cover[2];
} bm_diagrams;

/* A store large enough for the problem's graph, with its nodes and no edges. */
bm_diagrams *bm_diagrams_new(bm_run *run, bm_pool *pool, const bm_problem *problem);

/* Marks every diagram above as in use. */
void bm_diagrams_keep(const bm_diagrams *diagrams);

#endif

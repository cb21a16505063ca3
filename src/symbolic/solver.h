/* The state of the symbolic Hungarian algorithm. Every handle that must survive a safe point is
 * here, so the steps need no reference counts. The names in brackets are the paper's. */
#ifndef BM_SYMBOLIC_SOLVER_H
#define BM_SYMBOLIC_SOLVER_H

#include "dd/diagrams.h"
#include "symbolic/slack.h"

/* A search runs from one side, whose nodes seek partners on the other. The paper's always runs from
 * the rows; scaling also needs its mirror image. */
typedef struct bm_layer {
    bm_node seekers;  /* [layer(2i)] */
    bm_node partners; /* [layer(2i + 1)] */
    bm_node chosen;   /* [RM(i)] */
} bm_layer;

typedef struct bm_search {
    bimatch_side side;
    bm_node roots;   /* [A] free nodes that paths start from */
    bm_node targets; /* [B] nodes of the other side that paths end at */
    /* After a search that found no path: */
    bm_node reached;   /* [S] the roots, and the mates of all they reach */
    bm_node unreached; /* the other side, less [N(S)] */
    bool is_closed;    /* no edge at all joins those two */
    bm_node latest;    /* the seekers to go on from */
    bm_node paths;     /* [MP] the edges that join the matching */
    bm_layer *layers;
    size_t layer_count;
    size_t layer_capacity;
} bm_search;

typedef struct bm_symbolic_counts {
    int64_t phases; /* sets of labels */
    int64_t rounds; /* layered networks */
    int64_t layers;
    int64_t scales;
} bm_symbolic_counts;

typedef struct bm_solver {
    bm_dd *dd;
    bm_diagrams *diagrams; /* holds s, t, W, M and the cover */
    bm_proximity proximity;
    bm_reading reading;
    bm_node labels[2]; /* [l(x), l(y)] */
    /* No label is below its side's floor, and free nodes end at it. The floors add up to the price,
     * and a label's height above its floor is the dual. */
    bm_int128 floor[2];
    /* The part of W that phases look at: every other edge has more slack than `margin`. */
    bm_node near;
    bm_int128 margin;
    bm_node equality; /* [E_l] */
    bm_node free[2];
    int64_t pairs;
    bm_search search;
    int64_t last_phase; /* give up after this one */
    bm_symbolic_counts counts;
} bm_solver;

/* Collects garbage if it is time to. False once the run has failed. */
bool bm_safe_point(bm_solver *solver);

/* The nodes matched to `nodes`, which lie on `side`. */
bm_node bm_mates(bm_solver *solver, bimatch_side side, bm_node nodes);

/* [N(S)] */
bm_node bm_reached_partners(bm_solver *solver);

/* Brings `free` and `pairs` up to date with the matching (eq. 24). */
void bm_build_residual_network(bm_solver *solver);

#endif

/* A matching and its certificate, stated in gains (see problem.h).
 *
 * Duals are at least 0 and are 0 on unmatched nodes; u + v + price >= gain on every edge, with
 * equality on the pairs; under size any the price is the threshold.
 *
 * With capacities, duals are at least 0 and are 0 on nodes that are not filled; u + v + price is at
 * least the gain on edges that are not chosen, and at most the gain on the pairs. The difference is
 * the pair's own dual, so nothing more is stored. A cover bounds the pairs by the capacities of its
 * nodes plus the number of edges with neither end in it. That bound equals the pairs for size max,
 * and is below problem.pairs when infeasible. */
#ifndef BM_CORE_RESULT_H
#define BM_CORE_RESULT_H

#include "core/problem.h"

typedef struct bm_stat {
    const char *name;
    int64_t value;
} bm_stat;

enum {
    BM_MAX_STATS = 12
};

/* Arrays of two are indexed by bimatch_side. */
struct bimatch_result {
    bm_pool pool; /* owns this struct too */
    bm_problem problem;

    /* No matching has problem.pairs pairs. The proof is a cover with fewer nodes than that; there
     * are no pairs and no duals. */
    bool infeasible;
    int64_t pairs;
    int64_t *nodes[2];        /* the ends of each pair, rows ascending, then columns */
    double *computed_weights; /* of each pair, if the graph is computed */
    bimatch_number weight;

    bm_int128 *exact_duals[2]; /* if problem.exact */
    double *real_duals[2];     /* otherwise */
    bimatch_number price;      /* an integer exactly when problem.exact */
    /* One flag a node. Needed when infeasible, and for size max with neither side filled;
     * NULL otherwise. */
    uint8_t *cover[2];

    struct bm_diagrams *diagrams; /* the symbolic engine's form of all this, or NULL */
    struct bm_index *index;       /* for a rule, whose result has diagrams and none of the arrays */

    double gap; /* NaN until verified */
    const char *engine;
    double seconds;
    size_t stat_count;
    bm_stat stats[BM_MAX_STATS];
};

/* An empty matching with no duals yet. Release it through its pool. */
bimatch_result *bm_result_new(bm_run *run, const bm_problem *problem);

/* These allocate zeroed arrays for the engine to fill. */
bool bm_result_add_duals(bm_run *run, bimatch_result *result);
bool bm_result_add_cover(bm_run *run, bimatch_result *result);

/* Sets the pairs and their total weight from each row's column, or -1 where it has none. */
bool bm_result_set_pairs(bm_run *run, bimatch_result *result, const int32_t *column_of_row);

/* The same from a list, in two steps: allocate `nodes` for the caller to fill, rows ascending and
 * then columns, and total their weight. Every pair must be an edge. */
bool bm_result_add_pairs(bm_run *run, bimatch_result *result, int64_t pairs);
void bm_result_total_pairs(bimatch_result *result);

/* Adds to the named counter. `name` must be a string literal. */
void bm_result_count(bimatch_result *result, const char *name, int64_t amount);

bimatch_number bm_result_dual(const bimatch_result *result, bimatch_side side, int64_t node);

#endif

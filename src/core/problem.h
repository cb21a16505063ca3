/* A graph and what is asked of it.
 *
 * Inside the library everything is stated for maximising. The gain of an edge is sign * weight,
 * and an edge whose gain is minus infinity is missing. */
#ifndef BM_CORE_PROBLEM_H
#define BM_CORE_PROBLEM_H

#include "core/graph.h"

typedef struct bm_problem {
    const bimatch_graph *graph;
    int sign; /* +1 to maximise, -1 to minimise */
    bm_size size;
    int64_t pairs;            /* required under BM_SIZE_FULL and BM_SIZE_EXACTLY */
    bimatch_number threshold; /* as a gain, for BM_SIZE_ANY; an integer exactly when `exact` */
    bool exact;               /* weights and threshold are integers, and so are the duals */
} bm_problem;

/* `threshold` is a weight, as the user gave it. Fails on an infinity that a reader left out and
 * that this sense attracts. */
bool bm_problem_init(bm_run *run, bm_problem *problem, const bimatch_graph *graph, int sign,
                     bm_size size, int64_t pairs, bimatch_number threshold);

/* The side that size full fills: the rows, unless the columns have less capacity in all. */
static inline bimatch_side bm_smaller_side(const bimatch_graph *graph) {
    return bm_total_capacity(graph, BIMATCH_COLUMNS) < bm_total_capacity(graph, BIMATCH_ROWS)
               ? BIMATCH_COLUMNS
               : BIMATCH_ROWS;
}

/* The pairs that fill that side. A total beyond INT64_MAX, which no graph can meet, is cut to it.
 */
static inline int64_t bm_full_pairs(const bimatch_graph *graph) {
    bm_int128 total = bm_total_capacity(graph, bm_smaller_side(graph));
    return (int64_t)BM_MIN(total, INT64_MAX);
}

static inline bimatch_side bm_other_side(bimatch_side side) {
    return side == BIMATCH_ROWS ? BIMATCH_COLUMNS : BIMATCH_ROWS;
}

/* Fails with BIMATCH_BAD_WEIGHT at the first gain that is NaN or plus infinity. Each engine must
 * notice such gains in a pass of its own, and calls this to name the cell. */
bool bm_problem_check_weights(bm_run *run, const bm_problem *problem);

/* That failure, for a cell that is already known. */
bool bm_refuse_weight(bm_run *run, const bm_problem *problem, int64_t row, int64_t column,
                      bool is_nan);

#endif

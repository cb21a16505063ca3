/* What the parts of the checker share. */
#ifndef BM_VERIFY_CHECK_H
#define BM_VERIFY_CHECK_H

#include "core/result.h"

/* Edges are read one line at a time, in the order in which they lie in memory. */
typedef struct bm_check {
    bm_run *run;
    const bimatch_result *result;
    const bimatch_graph *graph;
    bm_pool scratch;
    bimatch_graph lines; /* the graph, or its transpose: its rows are the lines */
    bimatch_side line_side;
    bimatch_side entry_side;
    struct bm_survey *survey;   /* stands in for the lines of a computed graph; NULL otherwise */
    const double *pair_weights; /* the survey's */
} bm_check;

bm_check bm_check_start(bm_run *run, const bimatch_result *result);

/* These fail the run with BIMATCH_REJECTED, and are false. */
#define bm_reject(check, ...)                                                                      \
    bm_fail((check)->run, BIMATCH_REJECTED, "the certificate fails: " __VA_ARGS__)
bool bm_reject_node(bm_check *check, bimatch_side side, int64_t node, const char *fault);
bool bm_reject_pair(bm_check *check, int64_t row, int64_t column, const char *fault);
bool bm_reject_entry(bm_check *check, int64_t line, int64_t entry_node, const char *fault);

/* Counts a finished line as progress. False means stop. */
static inline bool bm_check_poll(bm_check *check, int64_t line, const bm_row *entries) {
    check->run->done = line;
    return bm_poll(check->run, entries->length + 1);
}

static inline bool bm_line_is_contiguous(const bm_check *check, const bm_row *entries) {
    return !entries->columns && !entries->missing &&
           entries->stride == (ptrdiff_t)bm_type_size(check->graph->type);
}

/* Where the weight of the result's pair number `pair` is stored, or NULL. */
static inline const void *bm_pair_weight(const bm_check *check, int64_t pair) {
    if (check->pair_weights)
        return &check->pair_weights[pair];
    return bm_graph_find(check->graph, check->result->nodes[BIMATCH_ROWS][pair],
                         check->result->nodes[BIMATCH_COLUMNS][pair]);
}

/* A weight that is NaN or attracts counts as an edge, so that it cannot hide. */
static inline bool bm_is_edge(const bm_check *check, const void *weight) {
    return weight &&
           check->result->problem.sign * bm_load_real(check->graph->type, weight) != -INFINITY;
}

/* Fails with BIMATCH_BAD_WEIGHT at the first such weight. */
bool bm_check_weights(bm_check *check);

/* Whether an edge is a pair of a result with capacities, and so may exceed its duals. The pairs
 * must be in order. O(log pairs). */
bool bm_may_exceed_duals(const bm_check *check, int64_t line, int64_t entry_node);

/* The total capacity of the side that has less, which no matching exceeds. */
int64_t bm_check_most_pairs(const bimatch_graph *graph);

/* These three need pairs that are edges. The last two need duals of the right sign. */
bool bm_check_total(bm_check *check);
bool bm_check_exact_duals(bm_check *check);
bool bm_check_real_duals(bm_check *check, double *gap);

#endif

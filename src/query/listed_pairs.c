/* Pairs that are listed, in the order of the rows. */
#include "query/pairs.h"

#include <math.h>
#include <stdlib.h>

static int64_t first_pair_from(const bimatch_result *result, int64_t row) {
    int64_t low = 0;
    for (int64_t high = result->pairs; low < high;) {
        int64_t middle = low + (high - low) / 2;
        if (result->nodes[BIMATCH_ROWS][middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int64_t bm_partner_in_list(const bimatch_result *result, bimatch_side side, int64_t node) {
    int64_t pair = side == BIMATCH_ROWS ? first_pair_from(result, node) : 0;
    while (side == BIMATCH_COLUMNS && pair < result->pairs && result->nodes[side][pair] != node)
        pair++;
    bool found = pair < result->pairs && result->nodes[side][pair] == node;
    return found ? result->nodes[bm_other_side(side)][pair] : -1;
}

/* NULL if the pair is not listed, or its weight could not be computed into `computed`. */
static const void *find_weight(const bm_visit *visit, int64_t pair, double *computed) {
    const bimatch_result *result = visit->result;
    const bimatch_graph *graph = result->problem.graph;
    const int64_t *row = &result->nodes[BIMATCH_ROWS][pair];
    const int64_t *column = &result->nodes[BIMATCH_COLUMNS][pair];
    if (!bm_graph_is_computed(graph))
        return bm_graph_find(graph, *row, *column);
    if (result->computed_weights)
        return &result->computed_weights[pair];
    return bm_graph_compute(visit->run, graph, row, 1, column, 1, computed) ? computed : NULL;
}

/* A loaded result may hold anything until it is verified. */
static bool visit_pair(const bm_visit *visit, int64_t pair) {
    const bimatch_graph *graph = visit->result->problem.graph;
    int64_t row = visit->result->nodes[BIMATCH_ROWS][pair];
    int64_t column = visit->result->nodes[BIMATCH_COLUMNS][pair];
    double computed = 0;
    bool exists = row >= 0 && row < graph->nodes[BIMATCH_ROWS] && column >= 0 &&
                  column < graph->nodes[BIMATCH_COLUMNS];
    const void *weight = exists ? find_weight(visit, pair, &computed) : NULL;
    if (!weight || !isfinite(bm_load_real(graph->type, weight)))
        return bm_fail(visit->run, BIMATCH_REJECTED, "a pair of the result is not an edge");
    return bm_poll(visit->run, 16) &&
           visit->callback(row, column, bm_load_number(graph->type, weight), visit->data);
}

static void visit_by_rows(const bm_visit *visit) {
    const bimatch_result *result = visit->result;
    bool to_the_last = visit->stretch.end == result->problem.graph->nodes[BIMATCH_ROWS];
    int64_t end = to_the_last ? result->pairs : first_pair_from(result, visit->stretch.end);
    for (int64_t pair = first_pair_from(result, visit->stretch.first); pair < end; pair++)
        if (!visit_pair(visit, pair))
            return;
}

typedef struct placed_pair {
    int64_t pair;
    int64_t column;
} placed_pair;

static int by_column(const void *first, const void *second) {
    const placed_pair *a = first;
    const placed_pair *b = second;
    return a->column != b->column ? (a->column > b->column) - (a->column < b->column)
                                  : (a->pair > b->pair) - (a->pair < b->pair);
}

static void visit_by_columns(bm_visit *visit) {
    const bimatch_result *result = visit->result;
    placed_pair *chosen = BM_NEW(visit->run, &visit->scratch, placed_pair, result->pairs);
    if (!chosen)
        return;
    size_t count = 0;
    for (int64_t pair = 0; pair < result->pairs; pair++) {
        int64_t column = result->nodes[BIMATCH_COLUMNS][pair];
        if (column >= visit->stretch.first && column < visit->stretch.end)
            chosen[count++] = (placed_pair){pair, column};
    }
    qsort(chosen, count, sizeof *chosen, by_column);
    for (size_t at = 0; at < count; at++)
        if (!visit_pair(visit, chosen[at].pair))
            return;
}

void bm_visit_listed(bm_visit *visit) {
    if (visit->stretch.side == BIMATCH_ROWS)
        visit_by_rows(visit);
    else
        visit_by_columns(visit);
}

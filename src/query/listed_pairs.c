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

/* A loaded result may hold anything until it is verified. */
static bool visit_edge(const bm_visit *visit, int64_t row, int64_t column) {
    const bimatch_graph *graph = visit->result->problem.graph;
    bool exists = row >= 0 && row < graph->nodes[BIMATCH_ROWS] && column >= 0 &&
                  column < graph->nodes[BIMATCH_COLUMNS];
    const void *weight = exists ? bm_graph_find(graph, row, column) : NULL;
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
        if (!visit_edge(visit, result->nodes[BIMATCH_ROWS][pair],
                        result->nodes[BIMATCH_COLUMNS][pair]))
            return;
}

typedef struct ends {
    int64_t row;
    int64_t column;
} ends;

static int by_column(const void *first, const void *second) {
    const ends *a = first;
    const ends *b = second;
    return a->column != b->column ? (a->column > b->column) - (a->column < b->column)
                                  : (a->row > b->row) - (a->row < b->row);
}

static void visit_by_columns(bm_visit *visit) {
    const bimatch_result *result = visit->result;
    ends *chosen = BM_NEW(visit->run, &visit->scratch, ends, result->pairs);
    if (!chosen)
        return;
    size_t count = 0;
    for (int64_t pair = 0; pair < result->pairs; pair++) {
        int64_t column = result->nodes[BIMATCH_COLUMNS][pair];
        if (column >= visit->stretch.first && column < visit->stretch.end)
            chosen[count++] = (ends){result->nodes[BIMATCH_ROWS][pair], column};
    }
    qsort(chosen, count, sizeof *chosen, by_column);
    for (size_t at = 0; at < count; at++)
        if (!visit_edge(visit, chosen[at].row, chosen[at].column))
            return;
}

void bm_visit_listed(bm_visit *visit) {
    if (visit->stretch.side == BIMATCH_ROWS)
        visit_by_rows(visit);
    else
        visit_by_columns(visit);
}

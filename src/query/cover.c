#include "query/cover.h"

#include "dd/set.h"

#include <math.h>

bool bm_cover_has(const bimatch_result *result, bimatch_side side, int64_t node) {
    if (bm_is_listed(result))
        return result->cover[side] && result->cover[side][node];
    const bm_diagrams *diagrams = result->diagrams;
    return diagrams->has_cover && bm_set_contains(diagrams->dd, diagrams->cover[side], node);
}

static bool is_ranked(const bimatch_result *result) {
    return !bm_is_listed(result) && result->diagrams->has_cover;
}

static int64_t count_below(const bimatch_result *result, bimatch_side side, bool inside,
                           int64_t bound) {
    int64_t count = 0;
    if (is_ranked(result))
        count = bm_ranks_below(&result->index->ranks, result->diagrams->cover[side], bound);
    for (int64_t node = 0; result->cover[side] && node < bound; node++)
        count += result->cover[side][node] != 0;
    return inside ? count : bound - count;
}

int64_t bm_cover_count(const bimatch_result *result, bimatch_side side, bool inside) {
    return count_below(result, side, inside, result->problem.graph->nodes[side]);
}

int64_t bm_cover_next(const bimatch_result *result, bimatch_side side, bool inside, int64_t node) {
    if (is_ranked(result))
        return bm_ranks_select(&result->index->ranks, result->diagrams->cover[side], inside,
                               count_below(result, side, inside, node + 1));
    do
        node++;
    while (bm_cover_has(result, side, node) != inside);
    return node;
}

static bm_int128 total_capacity(const bimatch_result *result, bimatch_side side, bool inside) {
    bm_int128 total = 0;
    for (int64_t node = 0; node < result->problem.graph->nodes[side]; node++)
        if (bm_cover_has(result, side, node) == inside)
            total += bm_capacity(result->problem.graph, side, node);
    return total;
}

static int64_t count_missed_edges(const bimatch_result *result, int64_t row) {
    const bimatch_graph *graph = result->problem.graph;
    bm_row entries = bm_graph_row(graph, row);
    int64_t count = 0;
    for (int64_t entry = 0; entry < entries.length; entry++) {
        const void *weight = bm_row_weight(&entries, entry);
        count += weight && isfinite(bm_load_real(graph->type, weight)) &&
                 !bm_cover_has(result, BIMATCH_COLUMNS, bm_row_column(&entries, entry));
    }
    return count;
}

bm_shortfall bm_cover_shortfall(const bimatch_result *result) {
    bimatch_side side = bm_smaller_side(result->problem.graph);
    bm_shortfall found = {.needed = total_capacity(result, side, false),
                          .places = total_capacity(result, bm_other_side(side), true)};
    for (int64_t row = 0; row < result->problem.graph->nodes[BIMATCH_ROWS]; row++)
        if (!bm_cover_has(result, BIMATCH_ROWS, row))
            found.other_edges += count_missed_edges(result, row);
    return found;
}

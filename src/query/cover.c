#include "query/cover.h"

#include "dd/set.h"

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

#include "core/result.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static bimatch_number zero(bool is_integer) {
    return is_integer ? bm_integer(0) : bm_real(0);
}

bimatch_result *bm_result_new(bm_run *run, const bm_problem *problem) {
    bm_pool pool = {0};
    bimatch_result *result = BM_NEW(run, &pool, bimatch_result, 1);
    if (result)
        *result = (bimatch_result){
            .pool = pool,
            .problem = *problem,
            .weight = zero(bm_type_is_integer(problem->graph->type)),
            .price = zero(problem->exact),
            .gap = NAN,
            .engine = "",
        };
    return result;
}

bool bm_result_add_duals(bm_run *run, bimatch_result *result) {
    const int64_t *nodes = result->problem.graph->nodes;
    int64_t count = nodes[BIMATCH_ROWS] + nodes[BIMATCH_COLUMNS];
    if (result->problem.exact) {
        bm_int128 *duals = BM_NEW_ZEROED(run, &result->pool, bm_int128, count);
        result->exact_duals[BIMATCH_ROWS] = duals;
        result->exact_duals[BIMATCH_COLUMNS] = duals ? duals + nodes[BIMATCH_ROWS] : NULL;
        return duals != NULL;
    }
    double *duals = BM_NEW_ZEROED(run, &result->pool, double, count);
    result->real_duals[BIMATCH_ROWS] = duals;
    result->real_duals[BIMATCH_COLUMNS] = duals ? duals + nodes[BIMATCH_ROWS] : NULL;
    return duals != NULL;
}

bool bm_result_add_cover(bm_run *run, bimatch_result *result) {
    for (int side = 0; side < 2; side++)
        result->cover[side] =
            BM_NEW_ZEROED(run, &result->pool, uint8_t, result->problem.graph->nodes[side]);
    return result->cover[BIMATCH_COLUMNS] != NULL;
}

static inline const void *pair_weight(const bimatch_result *result, int64_t pair) {
    const bimatch_graph *graph = result->problem.graph;
    int64_t row = result->nodes[BIMATCH_ROWS][pair];
    int64_t column = result->nodes[BIMATCH_COLUMNS][pair];
    if (result->computed_weights)
        return &result->computed_weights[pair];
    if (graph->kind == BM_GRAPH_MATRIX)
        return graph->matrix.cells + row * graph->matrix.stride[BIMATCH_ROWS] +
               column * graph->matrix.stride[BIMATCH_COLUMNS];
    const void *weight = bm_graph_find(graph, row, column);
    assert(weight);
    return weight;
}

static double real_total(const bimatch_result *result, double factor) {
    double sum = 0;
    double lost = 0; /* by each addition, found exactly with Knuth's two-sum */
    for (int64_t pair = 0; pair < result->pairs; pair++) {
        double term = factor * bm_load_real(result->problem.graph->type, pair_weight(result, pair));
        double next = sum + term;
        double added = next - sum;
        lost += (sum - (next - added)) + (term - added);
        sum = next;
    }
    return sum + lost;
}

static bimatch_number total_weight(const bimatch_result *result) {
    bimatch_type type = result->problem.graph->type;
    if (!bm_type_is_integer(type)) {
        /* A partial sum may overflow though the total does not. */
        double total = real_total(result, 1);
        return bm_real(isfinite(total) ? total : real_total(result, 0x1p-32) * 0x1p32);
    }
    bm_int128 total = 0;
    for (int64_t pair = 0; pair < result->pairs; pair++)
        total += bm_load_integer(type, pair_weight(result, pair));
    return bm_integer(total);
}

static bool compute_weights(bm_run *run, bimatch_result *result) {
    double *weights = result->computed_weights = BM_NEW(run, &result->pool, double, result->pairs);
    for (int64_t pair = 0; pair < result->pairs && bm_poll(run, 256); pair++)
        bm_graph_compute(run, result->problem.graph, &result->nodes[BIMATCH_ROWS][pair], 1,
                         &result->nodes[BIMATCH_COLUMNS][pair], 1, &weights[pair]);
    return bm_ok(run);
}

bool bm_result_add_pairs(bm_run *run, bimatch_result *result, int64_t pairs) {
    int64_t *ends = BM_NEW(run, &result->pool, int64_t, 2 * pairs);
    if (!ends)
        return false;
    result->nodes[BIMATCH_ROWS] = ends;
    result->nodes[BIMATCH_COLUMNS] = ends + pairs;
    result->pairs = pairs;
    return true;
}

void bm_result_total_pairs(bimatch_result *result) {
    result->weight = total_weight(result);
}

bool bm_result_set_pairs(bm_run *run, bimatch_result *result, const int32_t *column_of_row) {
    int64_t rows = result->problem.graph->nodes[BIMATCH_ROWS];
    int64_t pairs = 0;
    for (int64_t row = 0; row < rows; row++)
        pairs += column_of_row[row] >= 0;
    if (!bm_result_add_pairs(run, result, pairs))
        return false;
    int64_t *ends = result->nodes[BIMATCH_ROWS];
    /* A free row is overwritten by the next, which spares a branch that cannot be predicted. */
    for (int64_t row = 0, pair = 0; pair < pairs; row++) {
        ends[pair] = row;
        ends[pairs + pair] = column_of_row[row];
        pair += column_of_row[row] >= 0;
    }
    if (bm_graph_is_computed(result->problem.graph) && !compute_weights(run, result))
        return false;
    bm_result_total_pairs(result);
    return true;
}

void bm_result_count(bimatch_result *result, const char *name, int64_t amount) {
    size_t index = 0;
    while (index < result->stat_count &&
           (*result->stats[index].name != *name || strcmp(result->stats[index].name, name) != 0))
        index++;
    assert(index < BM_MAX_STATS);
    if (index == result->stat_count)
        result->stats[result->stat_count++] = (bm_stat){name, 0};
    result->stats[index].value += amount;
}

bimatch_number bm_result_dual(const bimatch_result *result, bimatch_side side, int64_t node) {
    if (result->exact_duals[side])
        return bm_integer(result->exact_duals[side][node]);
    return result->real_duals[side] ? bm_real(result->real_duals[side][node])
                                    : zero(result->problem.exact);
}

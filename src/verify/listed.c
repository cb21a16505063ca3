#include "verify/listed.h"

#include "verify/survey.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool mark_end(bm_check *check, bimatch_side side, int64_t pair, int32_t *loads) {
    int64_t node = check->result->nodes[side][pair];
    if (node < 0 || node >= check->graph->nodes[side])
        return bm_reject(check, "pair %" PRId64 " has a %s that does not exist", pair + 1,
                         side == BIMATCH_ROWS ? "row" : "column");
    int64_t capacity = bm_capacity(check->graph, side, node);
    if (loads[node] == capacity)
        return bm_reject_node(check, side, node,
                              capacity == 1 ? "is in two pairs"
                                            : "is in more pairs than its capacity");
    loads[node]++;
    return true;
}

static bool check_pairs(bm_check *check, int32_t *const loads[2]) {
    const bimatch_result *result = check->result;
    const int64_t *rows = result->nodes[BIMATCH_ROWS];
    const int64_t *columns = result->nodes[BIMATCH_COLUMNS];
    if (result->pairs < 0 || (result->pairs > 0 && (!rows || !columns)))
        return bm_reject(check, "the pairs are not listed");
    for (int64_t pair = 0; pair < result->pairs && bm_poll(check->run, 1); pair++) {
        if (!mark_end(check, BIMATCH_ROWS, pair, loads[BIMATCH_ROWS]) ||
            !mark_end(check, BIMATCH_COLUMNS, pair, loads[BIMATCH_COLUMNS]))
            return false;
        if (pair > 0 && rows[pair] < rows[pair - 1])
            return bm_reject_node(check, BIMATCH_ROWS, rows[pair], "is out of order");
        if (pair > 0 && rows[pair] == rows[pair - 1] && columns[pair] <= columns[pair - 1])
            return bm_reject_pair(check, rows[pair], columns[pair],
                                  columns[pair] == columns[pair - 1] ? "this pair is used twice"
                                                                     : "this pair is out of order");
        if (!bm_is_edge(check, bm_pair_weight(check, pair)))
            return bm_reject_pair(check, rows[pair], columns[pair], "this pair is not an edge");
    }
    return bm_ok(check->run);
}

static bool check_signs(bm_check *check, bimatch_side side, const int32_t *loads) {
    for (int64_t node = 0; node < check->graph->nodes[side] && bm_poll(check->run, 1); node++) {
        /* An integer has the sign of its nearest double. */
        double dual = bm_result_dual(check->result, side, node).real;
        if (!isfinite(dual))
            return bm_reject_node(check, side, node, "has a dual that is not finite");
        if (dual < 0)
            return bm_reject_node(check, side, node, "has a negative dual");
        if (dual > 0 && loads[node] < bm_capacity(check->graph, side, node))
            return bm_reject_node(check, side, node,
                                  loads[node] == 0 ? "is unmatched, but its dual is not 0"
                                                   : "is not filled, but its dual is not 0");
    }
    return bm_ok(check->run);
}

static bool check_price(bm_check *check) {
    const bm_problem *problem = &check->result->problem;
    bimatch_number price = check->result->price;
    if (problem->exact && !price.is_integer)
        return bm_reject(check, "the price is not an integer");
    if (!isfinite(price.real))
        return bm_reject(check, "the price is not finite");
    bool is_threshold = problem->exact ? bm_integer_of(price) == bm_integer_of(problem->threshold)
                                       : price.real == problem->threshold.real;
    return problem->size != BM_SIZE_ANY || is_threshold ||
           bm_reject(check, "the price is not the threshold");
}

/* Allows `spare` edges with neither end in the cover. */
static bool check_edges_covered(bm_check *check, int64_t spare) {
    static const char FAULT[] = "the cover misses this edge";
    if (check->survey) {
        const bm_cell *missed = &check->survey->missed;
        return !missed->exists || bm_reject_pair(check, missed->row, missed->column, FAULT);
    }
    const uint8_t *covers_line = check->result->cover[check->line_side];
    const uint8_t *covers_entry = check->result->cover[check->entry_side];
    for (int64_t line = 0; line < check->lines.nodes[BIMATCH_ROWS]; line++) {
        bm_row entries = covers_line[line] ? (bm_row){0} : bm_graph_row(&check->lines, line);
        for (int64_t entry = 0; entry < entries.length; entry++) {
            int64_t node = bm_row_column(&entries, entry);
            if (!covers_entry[node] && bm_is_edge(check, bm_row_weight(&entries, entry)) &&
                spare-- == 0)
                return bm_reject_entry(check, line, node, FAULT);
        }
        if (!bm_check_poll(check, line, &entries))
            return false;
    }
    return true;
}

/* Each pair of a matching takes one place in a node of the cover, or is an edge that the cover
 * misses, which only capacities call for. So no matching has over `most` pairs. */
static bool check_cover(bm_check *check, int64_t most) {
    uint8_t *const *cover = check->result->cover;
    if (!cover[BIMATCH_ROWS] || !cover[BIMATCH_COLUMNS])
        return bm_reject(check, "no cover shows that %" PRId64 " is the most pairs possible", most);
    bm_int128 size = 0;
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < check->graph->nodes[side]; node++)
            size += cover[side][node] ? bm_capacity(check->graph, (bimatch_side)side, node) : 0;
    bool has_capacities = bm_has_capacities(check->graph);
    char text[BIMATCH_TEXT_SIZE];
    if (size > most)
        return bm_reject(check, "the cover has %s %s, and may have at most %" PRId64,
                         bm_number_text(bm_integer(size), text),
                         has_capacities ? "places" : "nodes", most);
    return check_edges_covered(check, has_capacities ? most - (int64_t)size : 0);
}

static bool is_size_fixed(const bm_problem *problem) {
    return problem->size == BM_SIZE_FULL || problem->size == BM_SIZE_EXACTLY;
}

static int64_t required_pairs(const bm_problem *problem) {
    return problem->size == BM_SIZE_FULL ? bm_check_most_pairs(problem->graph) : problem->pairs;
}

static bool check_size(bm_check *check) {
    const bimatch_result *result = check->result;
    const bm_problem *problem = &result->problem;
    if (is_size_fixed(problem) && result->pairs != required_pairs(problem))
        return bm_reject(check, "the size asks for %" PRId64 " pairs, not %" PRId64,
                         required_pairs(problem), result->pairs);
    bool needs_cover =
        problem->size == BM_SIZE_MAX && result->pairs < bm_check_most_pairs(check->graph);
    bool has_cover = problem->size == BM_SIZE_MAX && result->cover[BIMATCH_ROWS];
    return !(needs_cover || has_cover) || check_cover(check, result->pairs);
}

static bool check_infeasible(bm_check *check) {
    const bm_problem *problem = &check->result->problem;
    if (!is_size_fixed(problem))
        return bm_reject(check, "sizes max and any always have a matching");
    if (check->result->pairs != 0)
        return bm_reject(check, "it has pairs, yet claims that there is no matching");
    return bm_check_weights(check) && check_cover(check, required_pairs(problem) - 1);
}

static bool check_optimal(bm_check *check, double *gap) {
    int32_t *loads[2];
    for (int side = 0; side < 2; side++)
        loads[side] =
            BM_NEW_ZEROED(check->run, &check->scratch, int32_t, check->graph->nodes[side]);
    if (!loads[BIMATCH_ROWS] || !loads[BIMATCH_COLUMNS] || !check_pairs(check, loads) ||
        !check_size(check) || !check_price(check) ||
        !check_signs(check, BIMATCH_ROWS, loads[BIMATCH_ROWS]) ||
        !check_signs(check, BIMATCH_COLUMNS, loads[BIMATCH_COLUMNS]))
        return false;
    bool bounded = check->result->problem.exact ? bm_check_exact_duals(check)
                                                : bm_check_real_duals(check, gap);
    return bounded && bm_check_total(check);
}

static bool has_duals(const bimatch_result *result) {
    if (result->problem.exact)
        return result->exact_duals[BIMATCH_ROWS] && result->exact_duals[BIMATCH_COLUMNS];
    return result->real_duals[BIMATCH_ROWS] && result->real_duals[BIMATCH_COLUMNS];
}

/* Queries then give the weights that were checked, and need not compute them again. */
static bool keep_pair_weights(bm_check *check, bimatch_result *result) {
    if (!check->pair_weights)
        return true;
    if (!result->computed_weights)
        result->computed_weights = BM_NEW(check->run, &result->pool, double, result->pairs);
    if (result->computed_weights)
        memcpy(result->computed_weights, check->pair_weights,
               (size_t)result->pairs * sizeof(double));
    return bm_ok(check->run);
}

bool bm_verify_listed(bm_run *run, bimatch_result *result) {
    result->gap = NAN;
    /* Duals that are left out read as 0. */
    if (!result->infeasible && !has_duals(result) && !bm_result_add_duals(run, result))
        return false;
    bm_check check = bm_check_start(run, result);
    double gap = 0;
    bool holds = (!bm_graph_is_computed(check.graph) || bm_survey_graph(&check)) &&
                 (result->infeasible ? check_infeasible(&check) : check_optimal(&check, &gap)) &&
                 keep_pair_weights(&check, result);
    bm_pool_release(run, &check.scratch);
    if (holds)
        result->gap = gap;
    return holds;
}

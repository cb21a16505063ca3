#include "core/problem.h"

#include <math.h>

bool bm_refuse_weight(bm_run *run, const bm_problem *problem, int64_t row, int64_t column,
                      bool is_nan) {
    char row_text[BIMATCH_TEXT_SIZE];
    char column_text[BIMATCH_TEXT_SIZE];
    const char *cause = problem->sign > 0 ? "+inf; when maximising, only -inf marks a missing edge"
                                          : "-inf; when minimising, only +inf marks a missing edge";
    return bm_fail(run, BIMATCH_BAD_WEIGHT, "row %s, column %s: the weight is %s",
                   bm_graph_label(problem->graph, BIMATCH_ROWS, row, row_text),
                   bm_graph_label(problem->graph, BIMATCH_COLUMNS, column, column_text),
                   is_nan ? "NaN" : cause);
}

bool bm_problem_init(bm_run *run, bm_problem *problem, const bimatch_graph *graph, int sign,
                     bm_size size, int64_t pairs, bimatch_number threshold) {
    if (size != BM_SIZE_ANY)
        threshold = bm_integer(0);
    bool exact = bm_type_is_integer(graph->type) && threshold.is_integer;
    if (!exact)
        threshold = bm_real(threshold.real);
    *problem = (bm_problem){
        .graph = graph,
        .sign = sign,
        .size = size,
        .pairs = size == BM_SIZE_FULL ? bm_full_pairs(graph) : pairs,
        .threshold = sign > 0 ? threshold : bm_negated(threshold),
        .exact = exact,
    };
    const bm_cell *attracting = sign > 0 ? &graph->positive_infinity : &graph->negative_infinity;
    return !attracting->exists ||
           bm_refuse_weight(run, problem, attracting->row, attracting->column, false);
}

bool bm_problem_check_weights(bm_run *run, const bm_problem *problem) {
    const bimatch_graph *graph = problem->graph;
    if (bm_type_is_integer(graph->type))
        return bm_ok(run);
    for (int64_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        bm_row entries = bm_graph_row(graph, row);
        for (int64_t entry = 0; entry < entries.length; entry++) {
            const void *weight = bm_row_weight(&entries, entry);
            double gain = weight ? problem->sign * bm_load_real(graph->type, weight) : 0;
            if (!(gain < INFINITY))
                return bm_refuse_weight(run, problem, row, bm_row_column(&entries, entry),
                                        isnan(gain));
        }
        if (!bm_poll(run, entries.length + 1))
            return false;
    }
    return bm_ok(run);
}

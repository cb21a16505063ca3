#include "verify/check.h"

#include "verify/survey.h"

static ptrdiff_t magnitude(ptrdiff_t stride) {
    return stride < 0 ? -stride : stride;
}

static bool lies_by_columns(const bimatch_graph *graph) {
    if (graph->kind != BM_GRAPH_MATRIX || graph->nodes[BIMATCH_ROWS] < 2)
        return false;
    const ptrdiff_t *stride = graph->matrix.stride;
    return magnitude(stride[BIMATCH_ROWS]) < magnitude(stride[BIMATCH_COLUMNS]);
}

bm_check bm_check_start(bm_run *run, const bimatch_result *result) {
    const bimatch_graph *graph = result->problem.graph;
    bimatch_side side = lies_by_columns(graph) ? BIMATCH_COLUMNS : BIMATCH_ROWS;
    bm_check check = {.run = run,
                      .result = result,
                      .graph = graph,
                      .lines = *graph,
                      .line_side = side,
                      .entry_side = bm_other_side(side)};
    for (int to = 0; side == BIMATCH_COLUMNS && to < 2; to++) {
        check.lines.nodes[to] = graph->nodes[1 - to];
        check.lines.matrix.stride[to] = graph->matrix.stride[1 - to];
        check.lines.matrix.missing_stride[to] = graph->matrix.missing_stride[1 - to];
    }
    run->total = graph->nodes[side];
    return check;
}

bool bm_reject_node(bm_check *check, bimatch_side side, int64_t node, const char *fault) {
    char text[BIMATCH_TEXT_SIZE];
    return bm_reject(check, "%s %s %s", side == BIMATCH_ROWS ? "row" : "column",
                     bm_graph_label(check->graph, side, node, text), fault);
}

bool bm_reject_pair(bm_check *check, int64_t row, int64_t column, const char *fault) {
    char row_text[BIMATCH_TEXT_SIZE];
    char column_text[BIMATCH_TEXT_SIZE];
    return bm_reject(check, "row %s, column %s: %s",
                     bm_graph_label(check->graph, BIMATCH_ROWS, row, row_text),
                     bm_graph_label(check->graph, BIMATCH_COLUMNS, column, column_text), fault);
}

bool bm_reject_entry(bm_check *check, int64_t line, int64_t entry_node, const char *fault) {
    bool by_rows = check->line_side == BIMATCH_ROWS;
    return bm_reject_pair(check, by_rows ? line : entry_node, by_rows ? entry_node : line, fault);
}

bool bm_check_weights(bm_check *check) {
    const bm_problem *problem = &check->result->problem;
    const bm_survey *survey = check->survey;
    if (!survey)
        return bm_problem_check_weights(check->run, problem);
    return !survey->bad.exists || bm_refuse_weight(check->run, problem, survey->bad.row,
                                                   survey->bad.column, survey->bad_is_nan);
}

bool bm_may_exceed_duals(const bm_check *check, int64_t line, int64_t entry_node) {
    if (!bm_has_capacities(check->graph))
        return false;
    int64_t row = check->line_side == BIMATCH_ROWS ? line : entry_node;
    int64_t column = check->line_side == BIMATCH_ROWS ? entry_node : line;
    const int64_t *rows = check->result->nodes[BIMATCH_ROWS];
    const int64_t *columns = check->result->nodes[BIMATCH_COLUMNS];
    for (int64_t low = 0, high = check->result->pairs; low < high;) {
        int64_t middle = low + (high - low) / 2;
        if (rows[middle] == row && columns[middle] == column)
            return true;
        if (rows[middle] != row ? rows[middle] < row : columns[middle] < column)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

int64_t bm_check_most_pairs(const bimatch_graph *graph) {
    bm_int128 most = INT64_MAX;
    for (bimatch_side side = 0; side < 2; side++)
        most = BM_MIN(most, bm_total_capacity(graph, side));
    return (int64_t)most;
}

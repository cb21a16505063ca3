#include "verify/survey.h"

enum {
    LEAST_BLOCK_ROWS = 16,
    BLOCK_CELLS = 1 << 16
};

static int64_t listed_pairs(const bimatch_result *result) {
    bool is_listed = result->nodes[BIMATCH_ROWS] && result->nodes[BIMATCH_COLUMNS];
    return is_listed ? BM_MAX(result->pairs, 0) : 0;
}

static bool has_cover(const bimatch_result *result) {
    return result->cover[BIMATCH_ROWS] && result->cover[BIMATCH_COLUMNS];
}

static bool is_in_graph(const bm_check *check, bimatch_side side, int64_t pair) {
    int64_t node = check->result->nodes[side][pair];
    return node >= 0 && node < check->graph->nodes[side];
}

/* ---- Points, where every couple is an edge with a finite weight ---- */

static int64_t first_uncovered(const bm_check *check, bimatch_side side) {
    for (int64_t node = 0; node < check->graph->nodes[side]; node++)
        if (!check->result->cover[side][node])
            return node;
    return -1;
}

static void survey_points(bm_check *check, bm_survey *survey) {
    const bimatch_result *result = check->result;
    const bm_points *points = &check->graph->points;
    for (int64_t pair = 0; pair < listed_pairs(result) && bm_poll(check->run, points->dimensions);
         pair++)
        if (is_in_graph(check, BIMATCH_ROWS, pair) && is_in_graph(check, BIMATCH_COLUMNS, pair))
            survey->pair_weights[pair] = bm_points_weight(points, result->nodes[BIMATCH_ROWS][pair],
                                                          result->nodes[BIMATCH_COLUMNS][pair]);
    if (!has_cover(result))
        return;
    int64_t row = first_uncovered(check, BIMATCH_ROWS);
    int64_t column = first_uncovered(check, BIMATCH_COLUMNS);
    survey->missed = (bm_cell){row >= 0 && column >= 0, row, column};
}

/* ---- A callback ---- */

static void note_weights(const bm_check *check, bm_survey *survey, int64_t row,
                         const double *weights) {
    const bimatch_result *result = check->result;
    const double *duals = result->real_duals[BIMATCH_COLUMNS];
    double sign = result->problem.sign;
    double best = survey->best_gain;
    for (int64_t column = 0; column < check->graph->nodes[BIMATCH_COLUMNS]; column++) {
        double gain = sign * weights[column];
        best = gain > best ? gain : best;
        if (gain < INFINITY) {
            if (!result->infeasible)
                bm_excess_add(&survey->rows[row], gain, duals[column], column);
        } else if (!survey->bad.exists) {
            survey->bad = (bm_cell){true, row, column};
            survey->bad_is_nan = isnan(gain);
        }
    }
    survey->best_gain = best;
}

static void note_missed_edge(const bm_check *check, bm_survey *survey, int64_t row,
                             const double *weights) {
    const bimatch_result *result = check->result;
    if (!has_cover(result) || result->cover[BIMATCH_ROWS][row])
        return;
    for (int64_t column = 0;
         column < check->graph->nodes[BIMATCH_COLUMNS] && !survey->missed.exists; column++)
        if (!result->cover[BIMATCH_COLUMNS][column] && bm_is_edge(check, &weights[column]))
            survey->missed = (bm_cell){true, row, column};
}

/* Takes the row's pairs from number `pair` on, and returns the number after them. */
static int64_t note_pairs(const bm_check *check, bm_survey *survey, int64_t row,
                          const double *weights, int64_t pair) {
    const bimatch_result *result = check->result;
    for (; pair < listed_pairs(result) && result->nodes[BIMATCH_ROWS][pair] == row &&
           is_in_graph(check, BIMATCH_COLUMNS, pair);
         pair++)
        survey->pair_weights[pair] = weights[result->nodes[BIMATCH_COLUMNS][pair]];
    return pair;
}

static void survey_callback(bm_check *check, bm_survey *survey) {
    bm_run *run = check->run;
    int64_t rows = check->graph->nodes[BIMATCH_ROWS];
    int64_t columns = check->graph->nodes[BIMATCH_COLUMNS];
    if (rows == 0 || columns == 0)
        return;
    int64_t height = BM_MIN(rows, BM_MAX(LEAST_BLOCK_ROWS, BLOCK_CELLS / columns));
    int64_t *row_list = BM_NEW(run, &check->scratch, int64_t, height);
    int64_t *column_list = BM_NEW(run, &check->scratch, int64_t, columns);
    double *block = BM_NEW(run, &check->scratch, double, (height * columns));
    if (!row_list || !column_list || !block)
        return;
    for (int64_t column = 0; column < columns; column++)
        column_list[column] = column;
    /* The cost of a call is unknown, so the limits are checked after every one. */
    for (int64_t first = 0, pair = 0; first < rows && bm_check_in(run); first += height) {
        int64_t count = BM_MIN(height, rows - first);
        for (int64_t at = 0; at < count; at++)
            row_list[at] = first + at;
        if (!bm_graph_compute(run, check->graph, row_list, count, column_list, columns, block))
            return;
        for (int64_t at = 0; at < count; at++) {
            note_weights(check, survey, first + at, block + at * columns);
            note_missed_edge(check, survey, first + at, block + at * columns);
            pair = note_pairs(check, survey, first + at, block + at * columns, pair);
        }
        run->done = first + count;
    }
}

bool bm_survey_graph(bm_check *check) {
    const bimatch_result *result = check->result;
    int64_t rows = result->infeasible ? 0 : check->graph->nodes[BIMATCH_ROWS];
    bm_survey *survey = BM_NEW(check->run, &check->scratch, bm_survey, 1);
    double *weights = BM_NEW_ZEROED(check->run, &check->scratch, double, listed_pairs(result));
    bm_excess *excesses = BM_NEW(check->run, &check->scratch, bm_excess, rows);
    if (!survey || !weights || !excesses)
        return false;
    *survey = (bm_survey){.pair_weights = weights, .rows = excesses, .best_gain = -INFINITY};
    for (int64_t row = 0; row < rows; row++)
        excesses[row] = bm_excess_start(result->price.real, result->real_duals[BIMATCH_ROWS][row]);
    check->survey = survey;
    check->pair_weights = weights;
    (check->graph->kind == BM_GRAPH_POINTS ? survey_points : survey_callback)(check, survey);
    return bm_ok(check->run);
}

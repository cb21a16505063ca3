#include "symbolic/grid.h"

#include <float.h>

enum {
    GRID_BITS = 50,
    WORTH_REFINING = 1024
};

static const double MOST_DECIMAL_SCALE = 1e12;

typedef struct survey {
    double best;
    double worst;
    double decimal_scale; /* above MOST_DECIMAL_SCALE once no such scale fits */
} survey;

static inline void note_gain(survey *seen, double gain) {
    seen->best = BM_MAX(seen->best, gain);
    seen->worst = BM_MIN(seen->worst, gain);
    if (seen->decimal_scale == 1 && bm_grid_round(gain) == gain)
        return;
    while (seen->decimal_scale <= MOST_DECIMAL_SCALE &&
           bm_grid_round(gain * seen->decimal_scale) / seen->decimal_scale != gain)
        seen->decimal_scale *= 10;
}

static bool survey_gains(bm_run *run, const bm_problem *problem, survey *seen) {
    const bimatch_graph *graph = problem->graph;
    for (int64_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        bm_row entries = bm_graph_row(graph, row);
        for (int64_t entry = 0; entry < entries.length; entry++) {
            const void *weight = bm_row_weight(&entries, entry);
            double gain = weight ? problem->sign * bm_load_real(graph->type, weight) : -INFINITY;
            if (!(gain < INFINITY))
                return bm_problem_check_weights(run, problem);
            if (gain > -INFINITY)
                note_gain(seen, gain);
        }
        if (!bm_poll(run, entries.length + 1))
            return false;
    }
    return true;
}

/* Spans are passed as a quarter of themselves, which cannot overflow. */
static double quarter_of_loss(double origin, double gain) {
    return origin / 4 - gain / 4;
}

/* The steps reach more than twice the span, so that the last one is clearly beyond it. Steps
 * finer than the least double would give duals that no double holds. */
static bm_grid binary_grid(double origin, double quarter_span) {
    int exponent = GRID_BITS - 4 - ilogb(fmax(quarter_span, 0x1p-1074));
    exponent = BM_MIN(exponent, DBL_MANT_DIG - DBL_MIN_EXP);
    return (bm_grid){
        false, origin, {ldexp(1, exponent / 2), ldexp(1, exponent - exponent / 2)}, origin};
}

bool bm_grid_fit(bm_run *run, const bm_problem *problem, bm_grid *grid) {
    survey seen = {-INFINITY, INFINITY, 1};
    if (!survey_gains(run, problem, &seen))
        return false;
    bool any_size = problem->size == BM_SIZE_ANY;
    if (any_size || seen.best < seen.worst)
        note_gain(&seen, problem->threshold.real);
    double magnitude = fmax(fabs(seen.best), fabs(seen.worst));
    if (seen.decimal_scale <= MOST_DECIMAL_SCALE && magnitude * seen.decimal_scale < BM_GRID_STEPS)
        *grid = (bm_grid){true, 0, {seen.decimal_scale, 1}, seen.best};
    else
        *grid = binary_grid(
            seen.best, quarter_of_loss(seen.best, any_size ? problem->threshold.real : seen.worst));
    return true;
}

bool bm_grid_refine(bm_grid *grid, const bimatch_result *result) {
    if (grid->is_decimal || result->infeasible)
        return false;
    const bm_problem *problem = &result->problem;
    const bimatch_graph *graph = problem->graph;
    double loss = 0;
    for (int64_t pair = 0; pair < result->pairs; pair++) {
        const void *weight = bm_graph_find(graph, result->nodes[BIMATCH_ROWS][pair],
                                           result->nodes[BIMATCH_COLUMNS][pair]);
        loss += quarter_of_loss(grid->origin, problem->sign * bm_load_real(graph->type, weight));
    }
    if (problem->size == BM_SIZE_ANY)
        loss += (double)(graph->nodes[bm_smaller_side(graph)] - result->pairs) *
                quarter_of_loss(grid->origin, problem->threshold.real);
    if (!isfinite(loss))
        return false;
    bm_grid finer = binary_grid(grid->origin, loss);
    if (finer.scale[0] / grid->scale[0] * (finer.scale[1] / grid->scale[1]) < WORTH_REFINING)
        return false;
    *grid = finer;
    return true;
}

double bm_grid_length(const bm_grid *grid, bm_int128 steps) {
    return fmin((double)steps / grid->scale[0] / grid->scale[1], DBL_MAX);
}

double bm_grid_gain(const bm_grid *grid, bm_int128 step) {
    double gain = grid->origin + (double)step / grid->scale[0] / grid->scale[1];
    if (isfinite(gain))
        return gain;
    double half = grid->origin / 2 + (double)step / 2 / grid->scale[0] / grid->scale[1];
    return fmax(-DBL_MAX, fmin(2 * half, DBL_MAX));
}

/* Integers for real gains. Equality of doubles is no basis for an equality graph, so the symbolic
 * engine solves on a grid: decimals scaled exactly where they fit, otherwise steps of a power of
 * two counted down from the best gain. The checker's gap tells what the grid cost. */
#ifndef BM_SYMBOLIC_GRID_H
#define BM_SYMBOLIC_GRID_H

#include "core/result.h"

#include <math.h>

typedef struct bm_grid {
    bool is_decimal;
    double origin;
    double scale[2]; /* two factors, since their product may overflow */
    double best;     /* of the gains */
} bm_grid;

/* Fails on a gain that is NaN or plus infinity. */
bool bm_grid_fit(bm_run *run, const bm_problem *problem, bm_grid *grid);

/* A gain far below the others, such as a stand-in for a missing edge, makes the grid coarse. But an
 * edge that loses more than a whole known matching does is in no optimum, and all such edges may
 * share the grid's last step. True if that gives a much finer grid, which should be solved anew. */
bool bm_grid_refine(bm_grid *grid, const bimatch_result *result);

#define BM_GRID_STEPS 0x1p50

/* For magnitudes below 2^51. */
static inline double bm_grid_round(double value) {
    return (value + 0x1.8p52) - 0x1.8p52;
}

static inline int64_t bm_grid_step(const bm_grid *grid, double gain) {
    double steps = (gain - grid->origin) * grid->scale[0] * grid->scale[1];
    if (steps == -INFINITY) /* perhaps only the difference overflowed */
        steps = (gain / 2 - grid->origin / 2) * grid->scale[0] * grid->scale[1] * 2;
    return (int64_t)bm_grid_round(BM_MAX(steps, -BM_GRID_STEPS));
}

static inline bool bm_grid_is_last_step(int64_t step) {
    return step == (int64_t)-BM_GRID_STEPS;
}

/* The real length of a number of steps, and the gain at a step. Both stay finite. */
double bm_grid_length(const bm_grid *grid, bm_int128 steps);
double bm_grid_gain(const bm_grid *grid, bm_int128 step);

#endif

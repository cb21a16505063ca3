#include "verify/points.h"

#include "core/parallel.h"
#include "verify/point_tree.h"

enum {
    PANEL_ROWS = 32, /* which use a block while it is in the cache */
    WORK_OF_A_DESCENT = 1 << 12
};

typedef struct search {
    const bm_check *check;
    bm_point_blocks blocks;
    bm_point_tree tree; /* zeroed in many dimensions */
    double negligible;
    bm_excess *rows;
} search;

static bool search_panel(void *context, int64_t panel, int worker) {
    const search *state = context;
    const bimatch_graph *graph = state->check->graph;
    int64_t first = panel * PANEL_ROWS;
    int64_t end = BM_MIN(first + PANEL_ROWS, graph->nodes[BIMATCH_ROWS]);
    (void)worker;
    for (int64_t block = 0; block < state->blocks.count; block++)
        for (int64_t row = first; row < end; row++)
            state->blocks.scan(&state->blocks, block, bm_point(&graph->points, BIMATCH_ROWS, row),
                               &state->rows[row]);
    return true;
}

static bool search_tree(void *context, int64_t row, int worker) {
    const search *state = context;
    (void)worker;
    bm_search_point_tree(&state->tree, &state->blocks,
                         bm_point(state->tree.points, BIMATCH_ROWS, row), state->negligible,
                         &state->rows[row]);
    return true;
}

static bool arrange_columns(bm_run *run, bm_pool *pool, const double *duals, search *state) {
    const bimatch_graph *graph = state->check->graph;
    int32_t *order = BM_NEW(run, pool, int32_t, graph->nodes[BIMATCH_COLUMNS]);
    if (!order)
        return false;
    for (int32_t column = 0; column < graph->nodes[BIMATCH_COLUMNS]; column++)
        order[column] = column;
    return (graph->points.dimensions > BM_MOST_BOX_DIMENSIONS ||
            bm_make_point_tree(run, pool, graph, duals, order, &state->tree)) &&
           bm_make_point_blocks(run, pool, &state->check->result->problem, duals, order,
                                &state->blocks);
}

static bool search_rows(bm_check *check, const double *duals, double negligible, bm_excess *rows) {
    bm_run *run = check->run;
    const int64_t *nodes = check->graph->nodes;
    if (nodes[BIMATCH_ROWS] == 0 || nodes[BIMATCH_COLUMNS] == 0)
        return bm_ok(run);
    bm_pool pool = {0};
    search state = {.check = check, .negligible = negligible, .rows = rows};
    run->total = 0; /* threads do not count their rows */
    bool is_arranged = arrange_columns(run, &pool, duals, &state);
    if (is_arranged && state.tree.boxes)
        bm_parallel(run, bm_thread_count(run), nodes[BIMATCH_ROWS],
                    BM_MIN(nodes[BIMATCH_COLUMNS], WORK_OF_A_DESCENT), search_tree, &state);
    else if (is_arranged)
        bm_parallel(run, bm_thread_count(run), (nodes[BIMATCH_ROWS] + PANEL_ROWS - 1) / PANEL_ROWS,
                    PANEL_ROWS * nodes[BIMATCH_COLUMNS], search_panel, &state);
    bm_pool_release(run, &pool);
    return bm_ok(run);
}

bool bm_find_point_excesses(bm_check *check, double negligible) {
    return search_rows(check, check->result->real_duals[BIMATCH_COLUMNS], negligible,
                       check->survey->rows);
}

/* With no duals and no price, an edge's excess is its gain. */
bool bm_find_best_point_gain(bm_check *check, double *best_gain) {
    const int64_t *nodes = check->graph->nodes;
    double *zeros = BM_NEW_ZEROED(check->run, &check->scratch, double, nodes[BIMATCH_COLUMNS]);
    bm_excess *rows = BM_NEW(check->run, &check->scratch, bm_excess, nodes[BIMATCH_ROWS]);
    if (!zeros || !rows)
        return false;
    for (int64_t row = 0; row < nodes[BIMATCH_ROWS]; row++)
        rows[row] = (bm_excess){.safe = -INFINITY, .amount = -INFINITY};
    if (!search_rows(check, zeros, -INFINITY, rows))
        return false;
    *best_gain = -INFINITY;
    for (int64_t row = 0; row < nodes[BIMATCH_ROWS]; row++)
        *best_gain = fmax(*best_gain, rows[row].amount);
    return true;
}

#include "symbolic/encode.h"

#include "dd/arrays.h"
#include "dd/weights.h"

#include <math.h>

typedef struct encoder {
    bm_dd *dd;
    const bm_problem *problem;
    const bm_grid *grid;
    /* The 64 rows being cut into tiles, and the next entry of each. */
    bm_row rows[BM_TILE];
    int64_t next[BM_TILE];
    int64_t values[BM_TILE * BM_TILE];
} encoder;

/* Takes the row's entries before `end_column`, and returns their columns within the tile. Inlined
 * for each type and grid, with all it reads in locals, as stores to `values` could alias them. */
__attribute__((always_inline)) static inline uint64_t
take_typed_entries(encoder *state, int row, int64_t end_column, int64_t *restrict values,
                   bimatch_type type, bool on_grid) {
    const bm_row entries = state->rows[row];
    const bm_grid grid = on_grid ? *state->grid : (bm_grid){0};
    const double sign = state->problem->sign;
    uint64_t columns = 0;
    int64_t entry = state->next[row];
    for (; entry < entries.length && bm_row_column(&entries, entry) < end_column; entry++) {
        const void *weight = bm_row_weight(&entries, entry);
        if (!weight || (on_grid && sign * bm_load_real(type, weight) == -INFINITY))
            continue;
        *values++ = on_grid ? bm_grid_step(&grid, sign * bm_load_real(type, weight))
                            : bm_load_integer(type, weight);
        columns |= bm_bit((int)(bm_row_column(&entries, entry) & (BM_TILE - 1)));
    }
    state->next[row] = entry;
    return columns;
}

static uint64_t take_entries(encoder *state, int row, int64_t end_column, int64_t *values) {
    bimatch_type type = state->problem->graph->type;
    if (type == BIMATCH_FLOAT64)
        return take_typed_entries(state, row, end_column, values, BIMATCH_FLOAT64, true);
    if (type == BIMATCH_INT64 && !state->grid)
        return take_typed_entries(state, row, end_column, values, BIMATCH_INT64, false);
    return take_typed_entries(state, row, end_column, values, type, state->grid != NULL);
}

static bm_node cut_tile(encoder *state, int64_t tile_column) {
    bm_bit_tile support = {0};
    int count = 0;
    for (int row = 0; row < BM_TILE; row++) {
        uint64_t columns =
            take_entries(state, row, (tile_column + 1) * BM_TILE, state->values + count);
        bm_bit_tile_add(&support, row, columns);
        count += bm_count_bits(columns);
    }
    return bm_weights_leaf(state->dd, &support, state->values);
}

/* The next tile of these rows that has an entry, or -1. */
static int64_t next_tile_column(const encoder *state) {
    int64_t least = INT64_MAX;
    for (int row = 0; row < BM_TILE; row++)
        if (state->next[row] < state->rows[row].length)
            least = BM_MIN(least, bm_row_column(&state->rows[row], state->next[row]));
    return least == INT64_MAX ? -1 : least / BM_TILE;
}

static void open_rows(encoder *state, int64_t first) {
    const bimatch_graph *graph = state->problem->graph;
    for (int row = 0; row < BM_TILE; row++) {
        bool exists = first + row < graph->nodes[BIMATCH_ROWS];
        state->rows[row] = exists ? bm_graph_row(graph, first + row) : (bm_row){0};
        state->next[row] = 0;
    }
}

bm_node bm_encode_weights(bm_dd *dd, const bm_problem *problem, const bm_grid *grid) {
    bm_run *run = dd->run;
    bm_pool scratch = {0};
    bm_placed_leaf *tiles = NULL;
    size_t count = 0;
    size_t capacity = 0;
    encoder *state = BM_NEW(run, &scratch, encoder, 1);
    if (!state)
        return BM_NONE;
    state->dd = dd;
    state->problem = problem;
    state->grid = grid;
    int64_t rows = problem->graph->nodes[BIMATCH_ROWS];
    for (int64_t x = 0; x * BM_TILE < rows && bm_poll(run, BM_TILE); x++) {
        open_rows(state, x * BM_TILE);
        for (int64_t y = next_tile_column(state); y >= 0 && bm_poll(run, 1024);
             y = next_tile_column(state)) {
            tiles = bm_reserve(run, &scratch, tiles, &capacity, count + 1, sizeof *tiles);
            if (tiles)
                tiles[count++] = (bm_placed_leaf){(int32_t)x, (int32_t)y, cut_tile(state, y)};
        }
    }
    bm_node weights = tiles ? bm_dd_assemble(dd, tiles, count, dd->levels) : BM_NONE;
    bm_pool_release(run, &scratch);
    return weights;
}

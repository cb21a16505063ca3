#include "classes/quotient.h"

#include "dd/set.h"
#include "dd/weights.h"

typedef struct builder {
    const bm_dd *dd;
    int64_t complement; /* all ones or none */
    int64_t *least[2];
    int64_t *next_arc; /* of each row class */
    int32_t *columns;  /* NULL while the arcs are only counted */
    int64_t *gains;
} builder;

/* The classes whose least members lie in one block. */
typedef struct stretch {
    int32_t first;
    int32_t end;
} stretch;

static void add_row(builder *state, int32_t from, const bm_weight_row *row, stretch columns) {
    int64_t arc = state->next_arc[from];
    for (int32_t to = columns.first; to < columns.end; to++) {
        int column = (int)(state->least[BIMATCH_COLUMNS][to] & (BM_TILE - 1));
        if (!(row->columns >> column & 1))
            continue;
        if (state->columns) {
            state->columns[arc] = to;
            state->gains[arc] = bm_weight_in_row(row, column) ^ state->complement;
        }
        arc++;
    }
    state->next_arc[from] = arc;
}

static void add_leaf(builder *state, bm_node leaf, stretch rows, stretch columns) {
    bm_weight_view view = bm_weights_view(state->dd, leaf);
    bm_weight_row row = {0};
    for (int32_t from = rows.first; from < rows.end; from++) {
        int index = (int)(state->least[BIMATCH_ROWS][from] & (BM_TILE - 1));
        if (!(view.support->rows >> index & 1))
            continue;
        if (index < row.index)
            row = (bm_weight_row){0};
        while (!(row.rows_seen >> index & 1))
            bm_weights_next_row(&view, &row);
        add_row(state, from, &row, columns);
    }
    bm_poll(state->dd->run, (int64_t)(rows.end - rows.first) * (columns.end - columns.first));
}

static void split(const int64_t *least, stretch whole, int level, stretch halves[2]) {
    stretch open = whole;
    while (open.first < open.end) {
        int32_t middle = open.first + (open.end - open.first) / 2;
        if (bm_bit_at(least[middle], level))
            open.end = middle;
        else
            open.first = middle + 1;
    }
    halves[0] = (stretch){whole.first, open.first};
    halves[1] = (stretch){open.first, whole.end};
}

static void add_block(builder *state, bm_node node, int level, stretch rows, stretch columns) {
    if (node == BM_NONE || rows.first == rows.end || columns.first == columns.end ||
        !bm_poll(state->dd->run, 4))
        return;
    if (bm_level(state->dd, node) == 0) {
        add_leaf(state, node, rows, columns);
        return;
    }
    stretch halves[2][2];
    split(state->least[BIMATCH_ROWS], rows, level, halves[BIMATCH_ROWS]);
    split(state->least[BIMATCH_COLUMNS], columns, level, halves[BIMATCH_COLUMNS]);
    for (int which = 0; which < 4; which++)
        add_block(state, bm_child(state->dd, node, level, which), level - 1,
                  halves[BIMATCH_ROWS][which >> 1], halves[BIMATCH_COLUMNS][which & 1]);
}

static bool add_arcs(builder *state, bm_node weights, bm_pool *pool, bm_transport *quotient) {
    bm_run *run = state->dd->run;
    const stretch rows = {0, quotient->nodes[BIMATCH_ROWS]};
    const stretch columns = {0, quotient->nodes[BIMATCH_COLUMNS]};
    int64_t *row_start = BM_NEW_ZEROED(run, pool, int64_t, rows.end + 1);
    if (!row_start)
        return false;
    /* Each row's cursor ends where the next row starts. */
    state->next_arc = row_start + 1;
    add_block(state, weights, state->dd->levels, rows, columns);
    int64_t arcs = 0;
    for (int32_t row = 0; row < rows.end; row++) {
        int64_t length = state->next_arc[row];
        state->next_arc[row] = arcs;
        arcs += length;
    }
    quotient->row_start = row_start;
    quotient->columns = state->columns = BM_NEW(run, pool, int32_t, arcs);
    quotient->gains = state->gains = BM_NEW(run, pool, int64_t, arcs);
    add_block(state, weights, state->dd->levels, rows, columns);
    return bm_ok(run);
}

bool bm_build_quotient(const bm_diagrams *diagrams, const bm_classes *classes, bm_pool *pool,
                       bm_transport *quotient) {
    bm_dd *dd = diagrams->dd;
    builder state = {.dd = dd, .complement = diagrams->problem.sign < 0 ? -1 : 0};
    for (int side = 0; side < 2; side++) {
        int32_t count = quotient->nodes[side] = classes->count[side];
        int64_t *supplies = BM_NEW(dd->run, pool, int64_t, count);
        state.least[side] = BM_NEW(dd->run, pool, int64_t, count);
        if (!supplies || !state.least[side])
            return false;
        for (int32_t at = 0; at < count; at++) {
            supplies[at] = bm_set_count(dd, classes->members[side][at]);
            state.least[side][at] = bm_set_least(dd, classes->members[side][at]);
        }
        quotient->supplies[side] = supplies;
    }
    return add_arcs(&state, diagrams->weights, pool, quotient);
}

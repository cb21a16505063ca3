#include "core/graph.h"

#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

bimatch_graph *bm_graph_new(bm_run *run, bm_graph_kind kind, bimatch_type type, int64_t rows,
                            int64_t columns) {
    int64_t most = kind == BM_GRAPH_RULE ? (int64_t)1 << 62 : BM_MAX_LISTED_NODES;
    if (rows < 0 || columns < 0 || rows > most || columns > most)
        bm_record_failure(run, BIMATCH_BAD_INPUT,
                          "%" PRId64 " rows and %" PRId64 " columns: a side has 0 to %" PRId64
                          " nodes",
                          rows, columns, most);
    if ((unsigned)type > BIMATCH_INT32)
        bm_record_failure(run, BIMATCH_BAD_INPUT, "%d is not a bimatch_type", (int)type);
    bm_pool pool = {0};
    bimatch_graph *graph = BM_NEW(run, &pool, bimatch_graph, 1);
    if (graph)
        *graph =
            (bimatch_graph){.pool = pool, .kind = kind, .type = type, .nodes = {rows, columns}};
    return graph;
}

void bm_graph_free(bm_run *run, bimatch_graph *graph) {
    if (!graph)
        return;
    if (graph->mapping)
        munmap(graph->mapping, graph->mapping_size);
    bm_pool_release(run, &graph->pool);
}

const char *bm_graph_label(const bimatch_graph *graph, bimatch_side side, int64_t node,
                           char text[BIMATCH_TEXT_SIZE]) {
    const bm_names *names = &graph->names[side];
    if (names->labels)
        return names->labels[node];
    int64_t number = names->numbers ? names->numbers[node] : names->first_number + node;
    return bm_number_text(bm_integer(number), text);
}

static bool check_capacities(bm_run *run, const bimatch_graph *graph, bimatch_side side,
                             const int64_t *capacities, int64_t count) {
    const char *noun = side == BIMATCH_ROWS ? "row" : "column";
    if (graph->kind == BM_GRAPH_RULE)
        return bm_fail(run, BIMATCH_UNSUPPORTED, "a rule cannot take capacities");
    if (bm_graph_is_computed(graph) && count != 0)
        return bm_fail(run, BIMATCH_UNSUPPORTED, "points and computed weights take no capacities");
    if (count != 0 && count != 1 && count != graph->nodes[side])
        return bm_fail(run, BIMATCH_BAD_INPUT,
                       "%" PRId64 " capacities for %" PRId64
                       " %ss: give one for each, or one for all",
                       count, graph->nodes[side], noun);
    if (count == 1 && capacities[0] < 0)
        return bm_fail(run, BIMATCH_BAD_INPUT, "the %s capacity is negative: %" PRId64, noun,
                       capacities[0]);
    char text[BIMATCH_TEXT_SIZE];
    for (int64_t node = 0; node < count; node++)
        if (capacities[node] < 0)
            return bm_fail(run, BIMATCH_BAD_INPUT, "%s %s: the capacity is negative: %" PRId64,
                           noun, bm_graph_label(graph, side, node, text), capacities[node]);
    return true;
}

bool bm_graph_set_capacities(bm_run *run, bimatch_graph *graph, bimatch_side side,
                             const int64_t *capacities, int64_t count) {
    if (!check_capacities(run, graph, side, capacities, count))
        return false;
    bm_capacities made = {.given = count > 0};
    if (count == 1) {
        made.each = capacities[0];
        made.total = (bm_int128)made.each * graph->nodes[side];
    } else if (count > 1) {
        made.listed = BM_NEW(run, &graph->pool, int64_t, count);
        if (!made.listed)
            return false;
        memcpy(made.listed, capacities, (size_t)count * sizeof(int64_t));
        for (int64_t node = 0; node < count; node++)
            made.total += capacities[node];
    }
    if (graph->capacities[side].listed)
        bm_free(NULL, &graph->pool, graph->capacities[side].listed);
    graph->capacities[side] = made;
    return true;
}

bm_row bm_graph_row(const bimatch_graph *graph, int64_t row) {
    if (graph->kind == BM_GRAPH_EDGES) {
        const bm_edges *edges = &graph->edges;
        int64_t first = edges->row_start[row];
        int64_t length = edges->row_start[row + 1] - first;
        ptrdiff_t size = (ptrdiff_t)bm_type_size(graph->type);
        if (length == 0)
            return (bm_row){0};
        return (bm_row){.length = length,
                        .columns = edges->columns + first,
                        .weights = (const char *)edges->weights + first * size,
                        .stride = size};
    }
    const bm_matrix *matrix = &graph->matrix;
    if (graph->nodes[BIMATCH_COLUMNS] == 0)
        return (bm_row){0};
    return (bm_row){
        .length = graph->nodes[BIMATCH_COLUMNS],
        .weights = matrix->cells + row * matrix->stride[BIMATCH_ROWS],
        .stride = matrix->stride[BIMATCH_COLUMNS],
        .missing =
            matrix->missing ? matrix->missing + row * matrix->missing_stride[BIMATCH_ROWS] : NULL,
        .missing_stride = matrix->missing_stride[BIMATCH_COLUMNS],
    };
}

const void *bm_graph_find(const bimatch_graph *graph, int64_t row, int64_t column) {
    bm_row entries = bm_graph_row(graph, row);
    if (!entries.columns)
        return column < entries.length ? bm_row_weight(&entries, column) : NULL;
    int64_t low = 0;
    for (int64_t length = entries.length; length > 1; length -= length / 2)
        low += entries.columns[low + length / 2] <= column ? length / 2 : 0;
    return entries.columns[low] == column ? bm_row_weight(&entries, low) : NULL;
}

bool bm_graph_compute(bm_run *run, const bimatch_graph *graph, const int64_t *rows,
                      int64_t row_count, const int64_t *columns, int64_t column_count,
                      double *weights) {
    const bm_callback *callback = &graph->callback;
    if (graph->kind == BM_GRAPH_CALLBACK)
        return bm_ok(run) &&
               (callback->fill(rows, row_count, columns, column_count, weights, callback->data) ||
                bm_fail(run, BIMATCH_CALLBACK_FAILED,
                        "the weight callback failed on a block from row %" PRId64
                        ", column %" PRId64,
                        rows[0], columns[0]));
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++)
            *weights++ = bm_points_weight(&graph->points, rows[row], columns[column]);
    return bm_ok(run);
}

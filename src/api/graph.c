/* Graphs made from the caller's memory. */
#include "core/edge_list.h"
#include "core/points.h"

#include <inttypes.h>

static bimatch_status hand_over(bm_run *run, bimatch_graph *made, bimatch_graph **graph) {
    if (!graph)
        bm_record_failure(run, BIMATCH_BAD_INPUT, "the place for the graph is NULL");
    else
        *graph = bm_ok(run) ? made : NULL;
    if (!bm_ok(run))
        bm_graph_free(run, made);
    return run->status;
}

static bool require(bm_run *run, bool holds, const char *complaint) {
    return holds || bm_fail(run, BIMATCH_BAD_INPUT, "%s", complaint);
}

/* Making a graph has no time limit, so it need not read the clock. */
static bm_run start(bimatch_error *error) {
    static const bimatch_options NO_LIMITS = {0};
    return (bm_run){.error = error, .options = &NO_LIMITS, .stage = "making the graph"};
}

bimatch_status bimatch_graph_from_matrix(int64_t rows, int64_t columns, bimatch_type type,
                                         const void *cells, ptrdiff_t row_stride,
                                         ptrdiff_t column_stride, bimatch_graph **graph,
                                         bimatch_error *error) {
    bm_run run = start(error);
    bimatch_graph *made = bm_graph_new(&run, BM_GRAPH_MATRIX, type, rows, columns);
    if (made && rows > 0 && columns > 0) {
        uintptr_t offsets = (uintptr_t)cells | (rows > 1 ? (uintptr_t)row_stride : 0) |
                            (columns > 1 ? (uintptr_t)column_stride : 0);
        require(&run, cells != NULL, "the matrix is NULL");
        require(&run, (offsets & (bm_type_size(type) - 1)) == 0,
                "the cells of the matrix are not aligned; strides are in bytes");
        made->matrix = (bm_matrix){.cells = cells, .stride = {row_stride, column_stride}};
    }
    return hand_over(&run, made, graph);
}

bimatch_status bimatch_graph_view(const bimatch_graph *graph, bimatch_graph **view,
                                  bimatch_error *error) {
    bm_run run = start(error);
    bm_pool pool = {0};
    bimatch_graph *made = require(&run, graph != NULL, "the graph is NULL")
                              ? BM_NEW(&run, &pool, bimatch_graph, 1)
                              : NULL;
    if (made) {
        *made = *graph;
        made->pool = pool;
        made->mapping = NULL;
        made->capacities[BIMATCH_ROWS] = made->capacities[BIMATCH_COLUMNS] = (bm_capacities){0};
    }
    return hand_over(&run, made, view);
}

bimatch_status bimatch_graph_set_missing(bimatch_graph *graph, const uint8_t *missing,
                                         ptrdiff_t row_stride, ptrdiff_t column_stride,
                                         bimatch_error *error) {
    bm_run run = start(error);
    if (require(&run, graph && graph->kind == BM_GRAPH_MATRIX, "only a matrix takes a mask")) {
        graph->matrix.missing = missing;
        graph->matrix.missing_stride[BIMATCH_ROWS] = row_stride;
        graph->matrix.missing_stride[BIMATCH_COLUMNS] = column_stride;
    }
    return run.status;
}

bimatch_status bimatch_graph_set_capacities(bimatch_graph *graph, bimatch_side side,
                                            const int64_t *capacities, int64_t count,
                                            bimatch_error *error) {
    bm_run run = start(error);
    if (require(&run, graph && (capacities || count == 0),
                "the graph or the capacities are NULL") &&
        require(&run, (unsigned)side <= BIMATCH_COLUMNS,
                "the side must be BIMATCH_ROWS or BIMATCH_COLUMNS"))
        bm_graph_set_capacities(&run, graph, side, capacities, count);
    return run.status;
}

static bool check_ends(bm_run *run, const int32_t *ends, int64_t count, int64_t nodes,
                       const char *side) {
    for (int64_t edge = 0; edge < count; edge++)
        if (ends[edge] < 0 || ends[edge] >= nodes)
            return bm_fail(run, BIMATCH_BAD_INPUT,
                           "edge %" PRId64 " is in %s %" PRId32 ", but there are %" PRId64 " %ss",
                           edge, side, ends[edge], nodes, side);
    return true;
}

static void copy_edges(bm_run *run, bimatch_graph *graph, const bm_edge_list *list) {
    int64_t repeated[2] = {0};
    if (check_ends(run, list->rows, list->count, graph->nodes[BIMATCH_ROWS], "row") &&
        check_ends(run, list->columns, list->count, graph->nodes[BIMATCH_COLUMNS], "column") &&
        !bm_graph_set_edges(run, graph, list, repeated) && bm_ok(run))
        bm_record_failure(
            run, BIMATCH_BAD_INPUT,
            "row %" PRId32 ", column %" PRId32 " is given twice, as edges %" PRId64 " and %" PRId64,
            list->rows[repeated[0]], list->columns[repeated[0]], repeated[0], repeated[1]);
}

bimatch_status bimatch_graph_from_edges(int64_t rows, int64_t columns, int64_t count,
                                        const int32_t *edge_rows, const int32_t *edge_columns,
                                        bimatch_type type, const void *weights,
                                        bimatch_graph **graph, bimatch_error *error) {
    bm_run run = start(error);
    bimatch_graph *made = bm_graph_new(&run, BM_GRAPH_EDGES, type, rows, columns);
    if (made && require(&run, count >= 0, "the count of edges is negative") &&
        require(&run, count == 0 || (edge_rows && edge_columns && weights),
                "an array of the edges is NULL"))
        copy_edges(&run, made, &(bm_edge_list){count, edge_rows, edge_columns, weights});
    return hand_over(&run, made, graph);
}

static bool check_row_starts(bm_run *run, const int64_t *row_start, int64_t rows) {
    if (!require(run, row_start && row_start[0] == 0, "row_start must begin with 0"))
        return false;
    for (int64_t row = 0; row < rows; row++)
        if (row_start[row + 1] < row_start[row])
            return bm_fail(run, BIMATCH_BAD_INPUT, "row %" PRId64 " ends before it starts", row);
    return true;
}

static bool can_borrow(const bimatch_graph *graph, const bm_edges *edges) {
    for (int64_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        int64_t first = edges->row_start[row];
        int64_t last = edges->row_start[row + 1] - 1;
        if (first > last)
            continue;
        int faults =
            edges->columns[first] < 0 || edges->columns[last] >= graph->nodes[BIMATCH_COLUMNS];
        for (int64_t at = first; at < last; at++)
            faults |= edges->columns[at] >= edges->columns[at + 1];
        if (faults)
            return false;
    }
    return true;
}

static void copy_rows(bm_run *run, bimatch_graph *graph, const bm_edges *edges) {
    bm_pool scratch = {0};
    int64_t count = edges->row_start[graph->nodes[BIMATCH_ROWS]];
    int32_t *rows = BM_NEW(run, &scratch, int32_t, count);
    int32_t row = 0;
    for (int64_t at = 0; rows && at < count; at++) {
        while (at >= edges->row_start[row + 1])
            row++;
        rows[at] = row;
    }
    if (rows)
        copy_edges(run, graph, &(bm_edge_list){count, rows, edges->columns, edges->weights});
    bm_pool_release(run, &scratch);
}

bimatch_status bimatch_graph_from_csr(int64_t rows, int64_t columns, const int64_t *row_start,
                                      const int32_t *edge_columns, bimatch_type type,
                                      const void *weights, bimatch_graph **graph,
                                      bimatch_error *error) {
    bm_run run = start(error);
    bimatch_graph *made = bm_graph_new(&run, BM_GRAPH_EDGES, type, rows, columns);
    if (made && check_row_starts(&run, row_start, rows) &&
        require(&run, row_start[rows] == 0 || (edge_columns && weights),
                "an array of the edges is NULL")) {
        bm_edges edges = {row_start, edge_columns, weights};
        if (can_borrow(made, &edges))
            made->edges = edges;
        else
            copy_rows(&run, made, &edges);
    }
    return hand_over(&run, made, graph);
}

bimatch_status bimatch_graph_from_points(int64_t rows, int64_t columns, int64_t dimensions,
                                         const double *row_points, const double *column_points,
                                         const char *metric, bimatch_graph **graph,
                                         bimatch_error *error) {
    bm_run run = start(error);
    bimatch_graph *made = bm_graph_new(&run, BM_GRAPH_POINTS, BIMATCH_FLOAT64, rows, columns);
    if (made &&
        require(&run, metric && (row_points || rows == 0) && (column_points || columns == 0),
                "the metric or the points are NULL"))
        bm_graph_set_points(&run, made, metric, dimensions,
                            (const double *const[]){row_points, column_points});
    return hand_over(&run, made, graph);
}

bimatch_status bimatch_graph_from_callback(int64_t rows, int64_t columns,
                                           bimatch_block_callback callback, void *data,
                                           bimatch_graph **graph, bimatch_error *error) {
    bm_run run = start(error);
    bimatch_graph *made = bm_graph_new(&run, BM_GRAPH_CALLBACK, BIMATCH_FLOAT64, rows, columns);
    if (made && require(&run, callback != NULL, "the callback is NULL"))
        made->callback = (bm_callback){callback, data};
    return hand_over(&run, made, graph);
}

void bimatch_graph_free(bimatch_graph *graph) {
    bm_graph_free(NULL, graph);
}

int64_t bimatch_graph_nodes(const bimatch_graph *graph, bimatch_side side) {
    return (unsigned)side <= BIMATCH_COLUMNS ? graph->nodes[side] : 0;
}

const char *bimatch_graph_label(const bimatch_graph *graph, bimatch_side side, int64_t node,
                                char text[BIMATCH_TEXT_SIZE]) {
    bool exists = node >= 0 && node < bimatch_graph_nodes(graph, side);
    return exists ? bm_graph_label(graph, side, node, text) : NULL;
}

const char *bimatch_graph_description(const bimatch_graph *graph) {
    return graph->description ? graph->description : "";
}

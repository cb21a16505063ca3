#include "paths/transpose.h"

#include <stdlib.h>
#include <string.h>

static bimatch_graph with_sides_swapped(const bimatch_graph *graph) {
    return (bimatch_graph){.kind = graph->kind,
                           .type = graph->type,
                           .nodes = {graph->nodes[BIMATCH_COLUMNS], graph->nodes[BIMATCH_ROWS]}};
}

bimatch_graph bm_transposed_matrix(const bimatch_graph *graph) {
    bimatch_graph transposed = with_sides_swapped(graph);
    transposed.matrix = graph->matrix;
    for (int side = 0; side < 2; side++) {
        transposed.matrix.stride[side] = graph->matrix.stride[1 - side];
        transposed.matrix.missing_stride[side] = graph->matrix.missing_stride[1 - side];
    }
    return transposed;
}

/* Leaves the start of column j at starts[j + 1], where filling the column moves it to its end. */
static bool count_columns(bm_run *run, const bimatch_graph *graph, int64_t *starts) {
    const bm_edges *edges = &graph->edges;
    for (int64_t at = 0; at < edges->row_start[graph->nodes[BIMATCH_ROWS]] && bm_poll(run, 1); at++)
        starts[edges->columns[at] + 2]++;
    for (int64_t column = 0; column < graph->nodes[BIMATCH_COLUMNS]; column++)
        starts[column + 2] += starts[column + 1];
    return bm_ok(run);
}

static bool transpose_edges(bm_run *run, bm_pool *pool, const bimatch_graph *graph,
                            bm_edges *transposed) {
    const bm_edges *edges = &graph->edges;
    size_t count = (size_t)edges->row_start[graph->nodes[BIMATCH_ROWS]];
    size_t size = bm_type_size(graph->type);
    int64_t *starts = BM_NEW_ZEROED(run, pool, int64_t, graph->nodes[BIMATCH_COLUMNS] + 2);
    int32_t *rows = BM_NEW(run, pool, int32_t, count);
    char *weights = bm_alloc(run, pool, count, size);
    if (!weights || !count_columns(run, graph, starts))
        return false;
    for (int32_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        for (int64_t at = edges->row_start[row]; at < edges->row_start[row + 1]; at++) {
            size_t place = (size_t)starts[edges->columns[at] + 1]++;
            const char *weight = (const char *)edges->weights + (size_t)at * size;
            rows[place] = row;
            if (size == sizeof(int64_t)) /* a constant size makes the copy one move */
                memcpy(weights + place * size, weight, sizeof(int64_t));
            else
                memcpy(weights + place * size, weight, sizeof(int32_t));
        }
        if (!bm_poll(run, edges->row_start[row + 1] - edges->row_start[row] + 1))
            return false;
    }
    *transposed = (bm_edges){starts, rows, weights};
    return true;
}

bool bm_transpose(bm_run *run, bm_pool *pool, const bimatch_graph *graph,
                  bimatch_graph *transposed) {
    if (graph->kind == BM_GRAPH_MATRIX) {
        *transposed = bm_transposed_matrix(graph);
        return true;
    }
    *transposed = with_sides_swapped(graph);
    return transpose_edges(run, pool, graph, &transposed->edges);
}

bimatch_side bm_closer_packed_side(const bimatch_graph *graph) {
    const ptrdiff_t *stride = graph->matrix.stride;
    return llabs(stride[BIMATCH_ROWS]) < llabs(stride[BIMATCH_COLUMNS]) ? BIMATCH_COLUMNS
                                                                        : BIMATCH_ROWS;
}

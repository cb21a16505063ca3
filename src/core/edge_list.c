#include "core/edge_list.h"

#include <string.h>

/* Where each node's edges begin once they are grouped by node. */
static int64_t *group_starts(bm_run *run, bm_pool *pool, const int32_t *nodes, int64_t count,
                             int64_t node_count) {
    int64_t *start = BM_NEW_ZEROED(run, pool, int64_t, node_count + 2);
    for (int64_t edge = 0; start && edge < count && bm_poll(run, 1); edge++)
        start[nodes[edge] + 1]++;
    for (int64_t node = 0; start && node < node_count; node++)
        start[node + 1] += start[node];
    return bm_ok(run) ? start : NULL;
}

/* Whether grouping by row will leave every row's columns in order, as most files do. */
static bool columns_ascend(const bm_edge_list *list) {
    bool by_column = true;
    bool by_row = true;
    for (int64_t edge = 1; edge < list->count && (by_column || by_row); edge++) {
        bool ascends = list->columns[edge - 1] <= list->columns[edge];
        by_column &= ascends;
        by_row &= list->rows[edge - 1] < list->rows[edge] ||
                  (list->rows[edge - 1] == list->rows[edge] && ascends);
    }
    return by_column || by_row;
}

static int64_t *order_by_column(bm_run *run, bm_pool *pool, const bm_edge_list *list,
                                int64_t columns) {
    int64_t *next = group_starts(run, pool, list->columns, list->count, columns);
    int64_t *order = BM_NEW(run, pool, int64_t, list->count);
    for (int64_t edge = 0; order && edge < list->count && bm_poll(run, 1); edge++)
        order[next[list->columns[edge]]++] = edge;
    return order;
}

static void find_twice(const bm_edge_list *list, int64_t row, int32_t column, int64_t repeated[2]) {
    int found = 0;
    for (int64_t edge = 0; found < 2; edge++)
        if (list->rows[edge] == row && list->columns[edge] == column)
            repeated[found++] = edge;
}

static bool all_distinct(const bimatch_graph *graph, const bm_edge_list *list,
                         int64_t repeated[2]) {
    const bm_edges *edges = &graph->edges;
    for (int64_t row = 0; row < graph->nodes[BIMATCH_ROWS]; row++)
        for (int64_t at = edges->row_start[row] + 1; at < edges->row_start[row + 1]; at++)
            if (edges->columns[at - 1] == edges->columns[at]) {
                find_twice(list, row, edges->columns[at], repeated);
                return false;
            }
    return true;
}

bool bm_graph_set_edges(bm_run *run, bimatch_graph *graph, const bm_edge_list *list,
                        int64_t repeated[2]) {
    bm_pool scratch = {0};
    int64_t rows = graph->nodes[BIMATCH_ROWS];
    size_t size = bm_type_size(graph->type);
    const int64_t *order =
        columns_ascend(list) ? NULL
                             : order_by_column(run, &scratch, list, graph->nodes[BIMATCH_COLUMNS]);
    int64_t *next = group_starts(run, &graph->pool, list->rows, list->count, rows);
    int32_t *columns = BM_NEW(run, &graph->pool, int32_t, list->count);
    char *weights = bm_alloc(run, &graph->pool, (size_t)list->count, size);
    for (int64_t step = 0; weights && step < list->count && bm_poll(run, 1); step++) {
        int64_t edge = order ? order[step] : step;
        size_t at = (size_t)next[list->rows[edge]]++;
        columns[at] = list->columns[edge];
        memcpy(weights + at * size, (const char *)list->weights + (size_t)edge * size, size);
    }
    bm_pool_release(run, &scratch);
    if (!weights || !bm_ok(run))
        return false;
    /* Each row's cursor now stands at the start of the next row. */
    memmove(next + 1, next, (size_t)rows * sizeof *next);
    next[0] = 0;
    graph->edges = (bm_edges){next, columns, weights};
    return all_distinct(graph, list, repeated);
}

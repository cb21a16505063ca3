#include "support/shapes.h"

#include "support/testing.h"

#include <stdlib.h>

typedef struct edge_buffer {
    int64_t count;
    int32_t *rows, *columns, *weights;
} edge_buffer;

static edge_buffer edge_buffer_new(size_t capacity) {
    int32_t *block = calloc(3 * capacity, sizeof(int32_t));
    if (!block)
        abort();
    return (edge_buffer){0, block, block + capacity, block + 2 * capacity};
}

static void add_edge(edge_buffer *edges, int32_t row, int32_t column, int32_t weight) {
    edges->rows[edges->count] = row;
    edges->columns[edges->count] = column;
    edges->weights[edges->count++] = weight;
}

static bimatch_graph *into_graph(edge_buffer *edges, int32_t rows, int32_t columns,
                                 bool transposed) {
    bimatch_graph *graph = NULL;
    bimatch_status status =
        transposed
            ? bimatch_graph_from_edges(columns, rows, edges->count, edges->columns, edges->rows,
                                       BIMATCH_INT32, edges->weights, &graph, NULL)
            : bimatch_graph_from_edges(rows, columns, edges->count, edges->rows, edges->columns,
                                       BIMATCH_INT32, edges->weights, &graph, NULL);
    free(edges->rows);
    assert_int_equal(status, BIMATCH_OK);
    return graph;
}

bimatch_graph *chain_graph(const chain_shape *shape) {
    edge_buffer edges = edge_buffer_new(2 * (size_t)shape->rows);
    for (int32_t row = 0; row < shape->rows; row++)
        for (int32_t column = row; column <= row + 1 && column < shape->columns; column++) {
            int32_t across = row + 1 == shape->rows ? shape->last_across : shape->across;
            add_edge(&edges, shape->rows_reversed ? shape->rows - 1 - row : row,
                     shape->columns_reversed ? shape->columns - 1 - column : column,
                     column == row ? shape->straight : across);
        }
    return into_graph(&edges, shape->rows, shape->columns, shape->transposed);
}

bimatch_graph *dead_end_graph(int32_t layers, int32_t width) {
    int32_t paired = layers * width;
    edge_buffer edges = edge_buffer_new(2 * (size_t)paired * (size_t)width);
    for (int32_t row = 0; row < paired + width; row++) {
        int32_t first = row < paired ? row / width * width : 0;
        int32_t end = first + (row < paired - width ? 2 : 1) * width;
        for (int32_t column = first; column < end; column++)
            add_edge(&edges, row, column, 1);
    }
    return into_graph(&edges, paired + width, paired + width, false);
}

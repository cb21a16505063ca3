/* Large graphs whose shape makes searches long. The caller frees them with bimatch_graph_free. */
#ifndef TESTS_SUPPORT_SHAPES_H
#define TESTS_SUPPORT_SHAPES_H

#include "bimatch.h"

/* Row i has an edge of weight `straight` to column i, and one of weight `across` to column i + 1
 * where that exists. */
typedef struct chain_shape {
    int32_t rows;
    int32_t columns; /* as many as the rows, or one more */
    int32_t straight, across;
    int32_t last_across; /* replaces `across` in the last row */
    bool rows_reversed, columns_reversed, transposed;
} chain_shape;

bimatch_graph *chain_graph(const chain_shape *shape);

/* Layer k of the rows is fully joined to layers k and k + 1 of the columns, with weight 1. A last
 * layer of rows reaches only the first layer of columns, so its searches run through every layer
 * and find nothing: a last layer of columns has no edges. layers * width pairs are possible. */
bimatch_graph *dead_end_graph(int32_t layers, int32_t width);

#endif

#include "support/point_sets.h"

#include "support/testing.h"

#include <math.h>

const char *const METRIC_NAMES[METRIC_COUNT] = {"euclidean", "sqeuclidean", "manhattan", "cosine",
                                                "dot"};

static double measure(const point_sets *sets, const double *a, const double *b) {
    double squares = 0;
    double lengths[2] = {0, 0};
    double walked = 0;
    double product = 0;
    for (int64_t axis = 0; axis < sets->dimensions; axis++) {
        squares += pow(a[axis] - b[axis], 2);
        walked += fabs(a[axis] - b[axis]);
        product += a[axis] * b[axis];
        lengths[0] = hypot(lengths[0], a[axis]);
        lengths[1] = hypot(lengths[1], b[axis]);
    }
    const double weights[] = {sqrt(squares), squares, walked, 1 - product / lengths[0] / lengths[1],
                              product};
    return weights[sets->metric];
}

void point_sets_fill(point_sets *sets, double steps, double scale, uint64_t *seed) {
    for (int side = 0; side < 2; side++) {
        double offset = random_below(seed, 3) == 0 ? 0.1 : -0.6;
        int64_t count = sets->nodes[side] * sets->dimensions;
        sets->points[side] = test_calloc((size_t)count + 1, sizeof(double));
        for (int64_t at = 0; at < count; at++)
            sets->points[side][at] = scale * (floor(steps * random_unit(seed)) / steps + offset);
    }
    sets->weights = test_calloc((size_t)(sets->nodes[0] * sets->nodes[1]) + 1, sizeof(double));
    for (int64_t row = 0; row < sets->nodes[0]; row++)
        for (int64_t column = 0; column < sets->nodes[1]; column++)
            sets->weights[row * sets->nodes[1] + column] =
                measure(sets, sets->points[0] + row * sets->dimensions,
                        sets->points[1] + column * sets->dimensions);
}

void point_sets_free(point_sets *sets) {
    test_free(sets->points[0]);
    test_free(sets->points[1]);
    test_free(sets->weights);
}

static bool copy_block(const int64_t *rows, int64_t row_count, const int64_t *columns,
                       int64_t column_count, double *weights, void *data) {
    point_sets *sets = data;
    assert_true(row_count > 0 && column_count > 0);
    sets->weights_asked += row_count * column_count;
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++)
            *weights++ = sets->weights[rows[row] * sets->nodes[1] + columns[column]];
    return !sets->callback_fails;
}

bimatch_graph *point_sets_graph(point_sets *sets, graph_form form) {
    const int64_t *nodes = sets->nodes;
    bimatch_graph *graph = NULL;
    if (form == AS_MATRIX)
        bimatch_graph_from_matrix(nodes[0], nodes[1], BIMATCH_FLOAT64, sets->weights, nodes[1] * 8,
                                  8, &graph, NULL);
    else if (form == AS_POINTS)
        bimatch_graph_from_points(nodes[0], nodes[1], sets->dimensions, sets->points[0],
                                  sets->points[1], METRIC_NAMES[sets->metric], &graph, NULL);
    else
        bimatch_graph_from_callback(nodes[0], nodes[1], copy_block, sets, &graph, NULL);
    assert_non_null(graph);
    return graph;
}

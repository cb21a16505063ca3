/* Points and callbacks against Kuhn-Munkres on the matrix that they stand for. */
#include "support/testing.h"

#include "core/number.h"
#include "support/solving.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const METRICS[] = {"euclidean", "sqeuclidean", "manhattan", "cosine", "dot"};

typedef struct instance {
    int64_t nodes[2];
    int64_t dimensions;
    size_t metric;
    double *points[2];
    double *weights;
} instance;

static double measure(const instance *made, const double *a, const double *b) {
    double squares = 0;
    double lengths[2] = {0, 0};
    double walked = 0;
    double product = 0;
    for (int64_t axis = 0; axis < made->dimensions; axis++) {
        squares += pow(a[axis] - b[axis], 2);
        walked += fabs(a[axis] - b[axis]);
        product += a[axis] * b[axis];
        lengths[0] = hypot(lengths[0], a[axis]);
        lengths[1] = hypot(lengths[1], b[axis]);
    }
    const double weights[] = {sqrt(squares), squares, walked, 1 - product / lengths[0] / lengths[1],
                              product};
    return weights[made->metric];
}

/* On a coarse grid, many points repeat. */
static instance random_instance(uint64_t *seed, int64_t most_nodes) {
    static const int64_t DIMENSIONS[] = {1, 2, 2, 3, 7, 20};
    instance made = {.dimensions = DIMENSIONS[random_below(seed, BM_LENGTH(DIMENSIONS))],
                     .metric = (size_t)random_below(seed, BM_LENGTH(METRICS))};
    double grid = random_below(seed, 3) == 0 ? 4 : 0x1p40;
    made.nodes[0] = random_below(seed, most_nodes);
    made.nodes[1] = random_below(seed, 2) ? made.nodes[0] : random_below(seed, most_nodes);
    for (int side = 0; side < 2; side++) {
        double offset = random_below(seed, 3) == 0 ? 0.1 : -0.6;
        int64_t count = made.nodes[side] * made.dimensions;
        made.points[side] = calloc((size_t)count + 1, sizeof(double));
        for (int64_t at = 0; at < count; at++)
            made.points[side][at] = floor(grid * random_unit(seed)) / grid + offset;
    }
    made.weights = calloc((size_t)(made.nodes[0] * made.nodes[1]) + 1, sizeof(double));
    for (int64_t row = 0; row < made.nodes[0]; row++)
        for (int64_t column = 0; column < made.nodes[1]; column++)
            made.weights[row * made.nodes[1] + column] =
                measure(&made, made.points[0] + row * made.dimensions,
                        made.points[1] + column * made.dimensions);
    return made;
}

static void free_instance(instance *made) {
    free(made->points[0]);
    free(made->points[1]);
    free(made->weights);
}

static bool copy_block(const int64_t *rows, int64_t row_count, const int64_t *columns,
                       int64_t column_count, double *weights, void *data) {
    const instance *made = data;
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++)
            *weights++ = made->weights[rows[row] * made->nodes[1] + columns[column]];
    return true;
}

static double objective(const bimatch_result *result, double threshold) {
    return bimatch_result_weight(result).real - threshold * (double)bimatch_result_pairs(result);
}

static void expect_optimum(const bimatch_graph *graph, solve_request request, bimatch_status status,
                           const bimatch_result *expected, double threshold) {
    bimatch_result *found = solve_and_verify(graph, &request, status, NULL);
    assert_true(fabs(objective(found, threshold) - objective(expected, threshold)) < 1e-9);
    request.kernels = "portable";
    bimatch_result *again = solve_and_verify(graph, &request, status, NULL);
    assert_same_pairs(found, again);
    bimatch_result_free(found);
    bimatch_result_free(again);
}

static void compare(uint64_t trial, int64_t most_nodes) {
    static const char *const SIZES[] = {"max", "full", "any"};
    uint64_t seed = trial;
    instance made = random_instance(&seed, most_nodes);
    int64_t smaller = BM_MIN(made.nodes[0], made.nodes[1]);
    int64_t pairs = trial % 4 == 3 ? random_below(&seed, smaller + 2) : 0;
    double threshold = trial % 4 == 2 && smaller > 0 ? made.weights[0] * random_unit(&seed) : 0;
    char text[BIMATCH_TEXT_SIZE];
    bimatch_number_text(trial % 4 == 3 ? bm_integer(pairs) : bm_real(threshold), text);
    solve_request request = {.sense = random_below(&seed, 3) ? BIMATCH_MINIMIZE : BIMATCH_MAXIMIZE,
                             .size = trial % 4 == 3 ? text : SIZES[trial % 4],
                             .threshold = trial % 4 == 2 ? text : NULL,
                             .method = "kuhn-munkres"};
    bimatch_status status = pairs > smaller ? BIMATCH_INFEASIBLE : BIMATCH_OK;
    bimatch_graph *graphs[3] = {0};
    bimatch_graph_from_matrix(made.nodes[0], made.nodes[1], BIMATCH_FLOAT64, made.weights,
                              made.nodes[1] * 8, 8, &graphs[0], NULL);
    bimatch_graph_from_points(made.nodes[0], made.nodes[1], made.dimensions, made.points[0],
                              made.points[1], METRICS[made.metric], &graphs[1], NULL);
    bimatch_graph_from_callback(made.nodes[0], made.nodes[1], copy_block, &made, &graphs[2], NULL);
    bimatch_result *expected = solve_and_verify(graphs[0], &request, status, NULL);
    request.method = NULL;
    for (int kind = 1; kind < 3; kind++)
        expect_optimum(graphs[kind], request, status, expected, threshold);
    bimatch_result_free(expected);
    for (int kind = 0; kind < 3; kind++)
        bimatch_graph_free(graphs[kind]);
    free_instance(&made);
}

static void small_sets_agree_with_the_matrix(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 600; trial++)
        compare(trial, 40);
}

/* Large enough for a coarse start and a tree of two levels. */
static void larger_sets_agree_with_the_matrix(void **state) {
    (void)state;
    for (uint64_t trial = 1000; trial < 1040; trial++)
        compare(trial, 500);
}

static bool fail_in_time(const int64_t *rows, int64_t row_count, const int64_t *columns,
                         int64_t column_count, double *weights, void *calls_left) {
    for (int64_t at = 0; at < row_count * column_count; at++)
        weights[at] = (double)(rows[at / column_count] * columns[at % column_count]);
    assert_true(*(int *)calls_left >= 0); /* it is not called again once it has failed */
    return (*(int *)calls_left)-- > 0;
}

static void a_failing_callback_ends_the_solve(void **state) {
    (void)state;
    bimatch_status status = BIMATCH_CALLBACK_FAILED;
    for (int calls = 0; status == BIMATCH_CALLBACK_FAILED; calls += 1 + calls / 4) {
        int calls_left = calls;
        bimatch_graph *graph = NULL;
        bimatch_result *result = NULL;
        bimatch_graph_from_callback(150, 150, fail_in_time, &calls_left, &graph, NULL);
        status = bimatch_solve(graph, BIMATCH_MINIMIZE, NULL, &result, NULL);
        assert_int_equal(status, calls_left < 0 ? BIMATCH_CALLBACK_FAILED : BIMATCH_OK);
        bimatch_result_free(result);
        bimatch_graph_free(graph);
    }
}

static void bad_weights_and_points_are_named(void **state) {
    (void)state;
    instance made = {.nodes = {3, 2}, .weights = (double[]){1, 2, 3, 4, NAN, 6}};
    bimatch_graph *graph = NULL;
    bimatch_result *result = NULL;
    bimatch_error error;
    bimatch_graph_from_callback(3, 2, copy_block, &made, &graph, NULL);
    assert_int_equal(bimatch_solve(graph, BIMATCH_MINIMIZE, NULL, &result, &error),
                     BIMATCH_BAD_WEIGHT);
    assert_string_equal(error.message, "row 2, column 0: the weight is NaN");
    bimatch_graph_free(graph);
    assert_int_equal(
        bimatch_graph_from_points(1, 3, 2, made.weights, made.weights, "dot", &graph, &error),
        BIMATCH_BAD_INPUT);
    assert_non_null(strstr(error.message, "column 2: a coordinate is NaN"));
    assert_int_equal(
        bimatch_graph_from_points(1, 1, 1, (double[]){0}, made.weights, "cosine", &graph, &error),
        BIMATCH_BAD_INPUT);
    assert_non_null(strstr(error.message, "row 0: a point at the origin"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_sets_agree_with_the_matrix),
        cmocka_unit_test(larger_sets_agree_with_the_matrix),
        cmocka_unit_test(a_failing_callback_ends_the_solve),
        cmocka_unit_test(bad_weights_and_points_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

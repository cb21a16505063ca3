/* Points and callbacks against Kuhn-Munkres on the matrix that they stand for. */
#include "support/scratch_file.h"
#include "support/testing.h"

#include "core/number.h"
#include "support/point_sets.h"
#include "support/solving.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Forty trials in a row have every size, sense and metric. */
static point_sets random_sets(uint64_t trial, uint64_t *seed, int64_t most_nodes) {
    static const int64_t DIMENSIONS[] = {1, 2, 2, 3, 6, 7, 20};
    point_sets made = {.dimensions = DIMENSIONS[random_below(seed, BM_LENGTH(DIMENSIONS))],
                       .metric = (int)(trial % METRIC_COUNT)};
    made.nodes[0] = random_below(seed, most_nodes);
    made.nodes[1] = random_below(seed, 2) ? made.nodes[0] : random_below(seed, most_nodes);
    point_sets_fill(&made, random_below(seed, 3) == 0 ? 4 : 0x1p40, 1, seed);
    return made;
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
    point_sets made = random_sets(trial, &seed, most_nodes);
    int64_t smaller = BM_MIN(made.nodes[0], made.nodes[1]);
    int64_t pairs = trial % 4 == 3 ? random_below(&seed, smaller + 2) : 0;
    double threshold = trial % 4 == 2 && smaller > 0 ? made.weights[0] * random_unit(&seed) : 0;
    char text[BIMATCH_TEXT_SIZE];
    bimatch_number_text(trial % 4 == 3 ? bm_integer(pairs) : bm_real(threshold), text);
    solve_request request = {.sense = trial / 20 % 2 ? BIMATCH_MINIMIZE : BIMATCH_MAXIMIZE,
                             .size = trial % 4 == 3 ? text : SIZES[trial % 4],
                             .threshold = trial % 4 == 2 ? text : NULL,
                             .method = "kuhn-munkres"};
    bimatch_status status = pairs > smaller ? BIMATCH_INFEASIBLE : BIMATCH_OK;
    bimatch_graph *matrix = point_sets_graph(&made, AS_MATRIX);
    bimatch_result *expected = solve_and_verify(matrix, &request, status, NULL);
    request.method = NULL;
    for (graph_form form = AS_POINTS; form < GRAPH_FORMS; form++) {
        bimatch_graph *graph = point_sets_graph(&made, form);
        expect_optimum(graph, request, status, expected, threshold);
        bimatch_graph_free(graph);
    }
    bimatch_result_free(expected);
    bimatch_graph_free(matrix);
    point_sets_free(&made);
}

static void small_sets_agree_with_the_matrix(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < SHARE_OF(600); trial++)
        compare(trial, 40);
}

/* Large enough for a coarse start and a tree of two levels. */
static void larger_sets_agree_with_the_matrix(void **state) {
    (void)state;
    for (uint64_t trial = 1000; trial < 1000 + SHARE_OF(40); trial++)
        compare(trial, 500);
}

static bool fail_in_time(const int64_t *rows, int64_t row_count, const int64_t *columns,
                         int64_t column_count, double *weights, void *calls_left) {
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++)
            *weights++ = (double)(rows[row] * columns[column]);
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
    point_sets made = {.nodes = {3, 2}, .weights = (double[]){1, 2, 3, 4, NAN, 6}};
    bimatch_graph *graph = point_sets_graph(&made, AS_CALLBACK);
    bimatch_result *result = NULL;
    bimatch_error error;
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

/* The tolerance is then 0, or as small as the rounding of a cosine. */
static void a_set_matches_itself(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 24; trial++) {
        uint64_t seed = trial;
        point_sets made = {
            .nodes = {100, 100}, .dimensions = trial < 12 ? 2 : 9, .metric = (int)(trial % 4)};
        point_sets_fill(&made, (const double[]){1, 4, 0x1p40}[trial % 3], 1, &seed);
        memcpy(made.points[1], made.points[0], (size_t)(100 * made.dimensions) * sizeof(double));
        bimatch_graph *graph = point_sets_graph(&made, AS_POINTS);
        bimatch_result *result =
            solve_and_verify(graph, &(solve_request){.sense = BIMATCH_MINIMIZE}, BIMATCH_OK, NULL);
        assert_true(fabs(bimatch_result_weight(result).real) < 1e-12);
        bimatch_result_free(result);
        bimatch_graph_free(graph);
        point_sets_free(&made);
    }
}

static void missing_edges_are_as_in_a_matrix(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 200; trial++) {
        uint64_t seed = trial;
        point_sets made = random_sets(trial, &seed, 30);
        for (int64_t at = 0; at < made.nodes[0] * made.nodes[1]; at++)
            made.weights[at] = random_below(&seed, 8) ? INFINITY : made.weights[at];
        solve_request request = {.sense = BIMATCH_MINIMIZE, .size = trial % 2 ? "full" : "max"};
        bimatch_options *options = options_for(&request);
        bimatch_graph *matrix = point_sets_graph(&made, AS_MATRIX);
        bimatch_graph *graph = point_sets_graph(&made, AS_CALLBACK);
        bimatch_result *expected = NULL;
        bimatch_status status = bimatch_solve(matrix, request.sense, options, &expected, NULL);
        expect_optimum(graph, request, status, expected, 0);
        bimatch_result_free(expected);
        bimatch_graph_free(graph);
        bimatch_graph_free(matrix);
        bimatch_options_free(options);
        point_sets_free(&made);
    }
}

static bool compare_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    point_sets *sets = data;
    assert_true(fabs(weight.real - sets->weights[row * sets->nodes[1] + column]) < 1e-12);
    return true;
}

static bool count_pairs(bimatch_number weight, int64_t pairs, void *total) {
    (void)weight;
    *(int64_t *)total += pairs;
    return true;
}

static void ask_everything(point_sets *sets, const bimatch_result *result) {
    int64_t pairs = 0;
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        assert_int_equal(
            bimatch_result_each_pair(result, side, 0, INT64_MAX, compare_pair, sets, NULL, NULL),
            BIMATCH_OK);
    assert_int_equal(bimatch_result_each_weight(result, count_pairs, &pairs, NULL, NULL),
                     BIMATCH_OK);
    assert_int_equal(pairs, bimatch_result_pairs(result));
    int64_t column = bimatch_result_nodes(result, BIMATCH_COLUMNS)[3];
    assert_int_equal(bimatch_result_partner(result, BIMATCH_COLUMNS, column),
                     bimatch_result_nodes(result, BIMATCH_ROWS)[3]);
    static const char *const FORMATS[] = {"csv", "json", "html"};
    for (size_t at = 0; at < BM_LENGTH(FORMATS); at++)
        assert_int_equal(bimatch_result_write(result, FORMATS[at], path, NULL, NULL), BIMATCH_OK);
    assert_int_equal(bimatch_result_write_unmatched(result, "csv", path, NULL, NULL), BIMATCH_OK);
    static const char *const PICTURES[] = {"edges", "weights", "matching", "graph"};
    for (size_t at = 0; at < BM_LENGTH(PICTURES); at++)
        assert_int_equal(
            bimatch_draw(bimatch_result_graph(result), result, PICTURES[at], path, NULL, NULL),
            BIMATCH_OK);
}

static void solved_and_loaded_results_answer_every_call(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 10; trial++) {
        uint64_t seed = trial;
        point_sets made = {.nodes = {7, 5}, .dimensions = 2, .metric = (int)(trial % METRIC_COUNT)};
        point_sets_fill(&made, 100, 1, &seed);
        bimatch_graph *graph = point_sets_graph(&made, trial % 2 ? AS_POINTS : AS_CALLBACK);
        bimatch_graph *view = NULL;
        assert_int_equal(bimatch_graph_view(graph, &view, NULL), BIMATCH_OK);
        bimatch_result *solved =
            solve_and_verify(view, &(solve_request){.sense = BIMATCH_MAXIMIZE}, BIMATCH_OK, NULL);
        bimatch_result *loaded = NULL;
        ask_everything(&made, solved);
        assert_int_equal(bimatch_result_write(solved, "certificate", path, NULL, NULL), BIMATCH_OK);
        assert_int_equal(bimatch_result_read(graph, path, NULL, &loaded, NULL), BIMATCH_OK);
        assert_same_pairs(solved, loaded);
        ask_everything(&made, loaded);
        assert_int_equal(bimatch_verify(loaded, NULL, NULL), BIMATCH_OK);
        assert_true(bimatch_result_gap(loaded) == bimatch_result_gap(solved));
        ask_everything(&made, loaded);
        bimatch_result_free(loaded);
        bimatch_result_free(solved);
        bimatch_graph_free(view);
        bimatch_graph_free(graph);
        point_sets_free(&made);
    }
}

static void a_certificate_knows_its_metric(void **state) {
    (void)state;
    uint64_t seed = 1;
    point_sets made = {.nodes = {6, 6}, .dimensions = 1}; /* where the two metrics agree */
    point_sets_fill(&made, 100, 1, &seed);
    bimatch_graph *euclidean = point_sets_graph(&made, AS_POINTS);
    made.metric = 2;
    bimatch_graph *manhattan = point_sets_graph(&made, AS_POINTS);
    bimatch_result *solved =
        solve_and_verify(euclidean, &(solve_request){.sense = BIMATCH_MINIMIZE}, BIMATCH_OK, NULL);
    bimatch_result *loaded = NULL;
    bimatch_error error;
    assert_int_equal(bimatch_result_write(solved, "certificate", path, NULL, NULL), BIMATCH_OK);
    assert_int_equal(bimatch_result_read(manhattan, path, NULL, &loaded, &error), BIMATCH_REJECTED);
    assert_non_null(strstr(error.message, "it is for the metric euclidean, not manhattan"));
    bimatch_result_free(solved);
    bimatch_graph_free(euclidean);
    bimatch_graph_free(manhattan);
    point_sets_free(&made);
}

static void what_cannot_work_is_refused(void **state) {
    (void)state;
    static const char *const ENGINES[] = {"sparse", "symbolic", "classes"};
    uint64_t seed = 1;
    point_sets made = {.nodes = {1100, 1000}, .dimensions = 1};
    point_sets_fill(&made, 100, 1, &seed);
    for (graph_form form = AS_POINTS; form < GRAPH_FORMS; form++) {
        bimatch_graph *graph = point_sets_graph(&made, form);
        bimatch_result *result = NULL;
        for (size_t at = 0; at < BM_LENGTH(ENGINES); at++) {
            bimatch_options *options = options_for(&(solve_request){.engine = ENGINES[at]});
            assert_int_equal(bimatch_solve(graph, BIMATCH_MINIMIZE, options, &result, NULL),
                             BIMATCH_UNSUPPORTED);
            bimatch_options_free(options);
        }
        assert_int_equal(bimatch_graph_set_capacities(graph, BIMATCH_ROWS, &(int64_t){2}, 1, NULL),
                         BIMATCH_UNSUPPORTED);
        assert_int_equal(bimatch_graph_set_missing(graph, &(uint8_t){0}, 0, 0, NULL),
                         BIMATCH_BAD_INPUT);
        assert_int_equal(bimatch_draw(graph, NULL, "weights", path, NULL, NULL), BIMATCH_BAD_INPUT);
        bimatch_graph_free(graph);
    }
    point_sets_free(&made);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_sets_agree_with_the_matrix),
        cmocka_unit_test(larger_sets_agree_with_the_matrix),
        cmocka_unit_test(a_failing_callback_ends_the_solve),
        cmocka_unit_test(bad_weights_and_points_are_named),
        cmocka_unit_test(a_set_matches_itself),
        cmocka_unit_test(missing_edges_are_as_in_a_matrix),
        cmocka_unit_test(solved_and_loaded_results_answer_every_call),
        cmocka_unit_test(a_certificate_knows_its_metric),
        cmocka_unit_test(what_cannot_work_is_refused),
    };
    return cmocka_run_group_tests(tests, make_file, remove_file);
}

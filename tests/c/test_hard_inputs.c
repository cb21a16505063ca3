/* Inputs that have broken other solvers. Each test runs once for every engine. */
#include "core/number.h"
#include "support/samples.h"
#include "support/shapes.h"
#include "support/solving.h"
#include "support/testing.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define NO NAN /* a missing edge */

static const engine_entry *engine;

static const solve_request MINIMIZE = {.sense = BIMATCH_MINIMIZE};
static const solve_request MAXIMIZE = {.sense = BIMATCH_MAXIMIZE};

static solve_request sized(solve_request request, const char *size, const char *threshold) {
    request.size = size;
    request.threshold = threshold;
    return request;
}

static bimatch_result *optimum(const bimatch_graph *graph, solve_request request) {
    request.engine = engine->name;
    request.method = engine->method;
    return solve_and_verify(graph, &request, BIMATCH_OK, NULL);
}

/* The weight and the proved gap must both be good to nine digits. */
static void expect_in_layout(const sample *table, int layout, solve_request request, int pairs,
                             double weight) {
    sample_graph made = sample_graph_new(table, (sample_layout)layout, request.sense);
    bimatch_result *result = optimum(made.graph, request);
    double found = bimatch_result_weight(result).real;
    assert_int_equal(bimatch_result_pairs(result), pairs);
    if (!(fabs(found - weight) <= 1e-9 * fabs(weight)))
        fail_msg("the weight is %.17g, not %.17g", found, weight);
    assert_true(bimatch_result_gap(result) <= 1e-9 * fabs(weight));
    bimatch_result_free(result);
    sample_graph_free(&made);
}

static void expect_typed(bimatch_type type, int rows, int columns, const double *weights,
                         solve_request request, int pairs, double weight) {
    sample table = sample_of(rows, columns, type, weights);
    for (int layout = 0; layout < LAYOUT_COUNT; layout++)
        expect_in_layout(&table, layout, request, pairs, weight);
    sample_free(&table);
}

static void expect(int rows, int columns, const double *weights, solve_request request, int pairs,
                   double weight) {
    for (bimatch_type type = BIMATCH_FLOAT64; type <= BIMATCH_INT32; type++)
        expect_typed(type, rows, columns, weights, request, pairs, weight);
}

static void expect_shortage(const double weights[9], const char *message) {
    sample table = sample_of(3, 3, BIMATCH_FLOAT64, weights);
    solve_request request = {.sense = BIMATCH_MINIMIZE, .size = "full", .engine = engine->name};
    for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
        sample_graph made = sample_graph_new(&table, (sample_layout)layout, request.sense);
        bimatch_error error;
        bimatch_result_free(solve_and_verify(made.graph, &request, BIMATCH_INFEASIBLE, &error));
        assert_string_equal(error.message, message);
        sample_graph_free(&made);
    }
    sample_free(&table);
}

static void a_node_with_no_edge(void **state) {
    (void)state;
    const double weights[] = {NO, 7, NO, NO, NO, NO, 2, NO, NO};
    expect(3, 3, weights, MINIMIZE, 2, 9);
    expect_shortage(weights, "no full matching exists: row 1 has no edge");
}

static void too_few_partners(void **state) {
    (void)state;
    const double weights[] = {1, NO, NO, 2, NO, NO, 5, 3, 4};
    expect(3, 3, weights, MINIMIZE, 2, 4);
    expect_shortage(weights,
                    "no full matching exists: rows 0 and 1 can be paired only with column 0");
}

static void size_against_weight(void **state) {
    (void)state;
    const double weights[] = {10, 1, 1, NO};
    expect(2, 2, weights, MAXIMIZE, 2, 2);
    expect(2, 2, weights, sized(MAXIMIZE, "any", NULL), 1, 10);
}

static void zero_and_negative_edges(void **state) {
    (void)state;
    expect(2, 2, (double[]){0, NO, NO, -3}, MAXIMIZE, 2, -3);
    expect(2, 3, (double[]){-5, -9, NO, NO, -8, -1}, MINIMIZE, 2, -13);
    expect(3, 2, (double[]){-5, NO, -9, -8, NO, -1}, MINIMIZE, 2, -13);
}

static void a_threshold(void **state) {
    (void)state;
    expect(2, 2, (double[]){2, 6, 6, 90}, sized(MINIMIZE, "any", "7"), 1, 2);
}

static void empty_sides(void **state) {
    (void)state;
    const char *sizes[] = {"max", "full", "any", "0"};
    for (size_t at = 0; at < BM_LENGTH(sizes); at++) {
        expect(0, 0, NULL, sized(MINIMIZE, sizes[at], NULL), 0, 0);
        expect(0, 5, NULL, sized(MINIMIZE, sizes[at], NULL), 0, 0);
        expect(5, 0, NULL, sized(MAXIMIZE, sizes[at], NULL), 0, 0);
    }
}

static sample uniform_sample(int size, uint64_t seed) {
    sample table = sample_new(size, size, BIMATCH_FLOAT64);
    for (int cell = 0; cell < size * size; cell++)
        sample_set(&table, cell / size, cell % size, random_unit(&seed));
    return table;
}

static double least_weight(const sample *table) {
    sample_graph made = sample_graph_new(table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    bimatch_result *result = solve_and_verify(made.graph, &MINIMIZE, BIMATCH_OK, NULL);
    double weight = bimatch_result_weight(result).real;
    bimatch_result_free(result);
    sample_graph_free(&made);
    return weight;
}

static void tiny_weights(void **state) {
    (void)state;
    sample table = uniform_sample(40, 1);
    double unscaled = least_weight(&table);
    for (int cell = 0; cell < 40 * 40; cell++)
        table.reals[cell] *= 1e-300;
    expect_in_layout(&table, LAYOUT_BY_ROWS, MINIMIZE, 40, unscaled * 1e-300);
    sample_free(&table);
}

static void subnormal_weights(void **state) {
    (void)state;
    for (int count = 2; count < 12; count++) {
        sample table = uniform_sample(count, 1);
        for (int cell = 0; cell < count * count; cell++)
            table.reals[cell] = floor(table.reals[cell] * 1e5);
        double unscaled = least_weight(&table);
        for (int cell = 0; cell < count * count; cell++)
            table.reals[cell] *= DBL_TRUE_MIN;
        expect_in_layout(&table, LAYOUT_BY_ROWS, MINIMIZE, count, unscaled * DBL_TRUE_MIN);
        sample_free(&table);
    }
}

static const double STAND_INS[] = {1e18, 1e308, DBL_MAX};

static void stand_ins_that_the_optimum_avoids(void **state) {
    (void)state;
    for (size_t at = 0; at < BM_LENGTH(STAND_INS); at++) {
        double big = STAND_INS[at];
        const double weights[] = {0.2, 0.1, big, 0.1, 0.3, big, big, big, 0.5};
        expect_typed(BIMATCH_FLOAT64, 3, 3, weights, MINIMIZE, 3, 0.7);
        expect_typed(BIMATCH_FLOAT64, 3, 3, weights, sized(MINIMIZE, "2", NULL), 2, 0.2);
        expect_typed(BIMATCH_FLOAT64, 3, 3, weights, sized(MINIMIZE, "any", "1"), 3, 0.7);
        /* Row 0 holds a stand-in until row 3 turns out to need the same column. */
        const double crowded[] = {big, NO,  NO,  NO, 0.1, 0.7, 0.3, NO,
                                  0.1, 0.2, 0.1, NO, 0.4, NO,  NO,  NO};
        expect_typed(BIMATCH_FLOAT64, 4, 4, crowded, MINIMIZE, 3, 0.9);
    }
}

static void stand_ins_in_a_large_matrix(void **state) {
    (void)state;
    enum {
        SIZE = SHARE_OF(2000)
    };
    uint64_t seed = 2;
    sample table = uniform_sample(SIZE, 3);
    for (int cell = 0; cell < SIZE * SIZE; cell++)
        table.present[cell] = cell % (SIZE + 1) == 0 || random_below(&seed, 200) == 0;
    double without = least_weight(&table);
    for (size_t at = 0; at < BM_LENGTH(STAND_INS); at++) {
        for (int cell = 0; cell < SIZE * SIZE; cell++)
            if (!table.present[cell] || table.reals[cell] > 1)
                sample_set(&table, cell / SIZE, cell % SIZE, STAND_INS[at]);
        expect_in_layout(&table, LAYOUT_BY_ROWS, MINIMIZE, SIZE, without);
    }
    sample_free(&table);
}

static void stand_ins_that_the_optimum_needs(void **state) {
    (void)state;
    for (size_t at = 0; at < BM_LENGTH(STAND_INS); at++) {
        double big = STAND_INS[at];
        expect_typed(BIMATCH_FLOAT64, 2, 2, (double[]){big, big, 1, 2}, MINIMIZE, 2, big);
        expect_typed(BIMATCH_FLOAT64, 2, 2, (double[]){1, big, 2, big}, MINIMIZE, 2, big);
        expect_typed(BIMATCH_FLOAT64, 3, 3, (double[]){1, big, big, 2, big, big, big, 3, 4},
                     MINIMIZE, 3, big);
    }
}

static void integers_past_doubles(void **state) {
    (void)state;
    const int64_t big = (int64_t)1 << 62;
    const int64_t matrices[2][4] = {{big + 1, big, big, big + 1}, {big, big + 1, big + 1, big}};
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        bimatch_graph *graph = NULL;
        bimatch_graph_from_matrix(2, 2, BIMATCH_INT64, matrices[mirrored], 16, 8, &graph, NULL);
        bimatch_result *result = optimum(graph, MAXIMIZE);
        char text[BIMATCH_TEXT_SIZE];
        assert_string_equal(bimatch_number_text(bimatch_result_weight(result), text),
                            "9223372036854775810");
        bimatch_result_free(result);
        bimatch_graph_free(graph);
    }
}

/* Returns the status of a solve that must not give a result. */
static bimatch_status refusal(const bimatch_graph *graph, bimatch_sense sense,
                              bimatch_options *options, bimatch_error *error) {
    bimatch_result *result = NULL;
    bimatch_status status = bimatch_solve(graph, sense, options, &result, error);
    assert_null(result);
    bimatch_options_free(options);
    return status;
}

static bimatch_options *engine_options(const char *size) {
    return options_for(
        &(solve_request){.engine = engine->name, .method = engine->method, .size = size});
}

static void expect_bad_weight(bimatch_type type, double weight, bimatch_sense sense) {
    sample table = uniform_sample(20, 4);
    table.type = type;
    sample_set(&table, 11, 17, weight);
    for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
        sample_graph made = sample_graph_new(&table, (sample_layout)layout, sense);
        bimatch_error error;
        assert_int_equal(refusal(made.graph, sense, engine_options(NULL), &error),
                         BIMATCH_BAD_WEIGHT);
        assert_non_null(strstr(error.message, "row 11, column 17"));
        sample_graph_free(&made);
    }
    sample_free(&table);
}

static void nan_and_the_infinity_that_attracts(void **state) {
    (void)state;
    for (bimatch_type type = BIMATCH_FLOAT64; type <= BIMATCH_FLOAT32; type++) {
        expect_bad_weight(type, NAN, BIMATCH_MINIMIZE);
        expect_bad_weight(type, -NAN, BIMATCH_MAXIMIZE);
        expect_bad_weight(type, -INFINITY, BIMATCH_MINIMIZE);
        expect_bad_weight(type, INFINITY, BIMATCH_MAXIMIZE);
    }
}

static void all_ties_give_the_identity(void **state) {
    (void)state;
    for (int size = 1; size < 80; size += 13) {
        sample table = sample_new(size, size, (bimatch_type)(size % 4));
        for (int cell = 0; cell < size * size; cell++)
            sample_set(&table, cell / size, cell % size, 3);
        for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
            solve_request request = layout % 2 ? MINIMIZE : MAXIMIZE;
            sample_graph made = sample_graph_new(&table, (sample_layout)layout, request.sense);
            bimatch_result *result = optimum(made.graph, request);
            assert_int_equal(bimatch_result_pairs(result), size);
            for (int pair = 0; pair < size; pair++)
                assert_int_equal(bimatch_result_nodes(result, BIMATCH_COLUMNS)[pair], pair);
            bimatch_result_free(result);
            sample_graph_free(&made);
        }
        sample_free(&table);
    }
}

static void any_thread_count_gives_the_same_pairs(void **state) {
    (void)state;
    sample table = uniform_sample(150, 5);
    for (int cell = 0; cell < 150 * 150; cell++)
        table.reals[cell] = floor(table.reals[cell] * 60);
    sample_graph made = sample_graph_new(&table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    bimatch_result *first = optimum(made.graph, MINIMIZE);
    bimatch_options *options = engine_options(NULL);
    for (int threads = 1; threads <= 4; threads++) {
        bimatch_result *again = NULL;
        assert_int_equal(bimatch_options_set_real(options, "threads", threads, NULL), BIMATCH_OK);
        assert_int_equal(bimatch_solve(made.graph, BIMATCH_MINIMIZE, options, &again, NULL),
                         BIMATCH_OK);
        assert_same_pairs(first, again);
        bimatch_result_free(again);
    }
    bimatch_options_free(options);
    bimatch_result_free(first);
    sample_graph_free(&made);
    sample_free(&table);
}

/* Returns the lines that the engine scanned, or -1 if it does not work by lines. */
/* An explicit engine's step is the scan of a line; the symbolic engine's is a layer of one scale.
 */
static int64_t steps_of(const bimatch_result *result) {
    int64_t scales = counter_of(result, "scales");
    return scales < 0 ? counter_of(result, "scans")
                      : counter_of(result, "layers") / (scales + !scales);
}

static int64_t scans_for(const bimatch_graph *graph, solve_request request, int64_t pairs,
                         int64_t weight) {
    bimatch_result *result = optimum(graph, request);
    int64_t scans = steps_of(result);
    assert_int_equal(bimatch_result_pairs(result), pairs);
    assert_int_equal(bm_integer_of(bimatch_result_weight(result)), weight);
    bimatch_result_free(result);
    return scans;
}

static void a_threshold_adds_no_work(void **state) {
    (void)state;
    sample table = uniform_sample(200, 6);
    sample_graph made = sample_graph_new(&table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    bimatch_result *without = optimum(made.graph, MINIMIZE);
    const char *thresholds[] = {"0.002", "0.02", "100"};
    for (size_t at = 0; at < BM_LENGTH(thresholds); at++) {
        bimatch_result *with = optimum(made.graph, sized(MINIMIZE, "any", thresholds[at]));
        if (strcmp(engine->name, "sparse") == 0 && counter_of(without, "bids") > 0)
            /* Bids do this method's work, and those for a way out are extra. */
            assert_in_range(counter_of(with, "bids") + counter_of(with, "scans"), 1,
                            2 * counter_of(without, "bids"));
        else
            assert_true(counter_of(with, "scans") <= counter_of(without, "scans"));
        bimatch_result_free(with);
    }
    bimatch_result_free(without);
    sample_graph_free(&made);
    sample_free(&table);
}

/* The weights make the rows prefer the wrong column, the right one, or neither. The fourth also
 * leaves no row with a single edge, and makes the last row undo every choice before it. */
static chain_shape chain_variant(int32_t rows, int variant) {
    static const int32_t ACROSS[] = {1, 3, 2, 1};
    int weights = variant % 4;
    int orientation = variant / 4;
    return (chain_shape){.rows = rows,
                         .columns = rows + (weights == 3),
                         .straight = 2,
                         .across = ACROSS[weights],
                         .last_across = 4 * rows,
                         .rows_reversed = orientation & 1,
                         .columns_reversed = orientation & 2,
                         .transposed = orientation & 4};
}

static void expect_short_work_on_chain(int32_t rows, int variant, solve_request request) {
    chain_shape shape = chain_variant(rows, variant);
    bimatch_graph *graph = chain_graph(&shape);
    int64_t scans = scans_for(graph, request, rows, 2 * (int64_t)rows);
    assert_true(engine->walks_lines || scans <= 8 * (int64_t)rows);
    bimatch_graph_free(graph);
}

static void long_chains(void **state) {
    (void)state;
    for (int variant = 0; variant < 32; variant++)
        expect_short_work_on_chain(engine->chain_rows / 100 + 200, variant, MINIMIZE);
    for (int variant = 0; variant < 32; variant += 9)
        expect_short_work_on_chain(engine->chain_rows, variant, sized(MINIMIZE, "full", NULL));
}

static void layers_with_a_dead_end(void **state) {
    (void)state;
    enum {
        LAYERS = 50,
        WIDTH = 30,
        PAIRS = LAYERS * WIDTH
    };
    bimatch_graph *graph = dead_end_graph(LAYERS, WIDTH);
    assert_true(scans_for(graph, MAXIMIZE, PAIRS, PAIRS) <= 8 * PAIRS);
    solve_request full = {.sense = BIMATCH_MAXIMIZE, .size = "full", .engine = engine->name};
    bimatch_result *result = solve_and_verify(graph, &full, BIMATCH_INFEASIBLE, NULL);
    assert_true(steps_of(result) <= 8 * PAIRS);
    bimatch_result_free(result);
    bimatch_graph_free(graph);
}

static bool stop_at_once(const bimatch_progress *progress, void *calls) {
    (void)progress;
    ++*(int *)calls;
    return false;
}

/* Products of the indices take every engine far longer than the wait for the first report. */
static void interruption_and_the_time_limit(void **state) {
    (void)state;
    enum {
        SIZE = 1500
    };
    sample table = sample_new(SIZE, SIZE, BIMATCH_FLOAT64);
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++)
            sample_set(&table, row, column, -sqrt((row + 1.0) * (column + 1.0)));
    sample_graph made = sample_graph_new(&table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    const char *sizes[] = {"max", "full", "any", "1400"};
    for (size_t at = 0; at < BM_LENGTH(sizes); at++) {
        int calls = 0;
        bimatch_options *options = engine_options(sizes[at]);
        bimatch_options_set_progress(options, stop_at_once, &calls);
        assert_int_equal(refusal(made.graph, BIMATCH_MINIMIZE, options, NULL), BIMATCH_INTERRUPTED);
        assert_int_equal(calls, 1);
        options = engine_options(sizes[at]);
        bimatch_options_set_real(options, "time-limit", 0.01, NULL);
        assert_int_equal(refusal(made.graph, BIMATCH_MINIMIZE, options, NULL), BIMATCH_TIME_LIMIT);
    }
    sample_graph_free(&made);
    sample_free(&table);
}

/* Raises the limit in small steps, so that one allocation after another is the one refused. */
static void expect_clean_stops_until_it_fits(const bimatch_graph *graph, const char *size) {
    bimatch_options *options = engine_options(size);
    bimatch_status status = BIMATCH_MEMORY_LIMIT;
    bimatch_result *result = NULL;
    for (size_t limit = 1; status == BIMATCH_MEMORY_LIMIT; limit += 32 + limit / 256) {
        assert_null(result);
        assert_true(limit < 1 << 28);
        bimatch_options_set_real(options, "memory-limit", (double)limit, NULL);
        status = bimatch_solve(graph, BIMATCH_MAXIMIZE, options, &result, NULL);
    }
    assert_int_equal(bimatch_verify(result, NULL, NULL), BIMATCH_OK);
    bimatch_result_free(result);
    bimatch_options_free(options);
}

static void every_memory_limit(void **state) {
    (void)state;
    bimatch_graph *graph = dead_end_graph(3, 4);
    const char *sizes[] = {"max", "full", "any", "7", "13"};
    for (size_t at = 0; at < BM_LENGTH(sizes); at++)
        expect_clean_stops_until_it_fits(graph, sizes[at]);
    bimatch_graph_free(graph);
}

/* Optional arguments pick one engine, and tests by a pattern. */
int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_node_with_no_edge),
        cmocka_unit_test(too_few_partners),
        cmocka_unit_test(size_against_weight),
        cmocka_unit_test(zero_and_negative_edges),
        cmocka_unit_test(a_threshold),
        cmocka_unit_test(empty_sides),
        cmocka_unit_test(tiny_weights),
        cmocka_unit_test(subnormal_weights),
        cmocka_unit_test(stand_ins_that_the_optimum_avoids),
        cmocka_unit_test(stand_ins_in_a_large_matrix),
        cmocka_unit_test(stand_ins_that_the_optimum_needs),
        cmocka_unit_test(integers_past_doubles),
        cmocka_unit_test(nan_and_the_infinity_that_attracts),
        cmocka_unit_test(all_ties_give_the_identity),
        cmocka_unit_test(any_thread_count_gives_the_same_pairs),
        cmocka_unit_test(a_threshold_adds_no_work),
        cmocka_unit_test(long_chains),
        cmocka_unit_test(layers_with_a_dead_end),
        cmocka_unit_test(interruption_and_the_time_limit),
        cmocka_unit_test(every_memory_limit),
    };
    if (count > 2)
        cmocka_set_test_filter(arguments[2]);
    int failures = 0;
    for (engine = ENGINE_TABLE; engine->name; engine++) {
        if (count > 1 && strcmp(arguments[1], engine->name) != 0)
            continue;
        print_message("Engine %s\n", engine->name);
        failures += cmocka_run_group_tests_name(engine->name, tests, NULL, NULL);
    }
    return failures != 0;
}

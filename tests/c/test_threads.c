/* Calls from several threads at once, and calls that start threads. Every answer must be the one
 * that a single thread gives. `make test-threads` runs this under ThreadSanitizer. */
#include "core/number.h"
#include "support/samples.h"
#include "support/solving.h"
#include "support/testing.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    THREADS = 4,
    /* Enough cells for a pass to be spread over threads. */
    WIDE_ROWS = 128,
    WIDE_COLUMNS = 8300,
    MANY_POINTS = 1100,
    DIMENSIONS = 8
};

static const char RULE[] =
    "rows = 300; columns = 290; edge = abs(x - y) <= 2; weight = (3 * x + y % 4) % 5";

/* What the threads of a test share. */
typedef struct shared {
    const bimatch_graph *graph; /* NULL: each thread reads RULE */
    const bimatch_options *options;
    const bimatch_result *expected;
    pthread_barrier_t start;
} shared;

static bool same_pairs(const bimatch_result *first, const bimatch_result *second) {
    int64_t rows = bimatch_graph_nodes(bimatch_result_graph(first), BIMATCH_ROWS);
    for (int64_t row = 0; row < rows; row++)
        if (bimatch_result_partner(first, BIMATCH_ROWS, row) !=
            bimatch_result_partner(second, BIMATCH_ROWS, row))
            return false;
    return bimatch_result_pairs(first) == bimatch_result_pairs(second);
}

static bool count_pairs(bimatch_number weight, int64_t pairs, void *data) {
    (void)weight;
    *(int64_t *)data += pairs;
    return true;
}

static bool can_be_read(const bimatch_result *result, const bimatch_options *options) {
    static const char *const FORMATS[] = {"csv", "json", "certificate", "html"};
    for (size_t at = 0; at < BM_LENGTH(FORMATS); at++)
        if (bimatch_result_write(result, FORMATS[at], "/dev/null", options, NULL) != BIMATCH_OK)
            return false;
    int64_t pairs = 0;
    bimatch_result_each_weight(result, count_pairs, &pairs, options, NULL);
    return pairs == bimatch_result_pairs(result);
}

/* Returns what went wrong, for cmocka's assertions belong to the main thread. */
static void *solve_check_and_read(void *argument) {
    shared *work = argument;
    bimatch_graph *own = NULL;
    bimatch_result *result = NULL;
    char *complaint = NULL;
    pthread_barrier_wait(&work->start);
    if (!work->graph)
        bimatch_graph_from_rule(RULE, work->options, &own, NULL);
    if (!can_be_read(work->expected, work->options))
        complaint = "the shared result could not be read";
    else if (bimatch_solve(own ? own : work->graph, BIMATCH_MINIMIZE, work->options, &result,
                           NULL) != BIMATCH_OK)
        complaint = "the solve failed";
    else if (bimatch_verify(result, work->options, NULL) != BIMATCH_OK)
        complaint = "the check failed";
    else if (!same_pairs(work->expected, result))
        complaint = "the pairs differ";
    bimatch_result_free(result);
    bimatch_graph_free(own);
    return complaint;
}

static void race(shared *work) {
    pthread_t threads[THREADS];
    void *complaints[THREADS];
    assert_int_equal(pthread_barrier_init(&work->start, NULL, THREADS), 0);
    for (int at = 0; at < THREADS; at++)
        assert_int_equal(pthread_create(&threads[at], NULL, solve_check_and_read, work), 0);
    for (int at = 0; at < THREADS; at++)
        assert_int_equal(pthread_join(threads[at], &complaints[at]), 0);
    pthread_barrier_destroy(&work->start);
    for (int at = 0; at < THREADS; at++)
        if (complaints[at])
            fail_msg("%s: %s", bimatch_result_engine(work->expected), (char *)complaints[at]);
}

static void race_on(const bimatch_graph *graph, const char *engine, const char *method) {
    bimatch_options *options = options_for(&(solve_request){.engine = engine, .method = method});
    bimatch_result *expected = NULL;
    assert_int_equal(bimatch_solve(graph, BIMATCH_MINIMIZE, options, &expected, NULL), BIMATCH_OK);
    assert_int_equal(bimatch_verify(expected, options, NULL), BIMATCH_OK);
    race(&(shared){.graph = graph, .options = options, .expected = expected});
    bimatch_result_free(expected);
    bimatch_options_free(options);
}

static double cost_of(int64_t row, int64_t column) {
    uint64_t seed = (uint64_t)(row << 32 | column);
    return (double)(row % 64 * (column % 64) + random_below(&seed, 500));
}

static sample_graph table_graph(int rows, int columns, bimatch_type type, sample_layout layout) {
    sample table = sample_new(rows, columns, type);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            sample_set(&table, row, column, cost_of(row, column));
    sample_graph made = sample_graph_new(&table, layout, BIMATCH_MINIMIZE);
    sample_free(&table);
    return made;
}

/* Each column is within `distance` of its row along each axis. */
static bimatch_graph *points_graph(int64_t count, int64_t dimensions, double distance) {
    static double points[2 * MANY_POINTS * DIMENSIONS];
    uint64_t seed = 1;
    for (int64_t at = 0; at < count * dimensions; at++) {
        points[at] = random_unit(&seed);
        points[count * dimensions + at] = points[at] + distance * random_unit(&seed);
    }
    bimatch_graph *graph = NULL;
    bimatch_graph_from_points(count, count, dimensions, points, points + count * dimensions,
                              "sqeuclidean", &graph, NULL);
    return graph;
}

static bool compute(const int64_t *rows, int64_t row_count, const int64_t *columns,
                    int64_t column_count, double *weights, void *data) {
    (void)data;
    for (int64_t row = 0; row < row_count; row++)
        for (int64_t column = 0; column < column_count; column++)
            *weights++ = cost_of(rows[row], columns[column]);
    return true;
}

static void threads_share_a_listed_graph(void **state) {
    (void)state;
    for (sample_layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        sample_graph made =
            table_graph(22, 18, layout % 2 ? BIMATCH_INT32 : BIMATCH_FLOAT64, layout);
        for (const engine_entry *engine = ENGINE_TABLE; engine->name; engine++)
            race_on(made.graph, engine->name, engine->method);
        if (layout % 2)
            race_on(made.graph, "classes", NULL);
        bimatch_graph_set_capacities(made.graph, BIMATCH_COLUMNS, (int64_t[]){2}, 1, NULL);
        race_on(made.graph, NULL, NULL);
        sample_graph_free(&made);
    }
}

static void threads_share_a_rule(void **state) {
    (void)state;
    static const char *const ENGINES[] = {"auto", "symbolic", "classes", "sparse"};
    bimatch_graph *graph = NULL;
    bimatch_graph_from_rule(RULE, NULL, &graph, NULL);
    for (size_t at = 0; at < BM_LENGTH(ENGINES); at++)
        race_on(graph, ENGINES[at], NULL);
    bimatch_graph_free(graph);
}

static void threads_share_computed_weights(void **state) {
    (void)state;
    bimatch_graph *graphs[] = {points_graph(150, 2, 1), points_graph(60, DIMENSIONS, 1), NULL};
    bimatch_graph_from_callback(60, 70, compute, NULL, &graphs[2], NULL);
    for (size_t at = 0; at < BM_LENGTH(graphs); at++) {
        race_on(graphs[at], NULL, NULL);
        bimatch_graph_free(graphs[at]);
    }
}

static void threads_have_graphs_of_their_own(void **state) {
    (void)state;
    bimatch_graph *graph = NULL;
    bimatch_graph_from_rule(RULE, NULL, &graph, NULL);
    bimatch_result *expected =
        solve_and_verify(graph, &(solve_request){.sense = BIMATCH_MINIMIZE}, BIMATCH_OK, NULL);
    race(&(shared){.expected = expected});
    bimatch_result_free(expected);
    bimatch_graph_free(graph);
}

/* The problems are easy, as the sanitizer makes each pass over them slow. */
static void solves_start_threads(void **state) {
    (void)state;
    static float cells[WIDE_ROWS * WIDE_COLUMNS];
    const ptrdiff_t size = sizeof *cells;
    uint64_t seed = 1;
    for (size_t at = 0; at < BM_LENGTH(cells); at++)
        cells[at] = (float)random_unit(&seed);
    bimatch_graph *graphs[4] = {points_graph(MANY_POINTS, 6, 0.01),
                                points_graph(MANY_POINTS * 2 / 3, DIMENSIONS, 0.01)};
    bimatch_graph_from_matrix(WIDE_ROWS, WIDE_COLUMNS, BIMATCH_FLOAT32, cells, WIDE_COLUMNS * size,
                              size, &graphs[2], NULL);
    /* Each thread gathers these lines into a buffer of its own. */
    bimatch_graph_from_matrix(WIDE_ROWS, WIDE_COLUMNS, BIMATCH_FLOAT32, cells, size,
                              WIDE_ROWS * size, &graphs[3], NULL);
    for (size_t at = 0; at < BM_LENGTH(graphs); at++) {
        bimatch_result *results[2];
        for (int threads = 1; threads <= 2; threads++) {
            bimatch_options *options = options_for(&(solve_request){.method = "cost-scaling"});
            bimatch_options_set_real(options, "threads", threads, NULL);
            assert_int_equal(
                bimatch_solve(graphs[at], BIMATCH_MINIMIZE, options, &results[threads - 1], NULL),
                BIMATCH_OK);
            if (threads == 2)
                assert_int_equal(bimatch_verify(results[1], options, NULL), BIMATCH_OK);
            bimatch_options_free(options);
        }
        assert_same_pairs(results[0], results[1]);
        bimatch_result_free(results[0]);
        bimatch_result_free(results[1]);
        bimatch_graph_free(graphs[at]);
    }
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_a_listed_graph),
        cmocka_unit_test(threads_share_a_rule),
        cmocka_unit_test(threads_share_computed_weights),
        cmocka_unit_test(threads_have_graphs_of_their_own),
        cmocka_unit_test(solves_start_threads),
    };
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

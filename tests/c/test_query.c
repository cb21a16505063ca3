/* The queries of the public interface on every form of result, against the formula of the graph. */
#include "bimatch.h"
#include "support/testing.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    ROWS = 700,
    COLUMNS = 450,
    WEIGHTS = 9,
    THREADS = 4
};

static const char RULE[] = "rows = 700\ncolumns = 450\n"
                           "edge = x % 5 != 0 and y % 7 != 0 and (x < 300 or y < 90)\n"
                           "weight = (x % 3) * (y % 5)\n";

static bool is_edge(int64_t x, int64_t y) {
    return x % 5 != 0 && y % 7 != 0 && (x < 300 || y < 90);
}

static int64_t weight_of(int64_t x, int64_t y) {
    return (x % 3) * (y % 5);
}

static bimatch_graph *read_rule(void) {
    char path[] = "/tmp/bimatch-query-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, RULE, strlen(RULE)), strlen(RULE));
    close(file);
    bimatch_graph *graph = NULL;
    assert_int_equal(bimatch_graph_read(path, NULL, &graph, NULL), BIMATCH_OK);
    unlink(path);
    return graph;
}

static bimatch_graph *listed_twin(void) {
    static int64_t cells[ROWS][COLUMNS];
    static uint8_t missing[ROWS][COLUMNS];
    for (int64_t x = 0; x < ROWS; x++)
        for (int64_t y = 0; y < COLUMNS; y++) {
            cells[x][y] = weight_of(x, y);
            missing[x][y] = !is_edge(x, y);
        }
    bimatch_graph *graph = NULL;
    assert_int_equal(bimatch_graph_from_matrix(ROWS, COLUMNS, BIMATCH_INT64, cells, sizeof cells[0],
                                               sizeof cells[0][0], &graph, NULL),
                     BIMATCH_OK);
    assert_int_equal(bimatch_graph_set_missing(graph, missing[0], COLUMNS, 1, NULL), BIMATCH_OK);
    return graph;
}

/* Threads may not assert, so a survey counts its faults. */
typedef struct survey {
    const bimatch_result *result;
    bimatch_side side;
    int64_t last;
    int64_t pairs;
    int64_t at_weight[WEIGHTS];
    int64_t faults;
} survey;

static bool note_pair(int64_t row, int64_t column, bimatch_number weight, void *data) {
    survey *seen = data;
    int64_t own = seen->side == BIMATCH_ROWS ? row : column;
    seen->faults += !is_edge(row, column) || (int64_t)weight.low != weight_of(row, column) ||
                    bimatch_result_partner(seen->result, BIMATCH_ROWS, row) != column ||
                    bimatch_result_partner(seen->result, BIMATCH_COLUMNS, column) != row ||
                    own <= seen->last;
    while (++seen->last < own)
        seen->faults += bimatch_result_partner(seen->result, seen->side, seen->last) != -1;
    seen->pairs++;
    seen->at_weight[weight_of(row, column)]++;
    return true;
}

static bool note_weight(bimatch_number weight, int64_t pairs, void *data) {
    survey *seen = data;
    seen->faults += weight.low >= WEIGHTS || seen->at_weight[weight.low] != pairs;
    seen->pairs -= pairs;
    return true;
}

static void *run_survey(void *data) {
    survey *seen = data;
    for (int64_t first = -5; first < ROWS; first += 101)
        seen->faults += bimatch_result_each_pair(seen->result, seen->side, first, first + 101,
                                                 note_pair, seen, NULL, NULL) != BIMATCH_OK;
    seen->faults += seen->pairs != bimatch_result_pairs(seen->result);
    seen->faults +=
        bimatch_result_each_weight(seen->result, note_weight, seen, NULL, NULL) != BIMATCH_OK;
    seen->faults += seen->pairs != 0;
    return NULL;
}

static void check_from_many_threads(const bimatch_result *result) {
    pthread_t threads[THREADS];
    survey surveys[THREADS];
    for (int at = 0; at < THREADS; at++) {
        surveys[at] = (survey){.result = result, .side = (bimatch_side)(at % 2), .last = -1};
        assert_int_equal(pthread_create(&threads[at], NULL, run_survey, &surveys[at]), 0);
    }
    for (int at = 0; at < THREADS; at++)
        assert_int_equal(pthread_join(threads[at], NULL), 0);
    for (int at = 0; at < THREADS; at++)
        assert_int_equal(surveys[at].faults, 0);
}

/* The proof for minimising, read through the public functions alone. */
static void check_proof(const bimatch_result *result) {
    int64_t covered = 0;
    for (bimatch_side side = 0; side < 2; side++)
        for (int64_t node = -1; node <= ROWS; node++)
            covered += bimatch_result_covers(result, side, node);
    assert_int_equal(covered, bimatch_result_pairs(result));
    for (int64_t x = 0; x < ROWS; x++) {
        double bound =
            bimatch_result_price(result).real - bimatch_result_dual(result, BIMATCH_ROWS, x).real;
        int64_t partner = bimatch_result_partner(result, BIMATCH_ROWS, x);
        for (int64_t y = 0; y < COLUMNS; y++) {
            double slack = (double)weight_of(x, y) - bound +
                           bimatch_result_dual(result, BIMATCH_COLUMNS, y).real;
            bool is_covered = bimatch_result_covers(result, BIMATCH_ROWS, x) ||
                              bimatch_result_covers(result, BIMATCH_COLUMNS, y);
            assert_true(!is_edge(x, y) || (is_covered && slack >= 0));
            assert_true(y != partner || slack == 0);
        }
    }
}

static bool stop_at_third(int64_t row, int64_t column, bimatch_number weight, void *calls) {
    (void)row;
    (void)column;
    (void)weight;
    return ++*(int *)calls < 3;
}

static void check_edges_of_the_interface(const bimatch_result *result) {
    int calls = 0;
    assert_int_equal(bimatch_result_each_pair(result, BIMATCH_ROWS, INT64_MIN, INT64_MAX,
                                              stop_at_third, &calls, NULL, NULL),
                     BIMATCH_OK);
    assert_int_equal(calls, 3);
    assert_int_equal(bimatch_result_each_pair(result, 2, 0, 1, stop_at_third, &calls, NULL, NULL),
                     BIMATCH_BAD_INPUT);
    assert_int_equal(bimatch_result_each_weight(result, NULL, NULL, NULL, NULL), BIMATCH_BAD_INPUT);
    assert_int_equal(bimatch_result_write_weights(result, "certificate", "-", NULL, NULL),
                     BIMATCH_BAD_INPUT);
    assert_int_equal(bimatch_result_partner(result, BIMATCH_ROWS, -1), -1);
    assert_int_equal(bimatch_result_partner(result, BIMATCH_COLUMNS, COLUMNS), -1);
}

static void check_engine(bimatch_graph *graph, const char *engine, bool is_listed) {
    bimatch_options *options = bimatch_options_new();
    bimatch_result *result = NULL;
    assert_int_equal(bimatch_options_set(options, "engine", engine, NULL), BIMATCH_OK);
    assert_int_equal(bimatch_solve(graph, BIMATCH_MINIMIZE, options, &result, NULL), BIMATCH_OK);
    assert_int_equal(bimatch_result_nodes(result, BIMATCH_ROWS) != NULL, is_listed);
    check_from_many_threads(result);
    assert_int_equal(bimatch_verify(result, NULL, NULL), BIMATCH_OK);
    check_from_many_threads(result);
    check_proof(result);
    check_edges_of_the_interface(result);
    bimatch_result_free(result);
    bimatch_options_free(options);
    bimatch_graph_free(graph);
}

static void a_diagram_answers(void **state) {
    (void)state;
    check_engine(read_rule(), "symbolic", false);
}

static void classes_answer(void **state) {
    (void)state;
    check_engine(read_rule(), "classes", false);
}

static void a_list_answers(void **state) {
    (void)state;
    check_engine(listed_twin(), "dense", true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_diagram_answers),
        cmocka_unit_test(classes_answer),
        cmocka_unit_test(a_list_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

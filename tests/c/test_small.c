/* The dense engine's solvers for small and gated matrices, against its general search and the
 * checker. */
#include "core/number.h"
#include "dense/gated.h"
#include "dense/small.h"
#include "support/samples.h"
#include "support/solving.h"
#include "support/testing.h"

#include <math.h>

static const solve_request MINIMIZE = {.sense = BIMATCH_MINIMIZE};

/* Whether it solves the problem itself, rather than leaving it to the general search. */
static bool solver_takes(bool (*solver)(bm_run *, bimatch_result *), const bimatch_graph *graph,
                         const solve_request *request) {
    bimatch_options *options = options_for(request);
    bm_run run;
    bm_run_start(&run, options, NULL, "solving");
    bm_problem problem;
    assert_true(bm_problem_init(&run, &problem, graph, request->sense == BIMATCH_MAXIMIZE ? 1 : -1,
                                options->size, options->pairs, options->threshold));
    bimatch_result *result = bm_result_new(&run, &problem);
    assert_non_null(result);
    bool taken = solver(&run, result);
    assert_true(bm_ok(&run));
    bimatch_result_free(result);
    bimatch_options_free(options);
    return taken;
}

static bool takes(const bimatch_graph *graph, const solve_request *request) {
    return solver_takes(bm_small_solve, graph, request);
}

static void check_against_general_search(const bimatch_graph *graph, solve_request request) {
    static const char *const KERNELS[] = {"portable", "avx2", "avx512"};
    bimatch_result *first = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
    for (size_t at = 0; at < BM_LENGTH(KERNELS) && processor_runs(KERNELS[at]); at++) {
        request.kernels = KERNELS[at];
        bimatch_result *again = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
        assert_same_pairs(first, again);
        bimatch_result_free(again);
    }
    request.method = "kuhn-munkres";
    bimatch_result *general = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
    double more_pairs = (double)(bimatch_result_pairs(first) - bimatch_result_pairs(general));
    assert_true(bimatch_result_weight(first).real - bimatch_result_weight(general).real ==
                more_pairs * bimatch_result_price(first).real);
    bimatch_result_free(general);
    bimatch_result_free(first);
}

/* Whole weights from 1 to `top`, so that totals are exact in every type. */
static sample whole_sample(uint64_t *seed, int rows, int columns, bimatch_type type, int64_t top) {
    sample table = sample_new(rows, columns, type);
    for (int cell = 0; cell < rows * columns; cell++)
        sample_set(&table, cell / columns, cell % columns, (double)(1 + random_below(seed, top)));
    return table;
}

static void takes_every_shape_type_and_order(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 600; round++) {
        int rows = 1 + (int)random_below(&seed, round % 3 ? 40 : 200);
        int columns = random_below(&seed, 2) ? rows : 1 + (int)random_below(&seed, 140);
        int64_t top = (int64_t)1 << random_below(&seed, 20);
        sample table = whole_sample(&seed, rows, columns, (bimatch_type)(round % 4), top);
        solve_request request = {.sense = round & 4 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE};
        sample_graph made =
            sample_graph_new(&table, round & 8 ? LAYOUT_BY_ROWS : LAYOUT_BY_COLUMNS, request.sense);
        assert_true(takes(made.graph, &request));
        check_against_general_search(made.graph, request);
        char text[BIMATCH_TEXT_SIZE];
        int64_t margin = random_below(&seed, top) >> random_below(&seed, 6);
        request.size = "any";
        request.threshold = bimatch_number_text(
            bm_integer(request.sense == BIMATCH_MINIMIZE ? 1 + margin : top - margin), text);
        assert_true(takes(made.graph, &request));
        check_against_general_search(made.graph, request);
        sample_graph_free(&made);
        sample_free(&table);
    }
}

static bool holds_weight(const sample *table, const bimatch_graph *graph, int64_t weight) {
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++)
            if (bm_load_real(graph->type, bm_graph_find(graph, row, column)) == (double)weight)
                return true;
    return false;
}

static void a_tight_threshold_is_solved_on_its_few_edges(void **state) {
    (void)state;
    uint64_t seed = 3;
    const int rounds = 800;
    int taken = 0;
    for (int round = 0; round < rounds; round++) {
        int rows = 1 + (int)random_below(&seed, round % 3 ? 30 : 200);
        int columns = random_below(&seed, 2) ? rows : 1 + (int)random_below(&seed, 140);
        int64_t levels = (int64_t)1 << random_below(&seed, 10); /* of weight that pass */
        int64_t top = levels * (4 + BM_MAX(rows, columns) / (1 + random_below(&seed, 6)));
        sample table = whole_sample(&seed, rows, columns, (bimatch_type)(round % 4), top);
        int64_t threshold = round & 4 ? top - levels : 1 + levels;
        char text[BIMATCH_TEXT_SIZE];
        const solve_request request = {.sense = round & 4 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE,
                                       .size = "any",
                                       .threshold =
                                           bimatch_number_text(bm_integer(threshold), text)};
        sample_graph made =
            sample_graph_new(&table, round & 8 ? LAYOUT_BY_ROWS : LAYOUT_BY_COLUMNS, request.sense);
        check_against_general_search(made.graph, request);
        if (solver_takes(bm_gated_solve, made.graph, &request)) {
            bimatch_result *found = solve_and_verify(made.graph, &request, BIMATCH_OK, NULL);
            assert_int_equal(counter_of(found, "tied"),
                             holds_weight(&table, made.graph, threshold));
            bimatch_result_free(found);
            taken++;
        }
        sample_graph_free(&made);
        sample_free(&table);
    }
    assert_true(taken > rounds * 3 / 4);
}

static void a_bad_weight_is_noticed_in_every_cell(void **state) {
    (void)state;
    const int shapes[][2] = {{3, 3}, {9, 11}, {11, 9}, {41, 10}, {10, 41}, {13, 67}};
    const solve_request limited = {.sense = BIMATCH_MINIMIZE, .size = "any", .threshold = "50"};
    const solve_request gated = {.sense = BIMATCH_MINIMIZE, .size = "any", .threshold = "6"};
    uint64_t seed = 2;
    for (size_t at = 0; at < BM_LENGTH(shapes); at++) {
        sample table = whole_sample(&seed, shapes[at][0], shapes[at][1], BIMATCH_FLOAT64, 100);
        sample_graph made = sample_graph_new(&table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
        double *cells = (double *)made.cells;
        for (int turn = 0; turn < 2 * table.rows * table.columns; turn++) {
            cells[turn / 2] = turn % 2 ? NAN : -INFINITY;
            assert_false(takes(made.graph, &MINIMIZE));
            assert_false(takes(made.graph, &limited));
            assert_false(solver_takes(bm_gated_solve, made.graph, &gated));
            cells[turn / 2] = table.reals[turn / 2];
        }
        assert_true(takes(made.graph, &MINIMIZE));
        assert_true(solver_takes(bm_gated_solve, made.graph, &gated));
        sample_graph_free(&made);
        sample_free(&table);
    }
}

static void check_three_by_three(bimatch_type type, const double *weights, bool taken) {
    sample table = sample_of(3, 3, type, weights);
    sample_graph made = sample_graph_new(&table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    assert_int_equal(takes(made.graph, &MINIMIZE), taken);
    check_against_general_search(made.graph, MINIMIZE);
    sample_graph_free(&made);
    sample_free(&table);
}

static void huge_weights_are_taken_only_if_the_optimum_avoids_them(void **state) {
    (void)state;
    const double H = 1e18;
    const double avoided[] = {2, 1, H, 1, 3, H, H, H, 5};
    const double needed[] = {2, 1, H, 1, 3, H, 4, 4, H};
    check_three_by_three(BIMATCH_FLOAT64, avoided, true);
    check_three_by_three(BIMATCH_INT64, avoided, true);
    check_three_by_three(BIMATCH_INT64, needed, false);
    check_three_by_three(BIMATCH_FLOAT64, (double[]){2, 1, 4, 1, 3, 4, H, H, H}, false);
}

static void missing_edges_are_taken_only_if_a_side_can_be_filled(void **state) {
    (void)state;
    check_three_by_three(BIMATCH_FLOAT64, (double[]){1, NAN, NAN, 2, 9, NAN, 5, 3, 4}, true);
    check_three_by_three(BIMATCH_FLOAT64, (double[]){1, NAN, NAN, 2, NAN, NAN, 5, 3, 4}, false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_every_shape_type_and_order),
        cmocka_unit_test(a_tight_threshold_is_solved_on_its_few_edges),
        cmocka_unit_test(a_bad_weight_is_noticed_in_every_cell),
        cmocka_unit_test(huge_weights_are_taken_only_if_the_optimum_avoids_them),
        cmocka_unit_test(missing_edges_are_taken_only_if_a_side_can_be_filled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

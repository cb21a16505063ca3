/* The checker on points and callbacks, against the checker on the matrix of the same weights. */
#include "support/testing.h"

#include "core/result.h"
#include "support/point_sets.h"
#include "support/solving.h"
#include "verify/box.h"
#include "verify/rounding.h"

#include <stdlib.h>
#include <string.h>

/* One result, to be checked against each form of its graph. */
typedef struct trial {
    point_sets sets;
    bimatch_graph *graphs[GRAPH_FORMS];
    bimatch_result *result;
    bimatch_error error;
} trial;

/* Gives the matrix the very bits of the points' weights. */
static void copy_weights(point_sets *sets, const bimatch_graph *graph) {
    for (int64_t row = 0; row < sets->nodes[0]; row++)
        for (int64_t column = 0; column < sets->nodes[1]; column++)
            sets->weights[row * sets->nodes[1] + column] =
                bm_points_weight(&graph->points, row, column);
}

/* Ten numbers in a row have every metric and sense. */
static void start(trial *made, uint64_t number, int64_t rows, int64_t columns, const char *size) {
    static const int64_t DIMENSIONS[] = {2, 3, 9};
    made->sets = (point_sets){.nodes = {rows, columns},
                              .dimensions = DIMENSIONS[number % 3],
                              .metric = (int)(number % METRIC_COUNT)};
    solve_request request = {.sense = number % 2 ? BIMATCH_MINIMIZE : BIMATCH_MAXIMIZE,
                             .size = size};
    point_sets_fill(&made->sets, number % 7 ? 0x1p40 : 6, 1, &number);
    for (graph_form form = AS_MATRIX; form < GRAPH_FORMS; form++)
        made->graphs[form] = point_sets_graph(&made->sets, form);
    copy_weights(&made->sets, made->graphs[AS_POINTS]);
    made->result = solve_and_verify(made->graphs[AS_MATRIX], &request, BIMATCH_OK, NULL);
}

static void finish(trial *made) {
    bimatch_result_free(made->result);
    for (graph_form form = AS_MATRIX; form < GRAPH_FORMS; form++)
        bimatch_graph_free(made->graphs[form]);
    point_sets_free(&made->sets);
}

static bimatch_status verify_as(trial *made, graph_form form) {
    made->result->problem.graph = made->graphs[form];
    made->sets.weights_asked = 0;
    return bimatch_verify(made->result, NULL, &made->error);
}

static void expect_all(trial *made, bimatch_status status, const char *words, graph_form skipped) {
    for (graph_form form = AS_MATRIX; form < GRAPH_FORMS; form++) {
        if (form == skipped)
            continue;
        if (verify_as(made, form) != status || !strstr(made->error.message, words))
            fail_msg("form %d: expected '%s', found '%s'", form, words, made->error.message);
        if (form == AS_CALLBACK)
            assert_int_equal(made->sets.weights_asked, made->sets.nodes[0] * made->sets.nodes[1]);
    }
}

static void expect_rejection(trial *made, const char *words) {
    expect_all(made, BIMATCH_REJECTED, words, GRAPH_FORMS);
}

static void expect_acceptance(trial *made) {
    expect_all(made, BIMATCH_OK, "", GRAPH_FORMS);
}

static void exchange(int64_t *a, int64_t *b) {
    int64_t kept = *a;
    *a = *b;
    *b = kept;
}

static void tampered_results_are_rejected(void **state) {
    (void)state;
    for (uint64_t number = 1; number < 7; number++) {
        trial made;
        start(&made, number, 40, 50, "max");
        bimatch_result *result = made.result;
        int64_t *rows = result->nodes[BIMATCH_ROWS];
        int64_t *columns = result->nodes[BIMATCH_COLUMNS];
        double *dual = &result->real_duals[BIMATCH_ROWS][7];
        const double right_dual = *dual;
        expect_acceptance(&made);
        exchange(&columns[3], &columns[30]);
        expect_rejection(&made, "the gap is"); /* the weights kept by the last check are stale */
        exchange(&columns[3], &columns[30]);
        exchange(&rows[3], &rows[30]);
        expect_rejection(&made, "out of order");
        exchange(&rows[3], &rows[30]);
        for (int64_t wrong = -1; wrong < 51; wrong += 51) {
            int64_t kept = columns[9];
            columns[9] = wrong;
            expect_rejection(&made, "pair 10 has a column that does not exist");
            columns[9] = kept;
        }
        *dual = NAN;
        expect_rejection(&made, "row 7 has a dual that is not finite");
        *dual = 1e308;
        expect_rejection(&made, "the duals do not meet this pair's weight");
        *dual = right_dual;
        result->pairs--;
        expect_rejection(&made, "no cover shows");
        assert_true(bm_result_add_cover(&(bm_run){.options = &(bimatch_options){0}}, result));
        memset(result->cover[BIMATCH_ROWS], 1, 39);
        expect_rejection(&made, "row 39, column 0: the cover misses this edge");
        result->cover[BIMATCH_ROWS] = result->cover[BIMATCH_COLUMNS] = NULL;
        result->pairs++;
        expect_acceptance(&made);
        result->weight.real += 1e-6;
        expect_rejection(&made, "the pairs weigh");
        finish(&made);
    }
}

/* The least slack among the column's edges, other than the one to `row`. */
static double least_slack(const trial *made, int64_t row, int64_t column) {
    const bimatch_result *result = made->result;
    double least = INFINITY;
    for (int64_t other = 0; other < made->sets.nodes[0]; other++) {
        double weight = made->sets.weights[other * made->sets.nodes[1] + column];
        if (other != row)
            least = fmin(least, result->price.real + result->real_duals[BIMATCH_ROWS][other] +
                                    result->real_duals[BIMATCH_COLUMNS][column] -
                                    result->problem.sign * weight);
    }
    return least;
}

/* Moving some of a column's dual to its partner keeps the pair tight, and breaks only the column's
 * tightest other edges, by a hair. Below the tolerance, the gap must still show it. */
static void a_slight_violation_is_found_deep_in_the_tree(void **state) {
    (void)state;
    int planted = 0;
    for (uint64_t number = 0; number < 30; number++) {
        trial made;
        start(&made, number, 400, 400, "max");
        bimatch_result *result = made.result;
        double *const *duals = result->real_duals;
        for (int64_t node = 0; node < 400; node++)
            duals[BIMATCH_COLUMNS][node] += 1;
        result->price.real -= 1;
        int64_t row = (int64_t)number * 13;
        int64_t column = result->nodes[BIMATCH_COLUMNS][row];
        double moved = least_slack(&made, row, column);
        for (int is_fatal = 0; is_fatal < 2 && moved < 0.9; is_fatal++, planted++) {
            double shift = is_fatal ? 1e-5 : moved + 1e-11;
            duals[BIMATCH_COLUMNS][column] -= shift;
            duals[BIMATCH_ROWS][row] += shift;
            if (is_fatal)
                expect_rejection(&made, "this edge is better than the duals allow");
            for (graph_form form = AS_MATRIX; !is_fatal && form < GRAPH_FORMS; form++) {
                assert_int_equal(verify_as(&made, form), BIMATCH_OK);
                assert_true(bimatch_result_gap(result) > 0.99e-11);
            }
        }
        finish(&made);
    }
    assert_true(planted >= 50);
}

static double gap_in_message(const trial *made) {
    const char *words = strstr(made->error.message, "the gap is ");
    assert_non_null(words);
    return strtod(words + strlen("the gap is "), NULL);
}

/* With shaken duals most rows have a violation, and the gap adds up the largest of each. */
static void every_form_finds_the_same_gap(void **state) {
    (void)state;
    for (uint64_t number = 0; number < 30; number++) {
        trial made;
        uint64_t seed = number;
        start(&made, number, 60, 500, number % 4 ? "max" : "40");
        for (int64_t pair = 0; pair < made.result->pairs; pair++)
            made.result->real_duals[BIMATCH_COLUMNS][made.result->nodes[BIMATCH_COLUMNS][pair]] +=
                0.05 * random_unit(&seed);
        made.result->price.real -= 0.03;
        double expected = 0;
        for (graph_form form = AS_MATRIX; form < GRAPH_FORMS; form++) {
            assert_int_equal(verify_as(&made, form), BIMATCH_REJECTED);
            expected = form == AS_MATRIX ? gap_in_message(&made) : expected;
            assert_true(fabs(gap_in_message(&made) - expected) < 1e-9);
        }
        finish(&made);
    }
}

/* The sum alone would not do: near overflow it is above 0 even when its terms cancel. */
static void assert_within(bm_reach reach, double gain, double dual) {
    if ((gain > reach.gain || dual < reach.dual) &&
        !(bm_sum_up(gain, -reach.gain, reach.dual, -dual) <= 0))
        fail_msg("%a - %a exceeds %a - %a", gain, dual, reach.gain, reach.dual);
}

/* Duals that follow the gains of one point make its bounds as close as they get. */
static void no_edge_exceeds_the_reach_of_its_box(void **state) {
    (void)state;
    enum {
        COLUMNS = 12
    };
    static const double SCALES[] = {1, 1, 1, 1e-161, 1e-149, 1e129};
    bm_box *box = test_malloc(sizeof *box + BM_MOST_BOX_DIMENSIONS * sizeof(bm_box_axis));
    for (uint64_t number = 0; number < 12000; number++) {
        uint64_t seed = number;
        double sign = number % 2 ? 1 : -1;
        point_sets sets = {.nodes = {3, COLUMNS},
                           .dimensions = 1 + random_below(&seed, BM_MOST_BOX_DIMENSIONS),
                           .metric = (int)(number % METRIC_COUNT)};
        point_sets_fill(&sets, random_below(&seed, 4) ? 0x1p52 : 3,
                        SCALES[random_below(&seed, BM_LENGTH(SCALES))], &seed);
        double shrink = ldexp(1, -(int)random_below(&seed, 4) * (int)random_below(&seed, 16));
        for (int64_t at = sets.dimensions; at < COLUMNS * sets.dimensions; at++) {
            double anchor = sets.points[1][at % sets.dimensions];
            sets.points[1][at] = anchor + shrink * (sets.points[1][at] - anchor);
        }
        bimatch_graph *graph = point_sets_graph(&sets, AS_POINTS);
        const bm_points *points = &graph->points;
        double duals[COLUMNS];
        int32_t columns[COLUMNS];
        for (int32_t column = 0; column < COLUMNS; column++) {
            columns[column] = column;
            duals[column] = number % 97 ? sign * bm_points_weight(points, 0, column)
                                        : DBL_MAX * random_unit(&seed);
        }
        bm_fit_box(box, points, duals, columns, COLUMNS);
        for (int64_t row = 0; row < 3; row++) {
            bm_reach reach = bm_box_reach(box, points, sign, bm_point(points, BIMATCH_ROWS, row));
            for (int32_t column = 0; column < COLUMNS; column++)
                assert_within(reach, sign * bm_points_weight(points, row, column), duals[column]);
        }
        bimatch_graph_free(graph);
        point_sets_free(&sets);
    }
    test_free(box);
}

static void faults_of_a_callback_come_back(void **state) {
    (void)state;
    trial made;
    start(&made, 1, 20, 30, "max");
    made.sets.callback_fails = true;
    assert_int_equal(verify_as(&made, AS_CALLBACK), BIMATCH_CALLBACK_FAILED);
    assert_true(isnan(bimatch_result_gap(made.result)));
    made.sets.callback_fails = false;
    int64_t partner = made.result->nodes[BIMATCH_COLUMNS][0];
    double *other = &made.sets.weights[(partner + 1) % 30];
    *other = NAN;
    expect_all(&made, BIMATCH_BAD_WEIGHT, "the weight is NaN", AS_POINTS);
    *other = -INFINITY;
    expect_all(&made, BIMATCH_BAD_WEIGHT, "the weight is -inf", AS_POINTS);
    *other = INFINITY;
    expect_all(&made, BIMATCH_OK, "", AS_POINTS);
    made.sets.weights[partner] = INFINITY;
    expect_all(&made, BIMATCH_REJECTED, "this pair is not an edge", AS_POINTS);
    finish(&made);
}

static void the_time_limit_holds(void **state) {
    (void)state;
    bimatch_options *options = bimatch_options_new();
    assert_int_equal(bimatch_options_set(options, "time-limit", "1e-9", NULL), BIMATCH_OK);
    for (uint64_t number = 1; number < 3; number++) {
        trial made;
        start(&made, number, 300, 300, "max");
        for (graph_form form = AS_POINTS; form < GRAPH_FORMS; form++) {
            made.result->problem.graph = made.graphs[form];
            assert_int_equal(bimatch_verify(made.result, options, NULL), BIMATCH_TIME_LIMIT);
        }
        finish(&made);
    }
    bimatch_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tampered_results_are_rejected),
        cmocka_unit_test(a_slight_violation_is_found_deep_in_the_tree),
        cmocka_unit_test(every_form_finds_the_same_gap),
        cmocka_unit_test(no_edge_exceeds_the_reach_of_its_box),
        cmocka_unit_test(faults_of_a_callback_come_back),
        cmocka_unit_test(the_time_limit_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The sparse engine's methods on graphs large enough to be scaled, against plain Kuhn-Munkres. */
#include "support/samples.h"
#include "support/solving.h"
#include "support/testing.h"

#include "core/number.h"

#include <math.h>
#include <stdlib.h>

typedef enum weighting {
    WIDE_RANGE,
    FEW_VALUES,
    PRODUCTS,
    MANY_SCALES,
    SHIFTED,
    WHOLE_RANGE,
    STAND_INS,
    WEIGHTING_COUNT
} weighting;

typedef struct recipe {
    int32_t rows, columns, degree;
    weighting weights;
    double real_unit; /* 0 for integers */
    bimatch_sense sense;
} recipe;

static int64_t draw_cost(weighting weights, int32_t row, int32_t column, uint64_t *seed) {
    switch (weights) {
    case FEW_VALUES:
        return random_below(seed, 12);
    case PRODUCTS:
        return (int64_t)row * column;
    case MANY_SCALES:
        return (int64_t)pow(10, 9 * random_unit(seed));
    case SHIFTED:
        return INT64_MAX - random_below(seed, 100000);
    case WHOLE_RANGE:
        return (int64_t)(random_word(seed) | 1);
    case STAND_INS:
        return random_below(seed, 4) ? random_below(seed, 100000) : 1000000000000000000;
    default:
        return random_below(seed, 100000000);
    }
}

static int64_t signed_weight(const recipe *made, int64_t cost) {
    return made->sense == BIMATCH_MINIMIZE ? cost : -cost;
}

/* Each row has one edge in each of `degree` stretches of the columns. */
static bimatch_graph *random_graph(const recipe *made, uint64_t *seed) {
    const size_t count = (size_t)made->rows * (size_t)made->degree;
    int32_t *ends = calloc(2 * count, sizeof *ends);
    union {
        int64_t integer;
        double real;
    } *weights = calloc(count, sizeof *weights);
    for (size_t at = 0; ends && weights && at < count; at++) {
        int32_t stretch = (int32_t)(at % (size_t)made->degree);
        int32_t first = stretch * made->columns / made->degree;
        int32_t width = (stretch + 1) * made->columns / made->degree - first;
        ends[at] = (int32_t)(at / (size_t)made->degree);
        ends[count + at] = first + (int32_t)random_below(seed, width);
        int64_t weight =
            signed_weight(made, draw_cost(made->weights, ends[at], ends[count + at], seed));
        if (made->real_unit == 0)
            weights[at].integer = weight;
        else if (random_below(seed, 50) == 0)
            weights[at].real = made->sense == BIMATCH_MINIMIZE ? INFINITY : -INFINITY;
        else
            weights[at].real = (double)weight * made->real_unit;
    }
    bimatch_graph *graph = NULL;
    assert_int_equal(
        bimatch_graph_from_edges(made->rows, made->columns, (int64_t)count, ends, ends + count,
                                 made->real_unit == 0 ? BIMATCH_INT64 : BIMATCH_FLOAT64, weights,
                                 &graph, NULL),
        BIMATCH_OK);
    free(ends);
    free(weights);
    return graph;
}

/* Returns the number of pairs. */
static int64_t expect_agreement(const bimatch_graph *graph, solve_request request) {
    request.engine = "sparse";
    request.method = "kuhn-munkres";
    bimatch_result *plain = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
    const bimatch_number weight = bimatch_result_weight(plain);
    const int64_t pairs = bimatch_result_pairs(plain);
    assert_int_equal(counter_of(plain, "bids"), -1);
    for (int forced = 0; forced < 2; forced++) {
        request.method = forced ? "cost-scaling" : "auto";
        bimatch_result *scaled = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
        bimatch_number found = bimatch_result_weight(scaled);
        assert_true(!forced || counter_of(scaled, "bids") > 0);
        /* Under a threshold, optima may differ in size; their certificates show them equal. */
        if (!request.threshold || bimatch_result_pairs(scaled) == pairs) {
            assert_int_equal(bimatch_result_pairs(scaled), pairs);
            assert_true(weight.is_integer
                            ? bm_integer_of(found) == bm_integer_of(weight)
                            : fabs(found.real - weight.real) <= 1e-12 * fabs(weight.real));
        }
        bimatch_result_free(scaled);
    }
    bimatch_result_free(plain);
    return pairs;
}

static void expect_agreement_in_every_size(const recipe *made, uint64_t *seed) {
    bimatch_graph *graph = random_graph(made, seed);
    char text[BIMATCH_TEXT_SIZE];
    int64_t most = expect_agreement(graph, (solve_request){.sense = made->sense});

    solve_request request = {.sense = made->sense, .size = "full", .engine = "sparse"};
    if (most < BM_MIN(made->rows, made->columns))
        bimatch_result_free(solve_and_verify(graph, &request, BIMATCH_INFEASIBLE, NULL));

    int64_t limit =
        signed_weight(made, draw_cost(made->weights, made->rows / 2, made->columns / 2, seed));
    request.size = "any";
    request.threshold = bm_number_text(
        made->real_unit == 0 ? bm_integer(limit) : bm_real((double)limit * made->real_unit), text);
    expect_agreement(graph, request);
    bimatch_graph_free(graph);
}

static void methods_agree(void **state) {
    (void)state;
    static const int32_t SHAPES[][3] = {
        {1500, 1500, 12}, {900, 903, 20}, {1000, 800, 9}, {2000, 2000, 3}, {500, 500, 60}};
    static const double UNITS[] = {0, 0.37, 0, 1e-300, 0, 1e285};
    uint64_t seed = 1;
    for (weighting weights = 0; weights < WEIGHTING_COUNT; weights++)
        for (size_t shape = 0; shape < BM_LENGTH(SHAPES); shape++) {
            recipe made = {SHAPES[shape][0],
                           SHAPES[shape][1],
                           SHAPES[shape][2],
                           weights,
                           UNITS[(weights + shape) % BM_LENGTH(UNITS)],
                           random_below(&seed, 2) ? BIMATCH_MINIMIZE : BIMATCH_MAXIMIZE};
            expect_agreement_in_every_size(&made, &seed);
        }
}

/* The answer is exact whatever the prices, so only the counters show that they were good. */
static void scaling_leaves_little_to_search(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int variant = 0; variant < 16; variant++) {
        static const weighting WEIGHTS[] = {WIDE_RANGE, FEW_VALUES, PRODUCTS, STAND_INS};
        recipe made = {3000,
                       3000 + variant / 8 * 10,
                       24,
                       WEIGHTS[variant % 4],
                       variant / 4 % 2 ? 0.37 : 0,
                       BIMATCH_MINIMIZE};
        bimatch_graph *graph = random_graph(&made, &seed);
        bimatch_result *result =
            solve_and_verify(graph, &(solve_request){.sense = made.sense}, BIMATCH_OK, NULL);
        assert_in_range(counter_of(result, "bids"), made.rows, 200 * made.rows);
        assert_in_range(counter_of(result, "paths"), 0, made.rows / 20);
        bimatch_result_free(result);
        bimatch_graph_free(graph);
    }
}

static void kernels_give_the_same_pairs(void **state) {
    (void)state;
    static const char *const KERNELS[] = {"avx2", "avx512"};
    static const int32_t DEGREES[] = {8, 9, 15, 16, 17, 63, 64, 65, 130};
    uint64_t seed = 4;
    for (size_t at = 0; at < BM_LENGTH(DEGREES); at++) {
        recipe made = {400,
                       400,
                       DEGREES[at],
                       (weighting)(at % WEIGHTING_COUNT),
                       at % 2 ? 0.37 : 0,
                       BIMATCH_MINIMIZE};
        bimatch_graph *graph = random_graph(&made, &seed);
        solve_request request = {.sense = made.sense, .kernels = "portable"};
        bimatch_result *portable = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
        for (size_t form = 0; form < BM_LENGTH(KERNELS); form++) {
            request.kernels = KERNELS[form];
            if (!processor_runs(request.kernels))
                continue;
            bimatch_result *result = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
            assert_same_pairs(portable, result);
            assert_int_equal(counter_of(result, "bids"), counter_of(portable, "bids"));
            bimatch_result_free(result);
        }
        bimatch_result_free(portable);
        bimatch_graph_free(graph);
    }
}

/* Spare columns invite a trial of plain searches, and products make it run out. */
static void a_trial_that_runs_out_proves_no_shortage(void **state) {
    (void)state;
    uint64_t seed = 4;
    recipe made = {500, 540, 60, PRODUCTS, 0, BIMATCH_MINIMIZE};
    bimatch_graph *graph = random_graph(&made, &seed);
    for (int exact = 0; exact < 2; exact++) {
        solve_request request = {.sense = made.sense, .size = exact ? "500" : "full"};
        bimatch_result *result = solve_and_verify(graph, &request, BIMATCH_OK, NULL);
        assert_int_equal(bimatch_result_pairs(result), made.rows);
        assert_true(counter_of(result, "bids") > 0);
        bimatch_result_free(result);
    }
    bimatch_graph_free(graph);
}

/* Row i reaches columns 0 to i. The last row must take its worst edge, and either that cost or its
 * others are beyond those that the auction tells apart. */
static void costs_beyond_the_range_of_the_auction(void **state) {
    (void)state;
    enum {
        NODES = 24
    };
    for (int variant = 0; variant < 2; variant++) {
        uint64_t seed = 5;
        sample table = sample_new(NODES, NODES, BIMATCH_FLOAT64);
        for (int row = 0; row < NODES; row++)
            for (int column = 0; column <= row; column++)
                sample_set(&table, row, column, random_unit(&seed));
        for (int column = 0; column < (variant ? NODES - 1 : 1); column++)
            sample_set(&table, NODES - 1, variant ? column : NODES - 1,
                       variant ? -1e300 * (1 + column) : 1e300);
        sample_graph made = sample_graph_new(&table, LAYOUT_EDGES, BIMATCH_MINIMIZE);
        solve_request request = {.sense = BIMATCH_MINIMIZE, .method = "cost-scaling"};
        bimatch_result *result = solve_and_verify(made.graph, &request, BIMATCH_OK, NULL);
        assert_int_equal(bimatch_result_pairs(result), NODES);
        bimatch_result_free(result);
        sample_graph_free(&made);
        sample_free(&table);
    }
}

static void other_engines_refuse_a_method(void **state) {
    (void)state;
    uint64_t seed = 3;
    bimatch_graph *graph = random_graph(&(recipe){.rows = 4, .columns = 4, .degree = 2}, &seed);
    for (int classes = 0; classes < 2; classes++) {
        bimatch_options *options = options_for(
            &(solve_request){.engine = classes ? "classes" : "symbolic", .method = "kuhn-munkres"});
        bimatch_result *result = NULL;
        assert_int_equal(bimatch_solve(graph, BIMATCH_MINIMIZE, options, &result, NULL),
                         BIMATCH_UNSUPPORTED);
        bimatch_options_free(options);
    }
    bimatch_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(methods_agree),
        cmocka_unit_test(scaling_leaves_little_to_search),
        cmocka_unit_test(kernels_give_the_same_pairs),
        cmocka_unit_test(a_trial_that_runs_out_proves_no_shortage),
        cmocka_unit_test(costs_beyond_the_range_of_the_auction),
        cmocka_unit_test(other_engines_refuse_a_method),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

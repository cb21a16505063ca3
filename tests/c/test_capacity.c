/* The solver for capacities, against brute force and against the checker. */
#include "core/number.h"
#include "support/samples.h"
#include "support/solving.h"
#include "support/testing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_NODES = 200,
    MOST_TRIED_EDGES = 12
};

typedef struct instance {
    sample table;
    int64_t capacities[2][MOST_NODES];
} instance;

/* The best total of each number of pairs, in the arithmetic of the weights. */
typedef struct optima {
    int most;
    bm_int128 integers[MOST_TRIED_EDGES + 1];
    long double reals[MOST_TRIED_EDGES + 1];
} optima;

static instance random_instance(uint64_t *seed, int rows, int columns, int64_t largest) {
    instance made = {.table = sample_random(seed, rows, columns)};
    for (int side = 0; side < 2; side++) {
        int64_t kind = random_below(seed, 5);
        int64_t shared = kind == 0 ? 1 : 1 + random_below(seed, largest);
        for (int node = 0; node < MOST_NODES; node++) {
            made.capacities[side][node] = kind < 2 ? shared : random_below(seed, largest + 1);
            if (kind == 4 && random_below(seed, 4) == 0)
                made.capacities[side][node] = INT64_MAX;
        }
    }
    return made;
}

static sample_graph graph_of(const instance *given, sample_layout layout, bimatch_sense sense) {
    sample_graph made = sample_graph_new(&given->table, layout, sense);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        assert_int_equal(bimatch_graph_set_capacities(made.graph, side, given->capacities[side],
                                                      bimatch_graph_nodes(made.graph, side), NULL),
                         BIMATCH_OK);
    return made;
}

static bm_int128 smaller_total(const instance *given) {
    bm_int128 totals[2] = {0, 0};
    for (int row = 0; row < given->table.rows; row++)
        totals[0] += given->capacities[0][row];
    for (int column = 0; column < given->table.columns; column++)
        totals[1] += given->capacities[1][column];
    return BM_MIN(totals[0], totals[1]);
}

static bool is_allowed(const instance *given, unsigned cells) {
    const sample *table = &given->table;
    int64_t loads[2][MOST_TRIED_EDGES] = {{0}};
    for (int cell = 0; cell < table->rows * table->columns; cell++) {
        int row = cell / table->columns;
        int column = cell % table->columns;
        if (cells >> cell & 1 &&
            (!table->present[cell] || ++loads[0][row] > given->capacities[0][row] ||
             ++loads[1][column] > given->capacities[1][column]))
            return false;
    }
    return true;
}

/* Totals are gains. Every subset of a set is tried before it, so sizes come up in order. */
static optima try_every_set(const instance *given, int sign) {
    const sample *table = &given->table;
    optima best = {0};
    for (unsigned cells = 1; cells < 1U << table->rows * table->columns; cells++) {
        if (!is_allowed(given, cells))
            continue;
        bm_int128 integer = 0;
        long double real = 0;
        for (unsigned rest = cells; rest != 0; rest &= rest - 1) {
            if (sample_is_integer(table))
                integer += sign * (bm_int128)table->integers[__builtin_ctz(rest)];
            else
                real += sign * table->reals[__builtin_ctz(rest)];
        }
        int pairs = __builtin_popcount(cells);
        bool is_first = pairs > best.most;
        best.most = BM_MAX(best.most, pairs);
        best.integers[pairs] = is_first ? integer : BM_MAX(best.integers[pairs], integer);
        best.reals[pairs] = is_first ? real : BM_MAX(best.reals[pairs], real);
    }
    return best;
}

static void assert_best_of_its_size(const bimatch_result *result, const optima *best, int sign) {
    int64_t pairs = bimatch_result_pairs(result);
    bimatch_number weight = bimatch_result_weight(result);
    assert_in_range(pairs, 0, best->most);
    if (weight.is_integer)
        assert_true(sign * bm_integer_of(weight) == best->integers[pairs]);
    else if (isfinite(weight.real))
        assert_true(fabsl(sign * weight.real - best->reals[pairs]) <=
                    bimatch_result_gap(result) + 1e-12L * fabsl(best->reals[pairs]));
}

static void compare_sizes(const instance *given, sample_layout layout, bimatch_sense sense) {
    int sign = sense == BIMATCH_MAXIMIZE ? 1 : -1;
    optima best = try_every_set(given, sign);
    sample_graph made = graph_of(given, layout, sense);
    const char *const named[] = {"max", "full", "any"};
    for (int size = -3; size <= best.most + 1; size++) {
        char text[16];
        (void)snprintf(text, sizeof text, "%d", size);
        solve_request request = {.sense = sense, .size = size < 0 ? named[size + 3] : text};
        bool fails = size > best.most || (size == -2 && best.most < smaller_total(given));
        bimatch_result *result =
            solve_and_verify(made.graph, &request, fails ? BIMATCH_INFEASIBLE : BIMATCH_OK, NULL);
        int64_t pairs = bimatch_result_pairs(result);
        assert_best_of_its_size(result, &best, sign);
        if (!fails && size != -1)
            assert_int_equal(pairs, size < 0 ? best.most : size);
        for (int other = 0; size == -1 && other <= best.most; other++)
            assert_true(best.integers[other] <= best.integers[pairs]);
        bimatch_result_free(result);
    }
    sample_graph_free(&made);
}

static void small_graphs_agree_with_brute_force(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        int rows = (int)random_below(&seed, 5);
        int columns = (int)random_below(&seed, rows == 4 ? 4 : 5);
        instance given = random_instance(&seed, rows, columns, 3);
        compare_sizes(&given, (sample_layout)random_below(&seed, LAYOUT_COUNT),
                      round % 2 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE);
        sample_free(&given.table);
    }
}

static int64_t proved_pairs(const bimatch_graph *graph, solve_request request,
                            bimatch_status expected) {
    bimatch_result *result = solve_and_verify(graph, &request, expected, NULL);
    int64_t pairs = bimatch_result_pairs(result);
    bimatch_result_free(result);
    return pairs;
}

/* Columns that every row likes exhaust the lists. */
static void make_columns_popular(sample *table, uint64_t *seed, int64_t range) {
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++)
            sample_set(table, row, column, (double)(random_below(seed, range) + (column >> 3)));
}

static void larger_graphs_are_proved_at_every_size(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        instance given =
            random_instance(&seed, 1 + (int)random_below(&seed, MOST_NODES / 2),
                            1 + (int)random_below(&seed, MOST_NODES), round % 5 ? 4 : 30);
        if (round % 3 == 0)
            make_columns_popular(&given.table, &seed, 1 + random_below(&seed, 20));
        bimatch_sense sense = round % 2 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE;
        sample_graph made =
            graph_of(&given, (sample_layout)random_below(&seed, LAYOUT_COUNT), sense);
        int64_t most = proved_pairs(made.graph, (solve_request){.sense = sense}, BIMATCH_OK);
        char text[24];
        solve_request counted = {.sense = sense, .size = text};
        int64_t wanted = random_below(&seed, most + 1);
        (void)snprintf(text, sizeof text, "%" PRId64, wanted);
        assert_int_equal(proved_pairs(made.graph, counted, BIMATCH_OK), wanted);
        (void)snprintf(text, sizeof text, "%" PRId64, most + 1);
        proved_pairs(made.graph, counted, BIMATCH_INFEASIBLE);
        solve_request any = {.sense = sense, .size = "any", .threshold = round % 4 ? "3" : "0.5"};
        assert_in_range(proved_pairs(made.graph, any, BIMATCH_OK), 0, most);
        sample_graph_free(&made);
        sample_free(&given.table);
    }
}

static double least_weight(const double *weights, const char *size) {
    instance given = {sample_of(3, 3, BIMATCH_FLOAT64, weights), {{2, 1, 1}, {1, 2, 1}}};
    sample_graph made = graph_of(&given, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    bimatch_result *result = solve_and_verify(
        made.graph, &(solve_request){.sense = BIMATCH_MINIMIZE, .size = size}, BIMATCH_OK, NULL);
    double weight = bimatch_result_weight(result).real;
    bimatch_result_free(result);
    sample_graph_free(&made);
    sample_free(&given.table);
    return weight;
}

static void stand_ins_and_tiny_weights_keep_the_optimum(void **state) {
    (void)state;
    const double cases[][2] = {{1, 1e18}, {1, 1e308}, {1e-300, 1}, {1e-300, 1e308}};
    for (size_t at = 0; at < BM_LENGTH(cases); at++) {
        double unit = cases[at][0];
        double far = cases[at][1];
        const double weights[] = {2 * unit, unit, far, unit, 3 * unit, far, far, far, 5 * unit};
        assert_true(fabs(least_weight(weights, "max") / unit - 11) < 1e-9);
        assert_true(fabs(least_weight(weights, "3") / unit - 6) < 1e-9);
    }
}

static void engines_take_capacities_or_refuse(void **state) {
    (void)state;
    instance given = {sample_of(1, 2, BIMATCH_INT64, (const double[]){1, 2}), {{2}, {1, 1}}};
    sample_graph made = graph_of(&given, LAYOUT_BY_ROWS, BIMATCH_MAXIMIZE);
    const solve_request refused[] = {
        {.engine = "symbolic"}, {.engine = "classes"}, {.method = "cost-scaling"}};
    for (size_t at = 0; at < BM_LENGTH(refused); at++) {
        bimatch_options *options = options_for(&refused[at]);
        bimatch_result *result = NULL;
        assert_int_equal(bimatch_solve(made.graph, BIMATCH_MAXIMIZE, options, &result, NULL),
                         BIMATCH_UNSUPPORTED);
        bimatch_options_free(options);
    }
    solve_request sparse = {.sense = BIMATCH_MAXIMIZE, .engine = "sparse"};
    assert_int_equal(proved_pairs(made.graph, sparse, BIMATCH_OK), 2);
    assert_int_equal(
        bimatch_graph_set_capacities(made.graph, BIMATCH_ROWS, (const int64_t[]){-1}, 1, NULL),
        BIMATCH_BAD_INPUT);
    assert_int_equal(
        bimatch_graph_set_capacities(made.graph, BIMATCH_ROWS, given.capacities[1], 2, NULL),
        BIMATCH_BAD_INPUT);
    sample_graph_free(&made);
    sample_free(&given.table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_graphs_agree_with_brute_force),
        cmocka_unit_test(larger_graphs_are_proved_at_every_size),
        cmocka_unit_test(stand_ins_and_tiny_weights_keep_the_optimum),
        cmocka_unit_test(engines_take_capacities_or_refuse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

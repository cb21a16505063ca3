/* Every engine against brute force and against the others, on seeded random graphs. */
#include "core/number.h"
#include "support/samples.h"
#include "support/solving.h"
#include "support/testing.h"

#include <math.h>

enum {
    MOST_FOR_BRUTE_FORCE = 6
};

/* A total of gains. Integer samples use both fields, and reals only the second. */
typedef struct total {
    bm_int128 exact;
    long double real;
} total;

typedef struct optima {
    int most_pairs;
    total best[MOST_FOR_BRUTE_FORCE + 1]; /* by the number of pairs */
} optima;

static int sign_of(bimatch_sense sense) {
    return sense == BIMATCH_MAXIMIZE ? 1 : -1;
}

static void try_all(const sample *table, int sign, int row, unsigned taken, total sum,
                    optima *found) {
    int pairs = __builtin_popcount(taken);
    const total *best = &found->best[pairs];
    if (pairs > found->most_pairs ||
        (sample_is_integer(table) ? sum.exact > best->exact : sum.real > best->real))
        found->best[pairs] = sum;
    found->most_pairs = BM_MAX(found->most_pairs, pairs);
    for (int cell = row * table->columns; cell < table->rows * table->columns; cell++) {
        unsigned column = 1U << cell % table->columns;
        if (!table->present[cell] || (taken & column))
            continue;
        total next = {sum.exact + sign * (bm_int128)table->integers[cell], 0};
        next.real = sample_is_integer(table) ? (long double)next.exact
                                             : sum.real + sign * table->reals[cell];
        try_all(table, sign, cell / table->columns + 1, taken | column, next, found);
    }
}

static double tolerance(const sample *table) {
    double largest = 1;
    for (int cell = 0; cell < table->rows * table->columns; cell++)
        largest = fmax(largest, fabs(table->reals[cell] + (double)table->integers[cell]));
    return 1e-12 * largest * (table->rows + table->columns);
}

/* Solves with each set of kernels that matters to the engine; all must give the same pairs. */
static bimatch_result *solve_with_all_kernels(const bimatch_graph *graph, solve_request request,
                                              const engine_entry *engine, bimatch_status expected) {
    static const char *const VECTOR_KERNELS[] = {"avx2", "avx512"};
    request.engine = engine->name;
    request.method = engine->method;
    request.kernels = "portable";
    bimatch_result *result = solve_and_verify(graph, &request, expected, NULL);
    for (size_t at = 0; engine->has_kernels && at < BM_LENGTH(VECTOR_KERNELS); at++) {
        request.kernels = VECTOR_KERNELS[at];
        if (!processor_runs(request.kernels))
            continue;
        bimatch_result *again = solve_and_verify(graph, &request, expected, NULL);
        assert_same_pairs(result, again);
        bimatch_result_free(again);
    }
    return result;
}

typedef struct trial {
    const sample *table;
    const bimatch_graph *graph;
    bimatch_sense sense;
    const engine_entry *engine;
    const optima *truth;
} trial;

/* Returns the number of pairs, whose weight must be the best for that number. */
static int64_t solve_to_best(const trial *given, const char *size, const char *threshold) {
    solve_request request = {.sense = given->sense, .size = size, .threshold = threshold};
    bimatch_result *result =
        solve_with_all_kernels(given->graph, request, given->engine, BIMATCH_OK);
    int64_t pairs = bimatch_result_pairs(result);
    assert_in_range(pairs, 0, given->truth->most_pairs);
    bimatch_number weight = bimatch_result_weight(result);
    total best = given->truth->best[pairs];
    assert_int_equal(weight.is_integer, sample_is_integer(given->table));
    if (weight.is_integer && bimatch_result_price(result).is_integer)
        assert_true(sign_of(given->sense) * bm_integer_of(weight) == best.exact);
    assert_true(fabsl(sign_of(given->sense) * weight.real - best.real) <= tolerance(given->table));
    assert_true(bimatch_result_gap(result) <= tolerance(given->table));
    bimatch_result_free(result);
    return pairs;
}

static void check_required_size(const trial *given, const char *size, int pairs) {
    if (pairs <= given->truth->most_pairs) {
        assert_int_equal(solve_to_best(given, size, NULL), pairs);
        return;
    }
    solve_request request = {.sense = given->sense, .size = size};
    bimatch_result_free(
        solve_with_all_kernels(given->graph, request, given->engine, BIMATCH_INFEASIBLE));
}

static void check_threshold(const trial *given, double threshold) {
    char text[BIMATCH_TEXT_SIZE];
    int64_t pairs = solve_to_best(given, "any", bimatch_number_text(bm_real(threshold), text));
    double price = sign_of(given->sense) * threshold;
    const total *best = given->truth->best;
    for (int other = 0; other <= given->truth->most_pairs; other++)
        if (sample_is_integer(given->table) && price == floor(price))
            assert_true(best[other].exact - best[pairs].exact <=
                        (other - pairs) * (bm_int128)price);
        else
            assert_true(best[other].real - best[pairs].real <=
                        (double)(other - pairs) * price + tolerance(given->table));
}

static void check_every_size(const trial *given, uint64_t *seed) {
    int smaller = BM_MIN(given->table->rows, given->table->columns);
    assert_int_equal(solve_to_best(given, "max", NULL), given->truth->most_pairs);
    check_required_size(given, "full", smaller);
    for (int pairs = 0; pairs <= smaller + 1; pairs++) {
        char text[BIMATCH_TEXT_SIZE];
        check_required_size(given, bimatch_number_text(bm_integer(pairs), text), pairs);
    }
    check_threshold(given, 0);
    check_threshold(given, (double)(random_below(seed, 41) - 20) / 2);
}

static void small_graphs_agree_with_brute_force(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < SHARE_OF(4000); round++) {
        int rows = (int)random_below(&seed, MOST_FOR_BRUTE_FORCE + 1);
        int columns = (int)random_below(&seed, MOST_FOR_BRUTE_FORCE + 1);
        sample table = sample_random(&seed, rows, columns);
        bimatch_sense sense = random_below(&seed, 2) ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE;
        optima truth = {0};
        try_all(&table, sign_of(sense), 0, 0, (total){0}, &truth);
        sample_graph made = sample_graph_new(&table, (sample_layout)(round % LAYOUT_COUNT), sense);
        for (const engine_entry *engine = ENGINE_TABLE; engine->name; engine++)
            check_every_size(&(trial){&table, made.graph, sense, engine, &truth}, &seed);
        sample_graph_free(&made);
        sample_free(&table);
    }
}

/* Returns the number of pairs. */
static int64_t check_engines_agree(const sample *table, const bimatch_graph *graph,
                                   solve_request request, bimatch_status expected) {
    bimatch_result *first = solve_and_verify(graph, &request, expected, NULL);
    int64_t pairs = bimatch_result_pairs(first);
    for (const engine_entry *engine = ENGINE_TABLE; engine->name; engine++) {
        bimatch_result *result = solve_with_all_kernels(graph, request, engine, expected);
        double difference = bimatch_result_weight(result).real - bimatch_result_weight(first).real;
        assert_true(fabs(difference) <= tolerance(table));
        assert_true(expected != BIMATCH_OK || bimatch_result_gap(result) <= tolerance(table));
        bimatch_result_free(result);
    }
    bimatch_result_free(first);
    return pairs;
}

/* Lines of several vectors, with every remainder. The checker is the oracle here. */
static void larger_graphs_agree_across_engines(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < SHARE_OF(400); round++) {
        int rows = 1 + (int)random_below(&seed, 70);
        int columns = random_below(&seed, 3) ? 1 + (int)random_below(&seed, 70) : rows;
        sample table = sample_random(&seed, rows, columns);
        bimatch_sense sense = random_below(&seed, 2) ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE;
        sample_graph made = sample_graph_new(&table, (sample_layout)(round % LAYOUT_COUNT), sense);
        solve_request request = {.sense = sense, .size = "max"};
        int64_t most = check_engines_agree(&table, made.graph, request, BIMATCH_OK);
        request.size = "full";
        check_engines_agree(&table, made.graph, request,
                            most == BM_MIN(rows, columns) ? BIMATCH_OK : BIMATCH_INFEASIBLE);
        int64_t sizes[] = {most / 2, BM_MAX(most - 1, 0), most, most + 1};
        for (size_t at = 0; at < BM_LENGTH(sizes); at++) {
            char text[BIMATCH_TEXT_SIZE];
            request.size = bimatch_number_text(bm_integer(sizes[at]), text);
            check_engines_agree(&table, made.graph, request,
                                sizes[at] <= most ? BIMATCH_OK : BIMATCH_INFEASIBLE);
        }
        request.size = "any";
        check_engines_agree(&table, made.graph, request, BIMATCH_OK);
        sample_graph_free(&made);
        sample_free(&table);
    }
}

static void check_layouts_agree(const sample *table) {
    solve_request request = {.sense = BIMATCH_MINIMIZE, .engine = "dense"};
    sample_graph made[LAYOUT_COUNT];
    bimatch_result *results[LAYOUT_COUNT];
    for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
        made[layout] = sample_graph_new(table, (sample_layout)layout, request.sense);
        results[layout] = solve_and_verify(made[layout].graph, &request, BIMATCH_OK, NULL);
        assert_same_pairs(results[0], results[layout]);
    }
    for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
        bimatch_result_free(results[layout]);
        sample_graph_free(&made[layout]);
    }
}

/* Too large for the dense engine to keep every gathered line, and nearly square, so that it tries
 * the larger side. A stand-in, and then an empty column, each make it give that up. */
static void layouts_of_a_large_matrix_give_the_same_pairs(void **state) {
    (void)state;
    const bimatch_type types[] = {BIMATCH_FLOAT64, BIMATCH_INT32, BIMATCH_INT64};
    uint64_t seed = 3;
    for (size_t at = 0; at < BM_LENGTH(types); at++) {
        sample table = sample_new(400, 380, types[at]);
        for (int cell = 0; cell < table.rows * table.columns; cell++)
            sample_set(&table, cell / table.columns, cell % table.columns,
                       1e9 * random_unit(&seed));
        check_layouts_agree(&table);
        sample_set(&table, 3, 4, (double[]){1e30, 2e9, 9e18}[at]);
        check_layouts_agree(&table);
        for (int row = 0; row < table.rows; row++)
            table.present[row * table.columns + 7] = false;
        check_layouts_agree(&table);
        sample_free(&table);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_graphs_agree_with_brute_force),
        cmocka_unit_test(larger_graphs_agree_across_engines),
        cmocka_unit_test(layouts_of_a_large_matrix_give_the_same_pairs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

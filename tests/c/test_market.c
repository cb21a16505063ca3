/* The dense engine's market against Kuhn-Munkres, on matrices large enough for its auction and its
 * samples, with every certificate checked. */
#include "support/testing.h"

#include "core/number.h"
#include "support/samples.h"
#include "support/solving.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = 420,
    KINDS = 8
};

typedef struct points {
    double at[2][MOST_NODES][2];
} points;

static double structured_cost(int kind, const points *cloud, int row, int column, uint64_t *seed) {
    const double *a = cloud->at[0][row];
    const double *b = cloud->at[1][column];
    double distance = hypot(a[0] - b[0], a[1] - b[1]);
    switch (kind) {
    case 0:
        return random_unit(seed);
    case 1:
        return distance;
    case 2:
        return a[0] * b[0];
    case 3: /* few values, in blocks */
        return floor(4 * distance) / 4;
    case 4: /* popular columns */
        return b[0] + random_unit(seed) / 8;
    case 5: /* nearly a permutation */
        return row == column ? 0 : distance;
    case 6: /* scales far apart */
        return pow(distance, 12);
    default:
        return (double)(row * column) / (MOST_NODES * MOST_NODES);
    }
}

static bool is_forbidden(int pattern, const points *cloud, int row, int column, uint64_t *seed) {
    double x = cloud->at[0][row][0];
    double y = cloud->at[1][column][0];
    const bool forbidden[] = {random_unit(seed) < 0.5, random_unit(seed) < 0.99, x < 0.3 && y > 0.2,
                              fabs(x - y) > 0.02, x < y};
    return pattern < (int)BM_LENGTH(forbidden) && forbidden[pattern];
}

static sample structured_sample(uint64_t *seed, double *scale) {
    static points cloud;
    for (int node = 0; node < 2 * MOST_NODES; node++)
        for (int axis = 0; axis < 2; axis++)
            cloud.at[node % 2][node / 2][axis] = random_unit(seed);
    int rows = 120 + (int)random_below(seed, MOST_NODES - 120);
    int columns = random_below(seed, 2) ? rows : 120 + (int)random_below(seed, MOST_NODES - 120);
    sample table = sample_new(rows, columns, (bimatch_type)random_below(seed, 4));
    static const double SCALES[2][3] = {{1, 1e-200, 1e12}, {30, 1e4, 1e9}};
    int64_t which_scale = table.type == BIMATCH_FLOAT32 ? 0 : random_below(seed, 3);
    *scale = SCALES[sample_is_integer(&table)][which_scale];
    int kind = (int)random_below(seed, KINDS);
    int pattern = (int)random_below(seed, 12);
    bool stands_in = table.type == BIMATCH_FLOAT64 && random_below(seed, 2);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            double cost = *scale * structured_cost(kind, &cloud, row, column, seed) / 64;
            if (!is_forbidden(pattern, &cloud, row, column, seed))
                sample_set(&table, row, column,
                           sample_is_integer(&table) ? floor(64 * cost) : cost);
            else if (stands_in)
                sample_set(&table, row, column, 1e18 * *scale);
        }
    *scale /= sample_is_integer(&table) ? 1 : 64;
    return table;
}

static bimatch_result *solve_with(const bimatch_graph *graph, solve_request request,
                                  const char *method, const char *threads) {
    request.method = method;
    bimatch_options *options = options_for(&request);
    bimatch_result *result = NULL;
    bimatch_error error;
    assert_int_equal(bimatch_options_set(options, "threads", threads, NULL), BIMATCH_OK);
    bimatch_solve(graph, request.sense, options, &result, &error);
    if (!result || bimatch_verify(result, options, &error) != BIMATCH_OK)
        fail_msg("%s, size %s: %s", method, request.size, error.message);
    bimatch_options_free(options);
    return result;
}

static double objective(const bimatch_result *result, double threshold) {
    return bimatch_result_weight(result).real - threshold * (double)bimatch_result_pairs(result);
}

static void expect_same_on_other_kernels(const bimatch_graph *graph, solve_request request,
                                         const bimatch_result *first) {
    static const char *const KERNELS[] = {"portable", "avx2"};
    for (size_t at = 0; at < BM_LENGTH(KERNELS) && processor_runs(KERNELS[at]); at++) {
        request.kernels = KERNELS[at];
        bimatch_result *other = solve_with(graph, request, "cost-scaling", "1");
        assert_same_pairs(first, other);
        bimatch_result_free(other);
    }
}

typedef struct question {
    solve_request request;
    double threshold;
    char text[BIMATCH_TEXT_SIZE];
} question;

static void choose_question(uint64_t trial, uint64_t *seed, const sample *table, double scale,
                            question *asked) {
    static const char *const SIZES[] = {"max", "max", "full", "any"};
    *asked = (question){.request = {.sense = trial % 5 == 0 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE,
                                    .size = SIZES[trial % 4],
                                    .engine = "dense"}};
    if (trial % 4 == 1)
        asked->request.size =
            bimatch_number_text(bm_integer(random_below(seed, table->rows)), asked->text);
    if (trial % 4 == 3) {
        double threshold = scale * pow(random_unit(seed), 2);
        asked->threshold =
            sample_is_integer(table) && trial % 8 == 3 ? floor(threshold) : threshold;
        asked->request.threshold = bimatch_number_text(bm_real(asked->threshold), asked->text);
    }
}

static bimatch_result *solve_as_kuhn_munkres_does(const bimatch_graph *graph, const question *asked,
                                                  const char *method, uint64_t trial) {
    double threshold = asked->threshold;
    bimatch_result *expected = solve_with(graph, asked->request, "kuhn-munkres", "1");
    bimatch_result *found = solve_with(graph, asked->request, method, "1");
    double size = fabs(bimatch_result_weight(expected).real) +
                  threshold * (double)bimatch_graph_nodes(graph, BIMATCH_ROWS);
    if (!(fabs(objective(found, threshold) - objective(expected, threshold)) <= 1e-11 * size))
        fail_msg("trial %d: %.17g, expected %.17g", (int)trial, objective(found, threshold),
                 objective(expected, threshold));
    bimatch_result_free(expected);
    return found;
}

static uint64_t trial_count(uint64_t usual) {
    const char *wanted = getenv("BIMATCH_TRIALS");
    return wanted ? strtoull(wanted, NULL, 10) : SHARE_OF(usual);
}

static void agrees_with_kuhn_munkres(void **state) {
    (void)state;
    uint64_t trials = trial_count(100);
    uint64_t sampled = 0;
    for (uint64_t trial = 0; trial < trials; trial++) {
        uint64_t seed = trial;
        double scale = 1;
        sample table = structured_sample(&seed, &scale);
        question asked;
        choose_question(trial, &seed, &table, scale, &asked);
        sample_graph made = sample_graph_new(
            &table, (sample_layout)random_below(&seed, LAYOUT_EDGES), asked.request.sense);
        bimatch_result *found =
            solve_as_kuhn_munkres_does(made.graph, &asked, "cost-scaling", trial);
        assert_true(counter_of(found, "lists") > 0);
        sampled += counter_of(found, "samples") > 0;
        if (trial % 3 == 0)
            expect_same_on_other_kernels(made.graph, asked.request, found);
        bimatch_result_free(found);
        sample_graph_free(&made);
        sample_free(&table);
    }
    assert_true(sampled > trials / 5);
}

/* One side repeats up to 80 of the original's nodes, in any order, and one copy has a flaw. */
static sample with_copies(const sample *original, uint64_t *seed) {
    int rows = 365 + (int)random_below(seed, 40);
    int columns = random_below(seed, 2) ? rows : 365 + (int)random_below(seed, 40);
    sample table = sample_new(rows, columns, original->type);
    int copied_side = (int)random_below(seed, 2);
    int64_t groups = 1 + random_below(seed, 80);
    int models[2][MOST_NODES];
    for (int node = 0; node < MOST_NODES; node++) {
        models[copied_side][node] = (int)random_below(seed, groups);
        models[!copied_side][node] = node;
    }
    for (int cell = 0; cell < rows * columns; cell++) {
        int from = models[0][cell / columns] % original->rows * original->columns +
                   models[1][cell % columns] % original->columns;
        if (original->present[from])
            sample_set(&table, cell / columns, cell % columns,
                       sample_is_integer(&table) ? (double)original->integers[from]
                                                 : original->reals[from]);
    }
    sample_set(&table, (int)random_below(seed, rows), (int)random_below(seed, columns), -1);
    return table;
}

static void repeated_lines_are_merged(void **state) {
    (void)state;
    uint64_t trials = trial_count(40);
    uint64_t merged = 0;
    for (uint64_t trial = 0; trial < trials; trial++) {
        uint64_t seed = trial;
        double scale = 1;
        sample original = structured_sample(&seed, &scale);
        sample table = with_copies(&original, &seed);
        question asked;
        choose_question(trial, &seed, &table, scale, &asked);
        sample_graph made = sample_graph_new(
            &table, (sample_layout)random_below(&seed, LAYOUT_EDGES), asked.request.sense);
        bimatch_result *found = solve_as_kuhn_munkres_does(made.graph, &asked, "auto", trial);
        merged += counter_of(found, "groups") > 0;
        bimatch_result_free(found);
        sample_graph_free(&made);
        sample_free(&table);
        sample_free(&original);
    }
    assert_true(merged > trials * 3 / 4);
}

/* Large enough for threads to start. */
static void threads_and_addresses_change_nothing(void **state) {
    (void)state;
    enum {
        SIZE = 1200
    };
    sample table = sample_new(SIZE, SIZE, BIMATCH_FLOAT32);
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++)
            sample_set(&table, row, column,
                       abs(row % 40 - column % 30) + abs(row / 40 - column / 30));
    sample_graph made = sample_graph_new(&table, LAYOUT_BY_ROWS, BIMATCH_MINIMIZE);
    solve_request request = {.sense = BIMATCH_MINIMIZE, .size = "max"};
    bimatch_result *alone = solve_with(made.graph, request, "auto", "1");
    size_t bytes = (size_t)SIZE * SIZE * sizeof(float);
    char *elsewhere = malloc(bytes + 24);
    bimatch_graph *moved = NULL;
    memcpy(elsewhere + 24, made.cells, bytes);
    bimatch_graph_from_matrix(SIZE, SIZE, BIMATCH_FLOAT32, elsewhere + 24, SIZE * sizeof(float),
                              sizeof(float), &moved, NULL);
    bimatch_result *together = solve_with(moved, request, "auto", "3");
    assert_true(counter_of(alone, "samples") >= SIZE);
    assert_same_pairs(alone, together);
    bimatch_result_free(alone);
    bimatch_result_free(together);
    bimatch_graph_free(moved);
    free(elsewhere);
    sample_graph_free(&made);
    sample_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_kuhn_munkres),
        cmocka_unit_test(repeated_lines_are_merged),
        cmocka_unit_test(threads_and_addresses_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

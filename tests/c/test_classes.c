/* The classes engine: its classes against plain comparison, its optima against the sparse engine
 * and closed forms, and the checker on its certificates. */
#include "support/testing.h"

#include "classes/classes.h"
#include "dd/labels.h"
#include "dd/set.h"
#include "support/samples.h"
#include "support/solving.h"
#include "support/tables.h"
#include "symbolic/hungarian.h"
#include "verify/diagrams.h"

#include <string.h>

typedef struct instance {
    bimatch_options options;
    bm_run run;
    bimatch_error error;
    bimatch_graph graph;
    bimatch_result *result;
    bm_diagrams *diagrams;
} instance;

static weight_table table;

static bm_dd *start(instance *made, int sign, int64_t rows, int64_t columns) {
    const bimatch_options *options = &made->options;
    bm_problem problem;
    bm_run_start(&made->run, options, NULL, "testing");
    made->graph =
        (bimatch_graph){.kind = BM_GRAPH_RULE, .type = BIMATCH_INT64, .nodes = {rows, columns}};
    bm_problem_init(&made->run, &problem, &made->graph, sign, options->size, options->pairs,
                    options->threshold);
    made->result = bm_result_new(&made->run, &problem);
    made->diagrams = bm_diagrams_new(&made->run, &made->result->pool, &problem);
    made->result->diagrams = made->diagrams;
    return made->diagrams->dd;
}

static void start_table(instance *made, int sign, int64_t rows, int64_t columns) {
    bm_dd *dd = start(made, sign, rows, columns);
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            table.support.has[x][y] = table.support.has[x][y] && x < rows && y < columns;
    made->diagrams->weights = weights_from_table(dd, &table);
    dd->always_collect = true;
}

static bool solve(instance *made, int32_t most_classes) {
    bool too_many = false;
    bool solved = bm_classes_solve(made->diagrams, most_classes, made->result, &too_many);
    assert_true(bm_ok(&made->run));
    assert_int_equal(too_many, !solved);
    assert_int_equal(made->diagrams->classes != NULL, solved);
    return solved;
}

static bimatch_status check(instance *solved) {
    bm_run_start(&solved->run, NULL, &solved->error, "checking");
    bm_verify_diagrams(&solved->run, solved->result);
    bimatch_status status = solved->run.status;
    solved->run.status = BIMATCH_OK;
    return status;
}

static bool lines_agree(int side, int first, int second) {
    for (int other = 0; other < TABLE_SIZE; other++) {
        const int x[2] = {side ? other : first, side ? other : second};
        const int y[2] = {side ? first : other, side ? second : other};
        bool has = table.support.has[x[0]][y[0]];
        if (has != table.support.has[x[1]][y[1]] ||
            (has && table.value[x[0]][y[0]] != table.value[x[1]][y[1]]))
            return false;
    }
    return true;
}

/* Numbers the classes by their least members, and returns how many there are. */
static int32_t compare_lines(int side, int64_t nodes, int32_t class_of[TABLE_SIZE]) {
    int32_t count = 0;
    for (int node = 0; node < nodes; node++) {
        int twin = 0;
        while (!lines_agree(side, twin, node))
            twin++;
        class_of[node] = twin < node ? class_of[twin] : count++;
    }
    return count;
}

/* A few kinds of line, scattered with no regard for the bits. */
static void scatter_lines(uint64_t *seed) {
    static weight_table kinds;
    kinds = table;
    int64_t kind[2][TABLE_SIZE];
    for (int side = 0; side < 2; side++) {
        int64_t count = 1 + random_below(seed, 20);
        for (int node = 0; node < TABLE_SIZE; node++)
            kind[side][node] = 11 * random_below(seed, count);
    }
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++) {
            table.support.has[x][y] = kinds.support.has[kind[0][x]][kind[1][y]];
            table.value[x][y] = kinds.value[kind[0][x]][kind[1][y]];
        }
}

static void assert_same_as_sparse_engine(const instance *solved) {
    static uint8_t missing[TABLE_SIZE][TABLE_SIZE];
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            missing[x][y] = !table.support.has[x][y];
    bimatch_graph listed = solved->graph;
    listed.kind = BM_GRAPH_MATRIX;
    listed.matrix = (bm_matrix){(const char *)table.value,
                                {sizeof table.value[0], sizeof table.value[0][0]},
                                missing[0],
                                {TABLE_SIZE, 1}};
    bimatch_options options = solved->options;
    options.engine = BM_ENGINE_SPARSE;
    const bimatch_result *found = solved->result;
    bimatch_result *expected = NULL;
    bimatch_solve(&listed, found->problem.sign > 0 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE, &options,
                  &expected, NULL);
    assert_non_null(expected);
    assert_int_equal(found->infeasible, expected->infeasible);
    assert_true(options.has_threshold || found->pairs == expected->pairs);
    assert_true(bm_integer_of(found->weight) - bm_integer_of(expected->weight) ==
                bm_integer_of(options.threshold) * (found->pairs - expected->pairs));
    bimatch_result_free(expected);
}

static void finds_the_classes_and_the_optimum(void **unused) {
    (void)unused;
    static relation_table support;
    for (uint64_t trial = 0; trial < 160; trial++) {
        uint64_t seed = trial;
        random_relation(&seed, &support);
        random_weights(&seed, &support, &table);
        if (trial / 8 % 2)
            scatter_lines(&seed);
        int64_t nodes[2];
        for (int side = 0; side < 2; side++)
            nodes[side] = random_below(&seed, 3) ? random_below(&seed, TABLE_SIZE) : TABLE_SIZE;
        instance made = {.options = {.size = (bm_size)(trial % 4),
                                     .pairs = random_below(&seed, 120),
                                     .has_threshold = trial % 4 == BM_SIZE_ANY,
                                     .threshold = bm_integer(table.value[0][0])}};
        start_table(&made, trial / 4 % 2 ? 1 : -1, nodes[0], nodes[1]);
        int32_t class_of[2][TABLE_SIZE];
        int32_t count[2];
        for (int side = 0; side < 2; side++)
            count[side] = compare_lines(side, nodes[side], class_of[side]);
        assert_false(solve(&made, BM_MAX(count[0], count[1]) - 1));
        assert_true(solve(&made, BM_MAX(count[0], count[1])));
        const bm_classes *classes = made.diagrams->classes;
        assert_memory_equal(classes->count, count, sizeof count);
        for (int side = 0; side < 2; side++)
            for (int node = 0; node < nodes[side]; node++)
                assert_true(bm_set_contains(made.diagrams->dd,
                                            classes->members[side][class_of[side][node]], node));
        assert_int_equal(check(&made), BIMATCH_OK);
        assert_same_as_sparse_engine(&made);
        bimatch_result_free(made.result);
    }
}

/* popcount(x) * popcount(y). A block depends on the bits set above it, on each side. */
static bm_node popcount_product(bm_dd *dd) {
    static bm_node blocks[BM_MAX_INDEX_BITS][BM_MAX_INDEX_BITS];
    static int64_t values[BM_TILE * BM_TILE];
    for (int level = 0; level <= dd->levels; level++)
        for (int a = 0; a <= dd->levels - level; a++)
            for (int b = 0; b <= dd->levels - level; b++) {
                const bm_node child[4] = {blocks[a][b], blocks[a][b + 1], blocks[a + 1][b],
                                          blocks[a + 1][b + 1]};
                for (uint64_t at = 0; level == 0 && at < BM_LENGTH(values); at++)
                    values[at] = (a + bm_count_bits(at / 64)) * (b + bm_count_bits(at % 64));
                blocks[a][b] = level > 0
                                   ? bm_dd_branch4(dd, level, child)
                                   : bm_weights_leaf(dd, bm_relation_tile(dd, BM_ALL), values);
            }
    return blocks[0][0];
}

/* Sorted order is best: the total is 2^n times the mean of k * k, or of k * (n - k). */
static void solves_the_largest_graphs(void **unused) {
    (void)unused;
    for (int sign = -1; sign <= 1; sign += 2) {
        int bits = sign > 0 ? BM_MAX_INDEX_BITS : 40;
        int64_t nodes = (int64_t)1 << bits;
        instance made = {0};
        bm_dd *dd = start(&made, sign, nodes, nodes);
        made.diagrams->weights = popcount_product(dd);
        assert_true(solve(&made, bits + 1));
        assert_int_equal(made.result->pairs, nodes);
        assert_true(bm_integer_of(made.result->weight) ==
                    (bm_int128)nodes / 4 * bits * (bits + sign));
        assert_int_equal(check(&made), BIMATCH_OK);
        bimatch_result_free(made.result);
    }
}

/* Sixteen copies of one block on the diagonal: too repetitive for the search by prefixes. */
static void finds_the_classes_of_repeated_blocks(void **unused) {
    (void)unused;
    static relation_table support;
    for (uint64_t trial = 0; trial < 4; trial++) {
        uint64_t seed = trial;
        random_relation(&seed, &support);
        for (int node = 0; node < TABLE_SIZE; node++)
            support.has[0][node] = support.has[node][0] = true;
        random_weights(&seed, &support, &table);
        instance made = {0};
        const int64_t nodes = (int64_t)16 * TABLE_SIZE;
        bm_dd *dd = start(&made, trial % 2 ? 1 : -1, nodes, nodes);
        const int levels = dd->levels;
        dd->levels = TABLE_LEVELS;
        bm_node block = weights_from_table(dd, &table);
        dd->levels = levels;
        for (int level = TABLE_LEVELS + 1; level <= dd->levels; level++)
            block = bm_dd_branch4(dd, level, (const bm_node[]){block, BM_NONE, BM_NONE, block});
        made.diagrams->weights = block;
        assert_true(solve(&made, (int32_t)nodes));
        for (int side = 0; side < 2; side++) {
            int32_t class_of[TABLE_SIZE];
            int32_t count = compare_lines(side, TABLE_SIZE, class_of);
            const bm_classes *classes = made.diagrams->classes;
            assert_int_equal(classes->count[side], 16 * count);
            for (int64_t node = 0; node < nodes; node++) {
                int64_t expected = node / TABLE_SIZE * count + class_of[node % TABLE_SIZE];
                assert_true(bm_set_contains(dd, classes->members[side][expected], node));
            }
        }
        assert_int_equal(check(&made), BIMATCH_OK);
        bimatch_result_free(made.result);
    }
}

static void gives_up_early_on_a_diagonal(void **unused) {
    (void)unused;
    instance made = {.options = {.memory_limit = 4 << 20}};
    bm_dd *dd = start(&made, 1, (int64_t)1 << 60, (int64_t)1 << 60);
    bm_bit_tile tile = {0};
    for (int row = 0; row < BM_TILE; row++)
        bm_bit_tile_add(&tile, row, bm_bit(row));
    bm_node block = bm_weights_constant_leaf(dd, &tile, 5);
    for (int level = 1; level <= dd->levels; level++)
        block = bm_dd_branch4(dd, level, (const bm_node[]){block, BM_NONE, BM_NONE, block});
    made.diagrams->weights = block;
    assert_false(solve(&made, 2000));
    bimatch_result_free(made.result);
}

static bm_node single(bm_dd *dd, int64_t index) {
    return bm_set_minus(dd, bm_set_below(dd, index + 1), bm_set_below(dd, index));
}

/* Rows by x % 3 and columns by y % 4, with 10 more of each that have no edge. */
static void fill_residues(void) {
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++) {
            table.support.has[x][y] = x < 120 && y < 160;
            table.value[x][y] = (x % 3 + 1) * (y % 4 + 1);
        }
}

static const char *tamper_with_transfers(bm_classes *classes, int way) {
    bm_transfer *transfers = classes->transfers;
    const bm_transfer first = transfers[0];
    switch (way) {
    case 0:
        transfers[0].count = INT64_MAX;
        return "overdraws";
    case 1:
        transfers[0].count = -1;
        return "empty";
    case 2:
        transfers[1].first_rank[1] = 1;
        return "next rank";
    case 3:
        transfers[0].classes[1] = classes->count[1];
        return "names no class";
    case 4:
        transfers[0].classes[0] = -1;
        return "names no class";
    case 5:
        transfers[0].classes[1] = 3;
        return "does not meet";
    case 6:
        transfers[0] = transfers[1];
        transfers[1] = first;
        return "out of order";
    case 7:
        transfers[0] = (bm_transfer){{0, 4}, {0, 0}, 1};
        return "missing edge";
    case 8:
        classes->transfer_count--;
        return "count of pairs";
    default:
        classes->count[0] = -1;
        return "negative";
    }
}

/* Returns the complaint that the change must draw. */
static const char *tamper(instance *made, int way) {
    bm_diagrams *diagrams = made->diagrams;
    bm_dd *dd = diagrams->dd;
    bm_node *rows = diagrams->classes->members[0];
    switch (way) {
    case 10:
        rows[1] = bm_set_or(dd, rows[1], single(dd, 0));
        return "overlap";
    case 11:
        rows[3] = bm_set_or(dd, rows[3], single(dd, 130));
        return "beyond";
    case 12:
    case 13: /* a pair that no rank picks, and one that is in no transfer */
        table.value[3][way == 12 ? 157 : 4] += way == 12 ? 100 : 2;
        diagrams->weights = weights_from_table(dd, &table);
        return way == 12 ? "different weights" : "better than";
    case 14:
        table.support.has[3][157] = false;
        diagrams->weights = weights_from_table(dd, &table);
        return "missing edge";
    case 15:
        diagrams->duals[0] = bm_labels_update(dd, diagrams->duals[0], single(dd, 4), 1, 1);
        return "duals differ";
    case 16:
        diagrams->duals[1] = bm_labels_update(dd, diagrams->duals[1], single(dd, 4), 1, 1);
        return "unmatched column";
    case 17:
        diagrams->classes->transfers[2].count--;
        made->result->pairs--;
        return "unmatched row";
    case 18:
        diagrams->cover[0] = bm_set_minus(dd, diagrams->cover[0], single(dd, 7));
        return "neither end";
    case 19:
        made->result->weight = bm_integer(bm_integer_of(made->result->weight) + 1);
        return "weigh";
    default:
        return tamper_with_transfers(diagrams->classes, way);
    }
}

static void tampered_classes_are_rejected(void **unused) {
    (void)unused;
    for (int way = 0; way < 20; way++) {
        instance made = {0};
        fill_residues();
        start_table(&made, 1, 130, 170);
        assert_true(solve(&made, 5));
        assert_int_equal(check(&made), BIMATCH_OK);
        const char *complaint = tamper(&made, way);
        assert_int_equal(check(&made), BIMATCH_REJECTED);
        if (!strstr(made.error.message, complaint))
            fail_msg("way %d: %s", way, made.error.message);
        bimatch_result_free(made.result);
    }
}

static void the_weight_of_a_rule_is_checked_without_classes_too(void **unused) {
    (void)unused;
    instance made = {0};
    fill_residues();
    start_table(&made, 1, 130, 170);
    assert_true(bm_symbolic_hungarian(made.diagrams, 0, made.result));
    made.result->weight = bm_integer(40 * (1 * 2 + 2 * 3 + 3 * 4));
    assert_int_equal(check(&made), BIMATCH_OK);
    made.result->weight.low++;
    assert_int_equal(check(&made), BIMATCH_REJECTED);
    bimatch_result_free(made.result);
}

/* The listed form of the checker is the oracle, and the default engine says what is feasible. */
static void solves_listed_integers_and_refuses_reals(void **unused) {
    (void)unused;
    static const char *const SIZES[] = {"max", "full", "any", "3"};
    for (uint64_t trial = 0; trial < 2000; trial++) {
        uint64_t seed = trial;
        int64_t most = trial % 25 ? 8 : 150;
        int rows = (int)random_below(&seed, most);
        sample drawn = sample_random(&seed, rows, (int)random_below(&seed, most));
        solve_request request = {.sense = trial / 4 % 2 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE,
                                 .size = SIZES[trial % 4]};
        sample_graph made =
            sample_graph_new(&drawn, (sample_layout)(trial / 8 % LAYOUT_COUNT), request.sense);
        bimatch_options *options = options_for(&request);
        bimatch_result *result = NULL;
        bimatch_status status = bimatch_solve(made.graph, request.sense, options, &result, NULL);
        bimatch_result_free(result);
        request.engine = "classes";
        bimatch_options_set(options, "engine", request.engine, NULL);
        if (sample_is_integer(&drawn))
            bimatch_result_free(solve_and_verify(made.graph, &request, status, NULL));
        else
            assert_int_equal(bimatch_solve(made.graph, request.sense, options, &result, NULL),
                             BIMATCH_UNSUPPORTED);
        bimatch_options_free(options);
        sample_graph_free(&made);
        sample_free(&drawn);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_classes_and_the_optimum),
        cmocka_unit_test(solves_the_largest_graphs),
        cmocka_unit_test(finds_the_classes_of_repeated_blocks),
        cmocka_unit_test(gives_up_early_on_a_diagonal),
        cmocka_unit_test(solves_listed_integers_and_refuses_reals),
        cmocka_unit_test(tampered_classes_are_rejected),
        cmocka_unit_test(the_weight_of_a_rule_is_checked_without_classes_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

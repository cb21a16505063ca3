/* The symbolic engine on graphs of several tiles: its direct matching against eq. 17, its roots
 * under forced collection, and the checker on its diagrams. */
#include "support/testing.h"

#include "dd/labels.h"
#include "dd/set.h"
#include "support/tables.h"
#include "symbolic/hungarian.h"
#include "symbolic/proximity.h"
#include "verify/diagrams.h"

/* The paper's proximity function: for this base, does `first` precede `second`? */
static bool precedes(bm_proximity proximity, int base, int first, int second) {
    return proximity == BM_PROXIMITY_DATUM ? first < second : (first ^ base) < (second ^ base);
}

/* Both negated terms of eq. 17, as written. */
static bool choose_each_other(const relation_table *edges, bm_proximity proximity, int x, int y) {
    bool chosen = edges->has[x][y];
    for (int z = 0; z < TABLE_SIZE && chosen; z++)
        chosen = !(edges->has[x][z] && precedes(proximity, x, z, y)) &&
                 !(edges->has[z][y] && precedes(proximity, y, z, x));
    return chosen;
}

/* Takes those pairs out of `edges`, with all that touches them. False if there were none. */
static bool take_mutual_choices(relation_table *edges, bm_proximity proximity,
                                relation_table *matching) {
    bool any = false;
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++) {
            if (!choose_each_other(edges, proximity, x, y))
                continue;
            any = matching->has[x][y] = true;
            for (int z = 0; z < TABLE_SIZE; z++)
                edges->has[x][z] = edges->has[z][y] = false;
        }
    return any;
}

static void direct_matching_follows_equation_17(void **unused) {
    (void)unused;
    static relation_table edges;
    static relation_table expected;
    for (uint64_t trial = 0; trial < 40; trial++) {
        uint64_t seed = trial;
        bm_run run;
        bm_pool pool = {0};
        bm_run_start(&run, NULL, NULL, "testing");
        bm_dd *dd = bm_dd_new(&run, &pool, TABLE_SIZE);
        bm_proximity proximity = (bm_proximity)(trial % 2);
        set_table rows;
        set_table columns;
        random_relation(&seed, &edges);
        random_set(&seed, &rows);
        random_set(&seed, &columns);
        bm_pairs found = bm_closest_pairs(dd, proximity, relation_from_table(dd, &edges),
                                          set_from_table(dd, &rows), set_from_table(dd, &columns));
        for (int x = 0; x < TABLE_SIZE; x++)
            for (int y = 0; y < TABLE_SIZE; y++) {
                edges.has[x][y] = edges.has[x][y] && rows.has[x] && columns.has[y];
                expected.has[x][y] = false;
            }
        while (take_mutual_choices(&edges, proximity, &expected))
            continue;
        assert_int_equal(found.relation, relation_from_table(dd, &expected));
        for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
            assert_int_equal(found.ends[side], bm_relation_ends(dd, found.relation, side));
        bm_pool_release(&run, &pool);
    }
}

typedef struct instance {
    bimatch_options options;
    bm_run run;
    bimatch_graph *graph;
    bimatch_result *result;
} instance;

static weight_table table;

static void solve_table(instance *solved, int sign, const int64_t nodes[2], int64_t plain_phases) {
    const bimatch_options *options = &solved->options;
    bm_run *run = &solved->run;
    bm_problem problem;
    bm_run_start(run, options, NULL, "testing");
    solved->graph = bm_graph_new(run, BM_GRAPH_MATRIX, BIMATCH_INT64, nodes[0], nodes[1]);
    bm_problem_init(run, &problem, solved->graph, sign, options->size, options->pairs,
                    options->threshold);
    solved->result = bm_result_new(run, &problem);
    bm_diagrams *diagrams = bm_diagrams_new(run, &solved->result->pool, &problem);
    solved->result->diagrams = diagrams;
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            table.support.has[x][y] = table.support.has[x][y] && x < nodes[0] && y < nodes[1];
    diagrams->weights = weights_from_table(diagrams->dd, &table);
    diagrams->dd->always_collect = true;
    assert_true(bm_symbolic_hungarian(diagrams, plain_phases, solved->result));
}

static bimatch_status check(instance *solved) {
    bm_run_start(&solved->run, NULL, NULL, "checking");
    bm_verify_diagrams(&solved->run, solved->result);
    bimatch_status status = solved->run.status;
    solved->run.status = BIMATCH_OK;
    return status;
}

static void release(instance *solved) {
    bimatch_result_free(solved->result);
    bimatch_graph_free(solved->graph);
}

static void assert_same_as_sparse_engine(const instance *solved) {
    static uint8_t missing[TABLE_SIZE][TABLE_SIZE];
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            missing[x][y] = !table.support.has[x][y];
    solved->graph->matrix = (bm_matrix){(const char *)table.value,
                                        {sizeof table.value[0], sizeof table.value[0][0]},
                                        missing[0],
                                        {TABLE_SIZE, 1}};
    bimatch_options options = solved->options;
    options.engine = BM_ENGINE_SPARSE;
    const bm_diagrams *diagrams = solved->result->diagrams;
    bimatch_result *expected = NULL;
    bimatch_solve(solved->graph, diagrams->problem.sign > 0 ? BIMATCH_MAXIMIZE : BIMATCH_MINIMIZE,
                  &options, &expected, NULL);
    assert_non_null(expected);
    assert_int_equal(solved->result->infeasible, expected->infeasible);
    bm_int128 threshold = options.has_threshold ? bm_integer_of(options.threshold) : 0;
    assert_true(bm_weights_total(diagrams->dd, diagrams->weights, diagrams->matching) -
                    threshold * solved->result->pairs ==
                bm_integer_of(expected->weight) - threshold * expected->pairs);
    bimatch_result_free(expected);
}

static void survives_collection_at_every_safe_point(void **unused) {
    (void)unused;
    static relation_table support;
    for (uint64_t trial = 0; trial < 64; trial++) {
        uint64_t seed = trial;
        random_relation(&seed, &support);
        random_weights(&seed, &support, &table);
        const int64_t nodes[2] = {40 + random_below(&seed, 100), 40 + random_below(&seed, 100)};
        instance solved = {.options = {.size = (bm_size)(trial % 4),
                                       .pairs = random_below(&seed, 60),
                                       .has_threshold = trial % 4 == BM_SIZE_ANY,
                                       .threshold = bm_integer(table.value[0][0]),
                                       .proximity = (bm_proximity)random_below(&seed, 2)}};
        solve_table(&solved, trial / 4 % 2 ? 1 : -1, nodes, trial / 8 % 2 ? 20 : 0);
        assert_int_equal(check(&solved), BIMATCH_OK);
        assert_same_as_sparse_engine(&solved);
        release(&solved);
    }
}

static bm_node single(bm_dd *dd, int64_t index) {
    return bm_set_minus(dd, bm_set_below(dd, index + 1), bm_set_below(dd, index));
}

static bm_node toggled(bm_dd *dd, bm_node relation, int64_t x, int64_t y) {
    bm_node pair = bm_relation_restrict(dd, BM_ALL, single(dd, x), single(dd, y));
    return bm_relation_apply(dd, BM_XOR, relation, pair);
}

static bm_node shifted(bm_dd *dd, bm_node duals, int64_t node, bm_int128 amount) {
    return bm_labels_update(dd, duals, single(dd, node), 1, amount);
}

/* Row 100 and column 100 have no edge, and the only optimum pairs the others in order. */
static bool tamper(bm_diagrams *diagrams, bimatch_result *result, int way) {
    bm_dd *dd = diagrams->dd;
    bm_node without_7 = toggled(dd, diagrams->matching, 7, 7);
    switch (way) {
    case 0:
        diagrams->matching = toggled(dd, toggled(dd, toggled(dd, without_7, 70, 70), 7, 70), 70, 7);
        return true;
    case 1:
        diagrams->matching = toggled(dd, without_7, 7, 70);
        return true;
    case 2:
        diagrams->matching = toggled(dd, without_7, 100, 100);
        return true;
    case 3:
        diagrams->matching = without_7;
        result->pairs--;
        return true;
    case 4:
        diagrams->duals[0] = shifted(dd, diagrams->duals[0], 70, 1);
        return true;
    case 5: /* the pair stays tight, and another edge is violated */
        diagrams->duals[0] = shifted(dd, diagrams->duals[0], 70, -100);
        diagrams->duals[1] = shifted(dd, diagrams->duals[1], 70, 100);
        return true;
    case 6:
        diagrams->duals[1] = shifted(dd, diagrams->duals[1], 100, 1);
        return true;
    case 7:
        diagrams->price = BM_INT128_MAX;
        return true;
    case 8:
        diagrams->cover[0] = bm_set_apply(dd, BM_XOR, diagrams->cover[0], single(dd, 7));
        return true;
    case 9:
        diagrams->has_cover = false;
        return true;
    case 10:
        result->infeasible = true;
        return true;
    default:
        return false;
    }
}

static void tampered_diagrams_are_rejected(void **unused) {
    (void)unused;
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++) {
            table.support.has[x][y] = x < 100 && y < 100;
            table.value[x][y] = (int64_t)x * y;
        }
    instance solved = {0};
    solve_table(&solved, 1, (const int64_t[]){101, 101}, 0);
    bimatch_result *result = solved.result;
    const bm_diagrams honest = *result->diagrams;
    for (int way = 0; tamper(result->diagrams, result, way); way++) {
        assert_int_equal(check(&solved), BIMATCH_REJECTED);
        *result->diagrams = honest;
        result->pairs = 100;
        result->infeasible = false;
        assert_int_equal(check(&solved), BIMATCH_OK);
    }
    release(&solved);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(direct_matching_follows_equation_17),
        cmocka_unit_test(survives_collection_at_every_safe_point),
        cmocka_unit_test(tampered_diagrams_are_rejected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The kernel against truth tables, on random chains of operations. Garbage is collected after every
 * one, and equal tables must be equal handles. */
#include "support/testing.h"

#include "dd/collect.h"
#include "dd/labels.h"
#include "dd/set.h"
#include "support/tables.h"

#include <string.h>

enum {
    REGISTERS = 4,
    STEPS = 600
};

typedef struct machine {
    bm_run run;
    bm_pool pool;
    bm_dd *dd;
    uint64_t seed;
    set_table set_tables[REGISTERS];
    relation_table relation_tables[REGISTERS];
    bm_int128 label_table[TABLE_SIZE];
    bm_node sets[REGISTERS];
    bm_node relations[REGISTERS];
    bm_node labels;
} machine;

static int pick(machine *state, int bound) {
    return (int)random_below(&state->seed, bound);
}

static bool connect(bm_connective connective, bool a, bool b) {
    const bool results[] = {
        [BM_AND] = a && b, [BM_OR] = a || b, [BM_XOR] = a != b, [BM_MINUS] = a && !b};
    return results[connective];
}

static void store_set(machine *state, bm_node set, const set_table *expected) {
    int64_t count = 0;
    for (int index = 0; index < TABLE_SIZE; index++) {
        assert_int_equal(bm_set_contains(state->dd, set, index), expected->has[index]);
        count += expected->has[index];
    }
    assert_int_equal(bm_set_count(state->dd, set), count);
    assert_int_equal(set, set_from_table(state->dd, expected));
    int target = pick(state, REGISTERS);
    state->sets[target] = set;
    state->set_tables[target] = *expected;
}

static void store_relation(machine *state, bm_node relation, const relation_table *expected) {
    int64_t count = 0;
    for (int x = 0; x < TABLE_SIZE; x++) {
        int first = -1;
        int first_of_column = -1;
        for (int y = TABLE_SIZE - 1; y >= 0; y--) {
            count += expected->has[x][y];
            first = expected->has[x][y] ? y : first;
            first_of_column = expected->has[y][x] ? y : first_of_column;
        }
        assert_int_equal(bm_relation_partner(state->dd, relation, BIMATCH_ROWS, x), first);
        assert_int_equal(bm_relation_partner(state->dd, relation, BIMATCH_COLUMNS, x),
                         first_of_column);
    }
    assert_true(bm_relation_count(state->dd, relation) == count);
    assert_int_equal(relation, relation_from_table(state->dd, expected));
    int target = pick(state, REGISTERS);
    state->relations[target] = relation;
    state->relation_tables[target] = *expected;
}

static void load_random(machine *state) {
    static relation_table relation;
    set_table set;
    random_set(&state->seed, &set);
    random_relation(&state->seed, &relation);
    store_set(state, set_from_table(state->dd, &set), &set);
    store_relation(state, relation_from_table(state->dd, &relation), &relation);
}

static void apply_connective(machine *state) {
    static relation_table relation;
    set_table set;
    bm_connective connective = (bm_connective)pick(state, 4);
    int a = pick(state, REGISTERS);
    int b = pick(state, REGISTERS);
    for (int x = 0; x < TABLE_SIZE; x++) {
        set.has[x] = connect(connective, state->set_tables[a].has[x], state->set_tables[b].has[x]);
        for (int y = 0; y < TABLE_SIZE; y++)
            relation.has[x][y] = connect(connective, state->relation_tables[a].has[x][y],
                                         state->relation_tables[b].has[x][y]);
    }
    store_set(state, bm_set_apply(state->dd, connective, state->sets[a], state->sets[b]), &set);
    store_relation(
        state, bm_relation_apply(state->dd, connective, state->relations[a], state->relations[b]),
        &relation);
}

static void restrict_and_project(machine *state) {
    static relation_table relation;
    set_table image = {{0}};
    bimatch_side side = (bimatch_side)pick(state, 2);
    int source = pick(state, REGISTERS);
    const int sets[2] = {pick(state, REGISTERS), pick(state, REGISTERS)};
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++) {
            relation.has[x][y] = state->relation_tables[source].has[x][y] &&
                                 state->set_tables[sets[0]].has[x] &&
                                 state->set_tables[sets[1]].has[y];
            image.has[side == BIMATCH_ROWS ? y : x] |= relation.has[x][y];
        }
    bm_node whole = state->relations[source];
    const bm_node nodes[2] = {state->sets[sets[0]], state->sets[sets[1]]};
    store_set(state, bm_relation_image(state->dd, whole, side, nodes[side], nodes[1 - side]),
              &image);
    store_relation(state, bm_relation_restrict(state->dd, whole, nodes[0], nodes[1]), &relation);
}

static void take_first(machine *state) {
    int source = pick(state, REGISTERS);
    int count = pick(state, TABLE_SIZE);
    set_table first = state->set_tables[source];
    for (int index = 0, seen = 0; index < TABLE_SIZE; index++)
        first.has[index] = first.has[index] && seen++ < count;
    store_set(state, bm_set_first(state->dd, state->sets[source], count), &first);
}

static void update_labels(machine *state) {
    int changed = pick(state, REGISTERS);
    int examined = pick(state, REGISTERS);
    int64_t factor = pick(state, 3) - 1;
    bm_int128 addend = (pick(state, 5) - 2) * ((bm_int128)1 << 40 * pick(state, 3));
    state->labels =
        bm_labels_update(state->dd, state->labels, state->sets[changed], factor, addend);
    bm_int128 least = BM_INT128_MAX;
    set_table above;
    for (int index = 0; index < TABLE_SIZE; index++) {
        bm_int128 *label = &state->label_table[index];
        *label = state->set_tables[changed].has[index] ? factor * *label + addend : *label;
        assert_true(bm_labels_at(state->dd, state->labels, index) == *label);
        bool is_member = state->set_tables[examined].has[index];
        least = is_member ? BM_MIN(least, *label) : least;
        above.has[index] = is_member && *label > addend;
    }
    assert_true(bm_labels_least(state->dd, state->labels, state->sets[examined]) == least);
    store_set(state, bm_labels_above(state->dd, state->labels, state->sets[examined], addend),
              &above);
}

static void read_weights(machine *state) {
    static weight_table table;
    int support = pick(state, REGISTERS);
    int chosen = pick(state, REGISTERS);
    random_weights(&state->seed, &state->relation_tables[support], &table);
    bm_node weights = weights_from_table(state->dd, &table);
    bm_range range = {INT64_MAX, INT64_MIN};
    bm_int128 total = 0;
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            if (table.support.has[x][y]) {
                int64_t value = table.value[x][y];
                range = (bm_range){BM_MIN(range.low, value), BM_MAX(range.high, value)};
                total += state->relation_tables[chosen].has[x][y] ? value : 0;
            }
    assert_int_equal(bm_weights_support(state->dd, weights), state->relations[support]);
    assert_int_equal(bm_weights_range(state->dd, weights).low, range.low);
    assert_int_equal(bm_weights_range(state->dd, weights).high, range.high);
    assert_true(bm_weights_total(state->dd, weights, state->relations[chosen]) == total);
    for (int probe = 0; probe < 100; probe++) {
        int x = pick(state, TABLE_SIZE);
        int y = pick(state, TABLE_SIZE);
        int64_t value = table.value[x][y] ^ table.support.has[x][y];
        assert_int_equal(bm_weights_at(state->dd, weights, x, y, &value), table.support.has[x][y]);
        assert_int_equal(value, table.value[x][y]);
    }
}

static void agrees_with_truth_tables(void **unused) {
    (void)unused;
    static void (*const OPERATIONS[])(machine *) = {load_random,          apply_connective,
                                                    restrict_and_project, take_first,
                                                    update_labels,        read_weights};
    static machine state = {.seed = 1};
    bm_run_start(&state.run, NULL, NULL, "testing");
    state.dd = bm_dd_new(&state.run, &state.pool, TABLE_SIZE);
    for (int step = 0; step < STEPS; step++) {
        OPERATIONS[pick(&state, BM_LENGTH(OPERATIONS))](&state);
        for (int index = 0; index < REGISTERS; index++) {
            bm_dd_keep(state.dd, state.sets[index]);
            bm_dd_keep(state.dd, state.relations[index]);
        }
        bm_dd_keep(state.dd, state.labels);
        bm_dd_sweep(state.dd);
    }
    assert_true(bm_ok(&state.run));
    bm_dd_sweep(state.dd);
    assert_int_equal(state.dd->live_nodes, 2);
    assert_int_equal(state.dd->tile_bytes, 0);
    bm_dd_free(state.dd);
    assert_int_equal(state.pool.bytes, 0);
}

static void counts_exactly_at_62_bits(void **unused) {
    (void)unused;
    bm_run run;
    bm_pool pool = {0};
    bm_run_start(&run, NULL, NULL, "testing");
    const int64_t all = (int64_t)1 << 62;
    bm_dd *dd = bm_dd_new(&run, &pool, all);
    bm_node rows = bm_set_below(dd, all - 1);
    bm_node columns = bm_set_minus(dd, BM_ALL, bm_set_below(dd, all / 3));
    assert_int_equal(bm_set_count(dd, BM_ALL), all);
    assert_int_equal(bm_set_count(dd, rows), all - 1);
    bm_node product = bm_relation_restrict(dd, BM_ALL, rows, columns);
    assert_true(bm_relation_count(dd, product) == (bm_int128)(all - 1) * (all - all / 3));
    assert_int_equal(bm_relation_partner(dd, product, BIMATCH_ROWS, all - 2), all / 3);
    assert_int_equal(bm_relation_ends(dd, product, BIMATCH_COLUMNS), columns);
    bm_pool_release(&run, &pool);
}

static void stops_at_the_memory_limit(void **unused) {
    (void)unused;
    bimatch_options options = {.memory_limit = 1 << 20};
    bm_run run;
    bm_pool pool = {0};
    bm_run_start(&run, &options, NULL, "testing");
    bm_dd *dd = bm_dd_new(&run, &pool, (int64_t)1 << 40);
    uint64_t seed = 1;
    bm_node set = BM_NONE;
    for (int step = 0; step < 100000; step++)
        set =
            bm_set_apply(dd, BM_XOR, set, bm_set_below(dd, random_below(&seed, (int64_t)1 << 40)));
    assert_int_equal(run.status, BIMATCH_MEMORY_LIMIT);
    assert_true(pool.bytes <= options.memory_limit);
    bm_pool_release(&run, &pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_truth_tables),
        cmocka_unit_test(counts_exactly_at_62_bits),
        cmocka_unit_test(stops_at_the_memory_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

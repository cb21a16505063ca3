/* The transportation solver against the sparse engine on the expanded graph, and against its own
 * certificate, with supplies of every size. */
#include "support/testing.h"

#include "flow/transport.h"
#include "support/samples.h"
#include "support/solving.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    MOST_NODES = 60,
    MOST_COPIES = 3
};

typedef struct instance {
    bm_transport problem;
    int64_t supplies[2][MOST_NODES];
    int64_t row_start[MOST_NODES + 1];
    int32_t columns[MOST_NODES * MOST_NODES];
    int64_t gains[MOST_NODES * MOST_NODES];
} instance;

static int64_t random_gain(uint64_t *seed, int64_t kind) {
    static const int64_t EXTREMES[] = {INT64_MIN, INT64_MIN + 1, -1, 0, INT64_MAX - 1, INT64_MAX};
    static const int SHIFTS[] = {0, 6, 8, 10, 50, 62, 63};
    return kind < (int64_t)BM_LENGTH(SHIFTS) ? (int64_t)random_word(seed) >> SHIFTS[kind]
                                             : EXTREMES[random_below(seed, BM_LENGTH(EXTREMES))];
}

static void draw(uint64_t *seed, int64_t most_nodes, instance *made) {
    bm_transport *problem = &made->problem;
    int64_t kind = random_below(seed, 8);
    double density = random_unit(seed) * (random_below(seed, 2) ? 1.5 : 0.2);
    *problem = (bm_transport){.supplies = {made->supplies[0], made->supplies[1]},
                              .row_start = made->row_start,
                              .columns = made->columns,
                              .gains = made->gains,
                              .size = (bm_size)random_below(seed, 4),
                              .pairs = random_below(seed, most_nodes),
                              .threshold = random_gain(seed, kind)};
    for (int side = 0; side < 2; side++) {
        problem->nodes[side] = (int32_t)random_below(seed, most_nodes + 1);
        for (int32_t node = 0; node < problem->nodes[side]; node++)
            made->supplies[side][node] = 1 + random_below(seed, MOST_COPIES);
    }
    int64_t arcs = made->row_start[0] = 0;
    for (int32_t row = 0; row < problem->nodes[0]; row++) {
        for (int32_t column = 0; column < problem->nodes[1]; column++)
            if (random_unit(seed) < density) {
                made->columns[arcs] = column;
                made->gains[arcs++] = random_gain(seed, kind);
            }
        made->row_start[row + 1] = arcs;
    }
}

static int64_t supply_before(const bm_transport *problem, int side, int32_t node) {
    int64_t total = 0;
    while (node > 0)
        total += problem->supplies[side][--node];
    return total;
}

static int64_t side_supply(const bm_transport *problem, int side) {
    return supply_before(problem, side, problem->nodes[side]);
}

/* Every arc is bounded and covered, and the shipments lie in order on tight ones. */
static void check_arcs(const bm_transport *problem, const bm_flow *flow) {
    int64_t next = 0;
    for (int32_t row = 0; row < problem->nodes[0]; row++)
        for (int64_t arc = problem->row_start[row]; arc < problem->row_start[row + 1]; arc++) {
            int32_t column = problem->columns[arc];
            assert_true(!flow->cover[0] || flow->cover[0][row] || flow->cover[1][column]);
            if (flow->infeasible)
                continue;
            bm_int128 bound = flow->duals[0][row] + flow->duals[1][column] + flow->price;
            assert_true(bound >= problem->gains[arc]);
            const bm_shipment *shipment = &flow->shipments[next];
            if (next < flow->shipment_count && shipment->ends[0] == row &&
                shipment->ends[1] == column) {
                assert_true(shipment->amount > 0 && shipment->gain == problem->gains[arc]);
                assert_true(bound == shipment->gain);
                next++;
            }
        }
    assert_int_equal(next, flow->shipment_count);
}

/* Returns the supply in the cover. */
static int64_t check_side(const bm_transport *problem, const bm_flow *flow, int side) {
    int64_t shipped[MOST_NODES] = {0};
    int64_t pairs = 0;
    int64_t covered = 0;
    for (int64_t at = 0; at < flow->shipment_count; at++)
        shipped[flow->shipments[at].ends[side]] += flow->shipments[at].amount;
    for (int32_t node = 0; node < problem->nodes[side]; node++) {
        int64_t supply = problem->supplies[side][node];
        bm_int128 dual = flow->infeasible ? 0 : flow->duals[side][node];
        assert_true(shipped[node] <= supply && dual >= 0 && (dual == 0 || shipped[node] == supply));
        pairs += shipped[node];
        covered += flow->cover[side] && flow->cover[side][node] ? supply : 0;
    }
    assert_int_equal(pairs, flow->pairs);
    return covered;
}

static bm_flow solve_and_check(const bm_transport *problem, bm_pool *pool) {
    bm_run run;
    bm_flow flow;
    bm_run_start(&run, NULL, NULL, "testing");
    assert_true(bm_transport_solve(&run, pool, problem, &flow));
    check_arcs(problem, &flow);
    int64_t covered = check_side(problem, &flow, 0) + check_side(problem, &flow, 1);
    int64_t most = BM_MIN(side_supply(problem, 0), side_supply(problem, 1));
    int64_t wanted = problem->size == BM_SIZE_EXACTLY ? problem->pairs : most;
    if (problem->size == BM_SIZE_ANY)
        assert_true(!flow.infeasible && flow.price == problem->threshold);
    else if (flow.pairs != wanted && problem->size == BM_SIZE_MAX)
        assert_true(!flow.infeasible && flow.cover[0] && covered == flow.pairs);
    else if (flow.pairs != wanted)
        assert_true(flow.infeasible && flow.cover[0] && covered < wanted);
    return flow;
}

static sample expand(const bm_transport *problem) {
    sample table =
        sample_new((int)side_supply(problem, 0), (int)side_supply(problem, 1), BIMATCH_INT64);
    for (int32_t row = 0; row < problem->nodes[0]; row++)
        for (int64_t arc = problem->row_start[row]; arc < problem->row_start[row + 1]; arc++) {
            int32_t column = problem->columns[arc];
            int64_t width = problem->supplies[1][column];
            int64_t corner =
                supply_before(problem, 0, row) * table.columns + supply_before(problem, 1, column);
            for (int64_t copy = 0; copy < problem->supplies[0][row] * width; copy++) {
                int64_t cell = corner + copy / width * table.columns + copy % width;
                table.present[cell] = true;
                table.integers[cell] = problem->gains[arc];
            }
        }
    return table;
}

static void assert_same_as_sparse_engine(const bm_transport *problem, const bm_flow *flow) {
    bool any_size = problem->size == BM_SIZE_ANY;
    char number[BIMATCH_TEXT_SIZE];
    snprintf(number, sizeof number, "%" PRId64,
             any_size ? (int64_t)problem->threshold : problem->pairs);
    const char *const sizes[] = {"max", "full", "any", number};
    solve_request request = {.sense = BIMATCH_MAXIMIZE,
                             .size = sizes[problem->size],
                             .threshold = any_size ? number : NULL,
                             .engine = "sparse"};
    sample table = expand(problem);
    sample_graph made = sample_graph_new(&table, LAYOUT_EDGES, BIMATCH_MAXIMIZE);
    bimatch_result *expected = solve_and_verify(
        made.graph, &request, flow->infeasible ? BIMATCH_INFEASIBLE : BIMATCH_OK, NULL);
    bm_int128 gain = 0;
    for (int64_t at = 0; at < flow->shipment_count; at++)
        gain += (bm_int128)flow->shipments[at].gain * flow->shipments[at].amount;
    int64_t more_pairs = flow->pairs - bimatch_result_pairs(expected);
    assert_true(any_size || more_pairs == 0);
    assert_true(gain - bm_integer_of(bimatch_result_weight(expected)) ==
                problem->threshold * more_pairs);
    bimatch_result_free(expected);
    sample_graph_free(&made);
    sample_free(&table);
}

static void agrees_with_the_expanded_graph(void **unused) {
    (void)unused;
    static instance made;
    for (uint64_t trial = 0; trial < 6000; trial++) {
        uint64_t seed = trial;
        bm_pool pool = {0};
        draw(&seed, trial % 20 ? 7 : MOST_NODES, &made);
        bm_flow flow = solve_and_check(&made.problem, &pool);
        assert_same_as_sparse_engine(&made.problem, &flow);
        bm_pool_release(NULL, &pool);
    }
}

/* Each side sums to 2^62, in parts of every magnitude. */
static void huge_supplies_take_few_pivots(void **unused) {
    (void)unused;
    static instance made;
    for (uint64_t trial = 0; trial < 1000; trial++) {
        uint64_t seed = trial;
        bm_pool pool = {0};
        draw(&seed, MOST_NODES, &made);
        const int32_t *nodes = made.problem.nodes;
        for (int side = 0; side < 2; side++) {
            int64_t left = (int64_t)1 << 62;
            for (int32_t node = nodes[side] - 1; node >= 0; node--) {
                int64_t part = 1 + random_below(&seed, (int64_t)1 << random_below(&seed, 57));
                left -= made.supplies[side][node] = node > 0 ? part : left;
            }
        }
        made.problem.pairs = INT64_MAX >> random_below(&seed, 12);
        assert_true(solve_and_check(&made.problem, &pool).pivots <= 20 * (nodes[0] + nodes[1] + 1));
        bm_pool_release(NULL, &pool);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_the_expanded_graph),
        cmocka_unit_test(huge_supplies_take_few_pivots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The checker's arithmetic: the gap is a true bound, and extreme numbers buy nothing. */
#include "support/known_proof.h"
#include "support/testing.h"
#include "verify/rounding.h"

enum {
    SIDE = 3,
    SHIFT = 100 /* the numbers tested are whole multiples of 2^-SHIFT */
};

static bm_int128 exactly(double value) {
    return (bm_int128)ldexp(value, SHIFT);
}

static double random_term(uint64_t *seed) {
    return ldexp((double)(random_below(seed, INT64_C(1) << 53) - (INT64_C(1) << 52)),
                 (int)random_below(seed, 70) - SHIFT);
}

static void sums_are_never_too_low(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 100000; round++) {
        double terms[4];
        bm_int128 sum = 0;
        for (int at = 0; at < 4; at++) {
            terms[at] = at == 2 && round % 2 ? -terms[0] : random_term(&seed);
            sum += exactly(terms[at]);
        }
        double bound = bm_sum_up(terms[0], terms[1], terms[2], terms[3]);
        assert_true(exactly(bound) >= sum);
        assert_true((double)(exactly(bound) - sum) <= 0x1p-50 * fabs((double)sum) + 0x1p20);
    }
    assert_true(bm_sum_up(DBL_MAX, DBL_MAX, -DBL_MAX, -DBL_MAX) < 1e-300);
    assert_true(bm_sum_up(DBL_MAX, DBL_TRUE_MIN, -DBL_MAX, 0) > 0);
    assert_true(bm_sum_up(-DBL_MAX, -DBL_MAX, 0, 0) == -DBL_MAX);
    assert_true(bm_sum_up(DBL_MAX, 1, 0, 0) == INFINITY);
}

static bm_int128 gain_at(const known_proof *proof, int64_t row, int64_t column) {
    const void *weight = bm_graph_find(proof->graph, row, column);
    return exactly(proof->shape.sign * bm_load_real(proof->graph->type, weight));
}

/* By brute force; `left` is the pairs still needed, or negative for any number. */
static bm_int128 best_gain(const known_proof *proof, int row, unsigned taken, int left) {
    if (row == proof->shape.rows || left == 0)
        return left > 0 ? -(BM_INT128_MAX / 2) : 0;
    bm_int128 best = best_gain(proof, row + 1, taken, left);
    for (int column = 0; column < proof->shape.columns; column++) {
        if (taken >> column & 1)
            continue;
        bm_int128 gain = gain_at(proof, row, column) -
                         exactly(proof->result->problem.threshold.real) +
                         best_gain(proof, row + 1, taken | 1U << column, left - 1);
        best = BM_MAX(best, gain);
    }
    return best;
}

static bm_int128 distance_from_optimum(const known_proof *proof) {
    const bimatch_result *result = proof->result;
    int left = proof->shape.size == BM_SIZE_ANY ? -1 : proof->shape.pairs;
    bm_int128 distance = best_gain(proof, 0, 0, left);
    for (int64_t pair = 0; pair < result->pairs; pair++)
        distance -= gain_at(proof, result->nodes[BIMATCH_ROWS][pair],
                            result->nodes[BIMATCH_COLUMNS][pair]) -
                    exactly(result->problem.threshold.real);
    return distance;
}

/* Every edge is made tight and then shaken, by anything from a rounding to a thousandth. */
static void the_gap_bounds_the_distance_from_the_optimum(void **state) {
    (void)state;
    uint64_t seed = 3;
    int accepted_though_beaten = 0;
    int rejected = 0;
    for (int round = 0; round < 5000; round++) {
        proof_shape shape = proof_random_shape(&seed, 5);
        shape.type = BIMATCH_FLOAT64;
        shape.unit = 0.1;
        if (shape.size == BM_SIZE_MAX)
            shape.size = BM_SIZE_ANY;
        known_proof proof;
        proof_make(&proof, shape, &seed);
        double noise = ldexp(1, -10 - (int)random_below(&seed, 40));
        for (int row = 0; row < shape.rows; row++)
            for (int column = 0; column < shape.columns; column++) {
                double shake = noise * (double)(random_below(&seed, 17) - 8) / 8;
                proof_set_gain(&proof, row, column, proof_bound(&proof, row, column) + shake);
            }
        proof_set_pairs(&proof);
        if (proof_verify(&proof) == BIMATCH_OK) {
            bm_int128 distance = distance_from_optimum(&proof);
            assert_true(distance <= exactly(proof.result->gap));
            assert_true(proof.result->gap <= 1e-9 * shape.pairs * 5.1);
            accepted_though_beaten += distance > 0;
        } else {
            /* A first pair that weighs a unit or more puts the tolerance above 1e-10 a pair. */
            assert_true(noise > 1e-11 || proof_bound(&proof, 0, 1) == 0);
            rejected++;
        }
        proof_free(&proof);
    }
    assert_true(accepted_though_beaten > 500 && rejected > 500);
}

/* The claim that the diagonal of a 3 x 3 matrix is best. */
typedef struct claim {
    bimatch_type type;
    const void *cells;
    int sign;
    bimatch_number price; /* as a gain */
    bimatch_number duals[2][SIDE];
    double gap;
    bimatch_number total;
} claim;

static bimatch_status judge(claim *diagonal) {
    ptrdiff_t size = (ptrdiff_t)bm_type_size(diagonal->type);
    bimatch_graph *graph = NULL;
    assert_int_equal(bimatch_graph_from_matrix(SIDE, SIDE, diagonal->type, diagonal->cells,
                                               SIDE * size, size, &graph, NULL),
                     BIMATCH_OK);
    bool has_threshold = bm_type_is_integer(diagonal->type) && !diagonal->price.is_integer;
    bm_run run;
    bm_run_start(&run, NULL, NULL, "testing");
    bm_problem problem;
    assert_true(bm_problem_init(&run, &problem, graph, diagonal->sign,
                                has_threshold ? BM_SIZE_ANY : BM_SIZE_FULL, 0, diagonal->price));
    bimatch_result *result = bm_result_new(&run, &problem);
    assert_true(bm_result_add_duals(&run, result));
    assert_true(bm_result_set_pairs(&run, result, (const int32_t[]){0, 1, 2}));
    result->price = diagonal->price;
    for (int side = 0; side < 2; side++)
        for (int node = 0; node < SIDE; node++)
            if (problem.exact)
                result->exact_duals[side][node] = bm_integer_of(diagonal->duals[side][node]);
            else
                result->real_duals[side][node] = diagonal->duals[side][node].real;
    bimatch_status status = bimatch_verify(result, NULL, NULL);
    diagonal->gap = result->gap;
    diagonal->total = result->weight;
    bimatch_result_free(result);
    bimatch_graph_free(graph);
    return status;
}

static void stand_ins_buy_no_tolerance(void **state) {
    (void)state;
    const double stand_ins[] = {1e18, 1e308, DBL_MAX};
    for (size_t at = 0; at < BM_LENGTH(stand_ins); at++) {
        double big = stand_ins[at];
        double cells[] = {0.5, 0.6, big, 0.6, 0.5, big, big, big, 0.5};
        claim diagonal = {.cells = cells, .sign = -1, .price = bm_real(-0.5)};
        assert_int_equal(judge(&diagonal), BIMATCH_OK);
        assert_true(diagonal.gap < 1e-15);
        cells[1] = cells[3] = 0.4999999;
        assert_int_equal(judge(&diagonal), BIMATCH_REJECTED);
    }
}

/* In plain doubles each of these weights vanishes beside a dual. */
static void huge_duals_hide_nothing(void **state) {
    (void)state;
    const double sizes[] = {1e18, 1e300, DBL_MAX};
    for (size_t at = 0; at < 2 * BM_LENGTH(sizes); at++) {
        double cells[] = {0, -1, -1, -1, 0, -1, -1, -1, 0};
        claim diagonal = {.cells = cells, .sign = 1, .price = bm_real(-sizes[at / 2])};
        for (int node = 0; node < SIDE; node++)
            diagonal.duals[at % 2][node] = bm_real(sizes[at / 2]);
        cells[0] = 1;
        diagonal.duals[1 - at % 2][0] = bm_real(1);
        assert_int_equal(judge(&diagonal), BIMATCH_OK);
        cells[5] = cells[7] = 0.001;
        assert_int_equal(judge(&diagonal), BIMATCH_REJECTED);
    }
}

static void totals_near_the_largest_double(void **state) {
    (void)state;
    const double none = -INFINITY;
    double cells[] = {DBL_MAX, none, none, none, DBL_MAX, none, none, none, -DBL_MAX};
    claim diagonal = {.cells = cells, .sign = 1, .price = bm_real(-DBL_MAX)};
    for (int node = 0; node < 2; node++)
        diagonal.duals[0][node] = diagonal.duals[1][node] = bm_real(DBL_MAX);
    assert_int_equal(judge(&diagonal), BIMATCH_OK);
    assert_true(diagonal.total.real == DBL_MAX);
    cells[8] = 0;
    diagonal.duals[0][2] = bm_real(DBL_MAX);
    assert_int_equal(judge(&diagonal), BIMATCH_OK);
    assert_true(diagonal.total.real == INFINITY);
}

static void integers_are_exact_at_their_limits(void **state) {
    (void)state;
    const int64_t ends[] = {INT64_MIN + 1, -(INT64_C(1) << 62), 0, INT64_C(1) << 61, INT64_MAX - 1};
    for (size_t at = 0; at < 2 * BM_LENGTH(ends); at++) {
        int sign = at % 2 ? 1 : -1;
        int64_t weight = ends[at / 2];
        int64_t worst = sign > 0 ? INT64_MIN : INT64_MAX;
        int64_t cells[] = {weight, weight, worst, weight, weight, weight, weight, weight, weight};
        claim diagonal = {.type = BIMATCH_INT64,
                          .cells = cells,
                          .sign = sign,
                          .price = bm_integer((bm_int128)sign * weight)};
        assert_int_equal(judge(&diagonal), BIMATCH_OK);
        assert_true(bm_integer_of(diagonal.total) == (bm_int128)SIDE * weight);
        cells[5] = weight + sign;
        assert_int_equal(judge(&diagonal), BIMATCH_REJECTED);
        cells[5] = ~worst;
        assert_int_equal(judge(&diagonal), BIMATCH_REJECTED);
    }
}

static void the_gap_counts_integers_that_no_double_holds(void **state) {
    (void)state;
    const int64_t big = INT64_C(1) << 62;
    const int64_t cells[] = {big, big + 100, 0, big + 100, big, 0, 0, 0, big};
    claim diagonal = {.type = BIMATCH_INT64, .cells = cells, .sign = 1, .price = bm_real(0.5)};
    for (int node = 0; node < SIDE; node++)
        diagonal.duals[0][node] = bm_real(0x1p62);
    assert_int_equal(judge(&diagonal), BIMATCH_OK);
    assert_true(diagonal.gap >= 200);
}

static void a_limit_stops_the_check(void **state) {
    (void)state;
    uint64_t seed = 4;
    const bimatch_type types[] = {BIMATCH_FLOAT64, BIMATCH_INT32};
    for (size_t at = 0; at < BM_LENGTH(types); at++) {
        known_proof proof;
        proof_make(&proof,
                   (proof_shape){400, 400, 400, types[at], PROOF_BY_ROWS, 1, BM_SIZE_FULL, 1},
                   &seed);
        assert_int_equal(bimatch_verify(proof.result, &(bimatch_options){.time_limit = 1e-9}, NULL),
                         BIMATCH_TIME_LIMIT);
        assert_int_equal(bimatch_verify(proof.result, &(bimatch_options){.memory_limit = 1}, NULL),
                         BIMATCH_MEMORY_LIMIT);
        assert_true(isnan(bimatch_result_gap(proof.result)));
        proof_free(&proof);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_are_never_too_low),
        cmocka_unit_test(the_gap_bounds_the_distance_from_the_optimum),
        cmocka_unit_test(stand_ins_buy_no_tolerance),
        cmocka_unit_test(huge_duals_hide_nothing),
        cmocka_unit_test(totals_near_the_largest_double),
        cmocka_unit_test(integers_are_exact_at_their_limits),
        cmocka_unit_test(the_gap_counts_integers_that_no_double_holds),
        cmocka_unit_test(a_limit_stops_the_check),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

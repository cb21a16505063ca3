/* A certificate comes back from its file bit for bit. */
#include "support/known_proof.h"
#include "support/scratch_file.h"
#include "support/testing.h"

#include <math.h>
#include <stdlib.h>

static void assert_same_number(bimatch_number a, bimatch_number b) {
    assert_true(a.is_integer == b.is_integer && a.real == b.real);
    assert_true(bm_integer_of(a) == bm_integer_of(b));
}

static void assert_same_proof(const bimatch_result *a, const bimatch_result *b) {
    assert_int_equal(a->problem.sign, b->problem.sign);
    assert_int_equal(a->problem.size, b->problem.size);
    assert_int_equal(a->problem.pairs, b->problem.pairs);
    assert_same_number(a->problem.threshold, b->problem.threshold);
    assert_same_number(a->weight, b->weight);
    assert_same_number(a->price, b->price);
    assert_int_equal(a->pairs, b->pairs);
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        assert_memory_equal(a->nodes[side], b->nodes[side], (size_t)a->pairs * sizeof(int64_t));
        for (int64_t node = 0; node < a->problem.graph->nodes[side]; node++) {
            assert_same_number(bm_result_dual(a, side, node), bm_result_dual(b, side, node));
            assert_true(bimatch_result_covers(a, side, node) ==
                        bimatch_result_covers(b, side, node));
        }
    }
}

/* Gives one dual 127 random bits, or any finite double. */
static void scramble_a_dual(bimatch_result *result, uint64_t *seed) {
    uint64_t bits = random_word(seed);
    if (result->problem.exact)
        result->exact_duals[BIMATCH_ROWS][0] = (bm_int128)(bits >> 1) << 64 | random_word(seed);
    else
        result->real_duals[BIMATCH_ROWS][0] =
            ldexp(random_unit(seed), (int)(bits % 2 ? bits % 2098 : 1100 + bits % 120) - 1074);
}

static void certificates_round_trip(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int round = 0; round < 300; round++) {
        known_proof proof;
        proof_make(&proof, proof_random_shape(&seed, 12), &seed);
        if (round % 2)
            scramble_a_dual(proof.result, &seed);
        bimatch_result *loaded = NULL;
        assert_int_equal(bimatch_result_write(proof.result, "certificate", path, NULL, NULL),
                         BIMATCH_OK);
        assert_int_equal(bimatch_result_read(proof.graph, path, NULL, &loaded, NULL), BIMATCH_OK);
        assert_same_proof(proof.result, loaded);
        assert_true(isnan(bimatch_result_gap(loaded)));
        assert_int_equal(bimatch_verify(loaded, NULL, NULL), proof_verify(&proof));
        bimatch_result_free(loaded);
        proof_free(&proof);
    }
}

static void reading_stops_cleanly_at_any_memory_limit(void **state) {
    (void)state;
    uint64_t seed = 6;
    known_proof proof;
    proof_make(&proof, (proof_shape){9, 8, 5, BIMATCH_INT64, PROOF_EDGES, 1, BM_SIZE_MAX, 1},
               &seed);
    assert_int_equal(bimatch_result_write(proof.result, "certificate", path, NULL, NULL),
                     BIMATCH_OK);
    bimatch_result *loaded = NULL;
    for (bimatch_options options = {.memory_limit = 1}; !loaded; options.memory_limit += 8) {
        bimatch_status status = bimatch_result_read(proof.graph, path, &options, &loaded, NULL);
        assert_int_equal(status, loaded ? BIMATCH_OK : BIMATCH_MEMORY_LIMIT);
    }
    assert_same_proof(proof.result, loaded);
    bimatch_result_free(loaded);
    proof_free(&proof);
}

static void bad_calls_are_refused(void **state) {
    (void)state;
    uint64_t seed = 7;
    known_proof proof;
    proof_make(&proof, proof_random_shape(&seed, 5), &seed);
    bimatch_result *loaded = proof.result;
    assert_int_equal(bimatch_result_write(proof.result, "xml", path, NULL, NULL),
                     BIMATCH_BAD_INPUT);
    assert_int_equal(bimatch_result_write(NULL, "csv", path, NULL, NULL), BIMATCH_BAD_INPUT);
    assert_int_equal(bimatch_result_read(proof.graph, NULL, NULL, &loaded, NULL),
                     BIMATCH_BAD_INPUT);
    assert_null(loaded);
    assert_int_equal(bimatch_verify(NULL, NULL, NULL), BIMATCH_BAD_INPUT);
    /* A loaded result can be written before it is checked. */
    proof.result->nodes[BIMATCH_COLUMNS][1] = INT64_MAX;
    assert_int_equal(bimatch_result_write(proof.result, "json", path, NULL, NULL),
                     BIMATCH_REJECTED);
    proof_free(&proof);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(certificates_round_trip),
        cmocka_unit_test(reading_stops_cleanly_at_any_memory_limit),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, make_file, remove_file);
}

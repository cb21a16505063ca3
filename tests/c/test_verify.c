/* The checker accepts true certificates, and names the fault in each tampered one. */
#include "support/known_proof.h"
#include "support/testing.h"

#include <math.h>
#include <string.h>

enum {
    ROUNDS = 400,
    MOST_NODES = 80 /* spans whole blocks of the quick pass, and their remainders */
};

/* Spoils the proof and returns the complaint to expect, or NULL if it does not apply. */
typedef const char *(*tampering)(known_proof *, uint64_t *seed);

static void try_tampering(tampering tamper, bimatch_status expected) {
    uint64_t seed = 1;
    int applied = 0;
    for (int round = 0; round < ROUNDS; round++) {
        known_proof proof;
        proof_make(&proof, proof_random_shape(&seed, MOST_NODES), &seed);
        if (proof_verify(&proof) != BIMATCH_OK)
            fail_msg("round %d: %s", round, proof.error.message);
        assert_true(proof.result->problem.exact ? proof.result->gap == 0 : proof.result->gap >= 0);
        const char *complaint = tamper(&proof, &seed);
        if (complaint) {
            applied++;
            if (proof_verify(&proof) != expected || !strstr(proof.error.message, complaint))
                fail_msg("round %d: '%s' lacks '%s'", round, proof.error.message, complaint);
            assert_true(isnan(bimatch_result_gap(proof.result)));
        }
        proof_free(&proof);
    }
    assert_true(applied >= 20);
}

static int64_t any_pair(const known_proof *proof, uint64_t *seed) {
    return random_below(seed, proof->shape.pairs);
}

static bimatch_side any_side(uint64_t *seed) {
    return (bimatch_side)random_below(seed, 2);
}

/* An edge that is not a pair. */
static bm_cell any_other_edge(const known_proof *proof, uint64_t *seed) {
    const proof_shape *shape = &proof->shape;
    bm_cell edge = {true,
                    random_below(seed, shape->size == BM_SIZE_MAX ? shape->pairs : shape->rows),
                    random_below(seed, shape->columns)};
    if (edge.row < shape->pairs && edge.column == (edge.row + 1) % shape->pairs)
        edge.column = edge.row;
    return edge;
}

static const char *pair_out_of_range(known_proof *proof, uint64_t *seed) {
    bimatch_side side = any_side(seed);
    const int64_t nodes[] = {-1, proof->graph->nodes[side], INT64_MIN, INT64_C(1) << 32};
    int64_t node = nodes[random_below(seed, 4)];
    proof->result->nodes[side][any_pair(proof, seed)] = node;
    return "does not exist";
}

static const char *node_used_twice(known_proof *proof, uint64_t *seed) {
    int64_t *nodes = proof->result->nodes[any_side(seed)];
    nodes[proof->shape.pairs - 1] = nodes[0];
    return "is in two pairs";
}

static const char *partners_swapped(known_proof *proof, uint64_t *seed) {
    int64_t *columns = proof->result->nodes[BIMATCH_COLUMNS];
    int64_t pair = 1 + random_below(seed, proof->shape.pairs - 1);
    int64_t first = columns[0];
    columns[0] = columns[pair];
    columns[pair] = first;
    return "do not meet this pair's weight";
}

static const char *pair_is_no_edge(known_proof *proof, uint64_t *seed) {
    (void)seed;
    if (proof->shape.size != BM_SIZE_MAX)
        return NULL;
    proof->result->nodes[BIMATCH_ROWS][proof->shape.pairs - 1]++;
    return "is not an edge";
}

static const char *pair_dropped(known_proof *proof, uint64_t *seed) {
    (void)seed;
    static const char *const BY_SIZE[] = {"may have at most", "the size asks for", "is unmatched",
                                          "the size asks for"};
    proof->result->pairs--;
    return BY_SIZE[proof->shape.size];
}

static const char *larger_size_claimed(known_proof *proof, uint64_t *seed) {
    if (proof->shape.size != BM_SIZE_EXACTLY)
        return NULL;
    proof->result->problem.size = random_below(seed, 2) ? BM_SIZE_MAX : BM_SIZE_FULL;
    return proof->result->problem.size == BM_SIZE_MAX ? "no cover" : "the size asks for";
}

static const char *total_changed(known_proof *proof, uint64_t *seed) {
    bimatch_number *total = &proof->result->weight;
    if (total->is_integer)
        *total = bm_integer(bm_integer_of(*total) + ((bm_int128)1 << random_below(seed, 100)));
    else
        *total = bm_real(isinf(total->real) ? -total->real : total->real + proof->shape.unit);
    return "the pairs weigh";
}

static const char *dual_raised(known_proof *proof, uint64_t *seed) {
    bimatch_side side = any_side(seed);
    proof_add_to_dual(proof, side, any_pair(proof, seed), 1);
    return "do not meet this pair's weight";
}

static const char *dual_lowered(known_proof *proof, uint64_t *seed) {
    bimatch_side side = any_side(seed);
    proof_add_to_dual(proof, side, any_pair(proof, seed), -1);
    return "the duals";
}

static const char *dual_negative(known_proof *proof, uint64_t *seed) {
    bimatch_side side = any_side(seed);
    proof_add_to_dual(proof, side, any_pair(proof, seed), -21);
    return "negative dual";
}

static const char *dual_on_unmatched_node(known_proof *proof, uint64_t *seed) {
    bimatch_side side = any_side(seed);
    if (proof->shape.pairs == proof->graph->nodes[side])
        return NULL;
    proof_add_to_dual(proof, side, proof->graph->nodes[side] - 1, 1);
    return "is unmatched";
}

static const char *dual_not_finite(known_proof *proof, uint64_t *seed) {
    if (proof->result->problem.exact)
        return NULL;
    double value = random_below(seed, 2) ? NAN : INFINITY;
    if (random_below(seed, 2))
        proof_add_to_price(proof, value);
    else
        proof_add_to_dual(proof, any_side(seed), 1, value);
    return "not finite";
}

/* Each pair's sum stays the same modulo 2^128. */
static const char *duals_wrap_around(known_proof *proof, uint64_t *seed) {
    (void)seed;
    if (!proof->result->problem.exact || proof->shape.size == BM_SIZE_ANY)
        return NULL;
    for (int64_t node = 0; node < proof->shape.pairs; node++)
        for (int side = 0; side < 2; side++)
            proof_add_to_dual(proof, (bimatch_side)side, node, 0x1.8p126);
    proof_add_to_price(proof, 0x1p126);
    return "too large";
}

static const char *price_changed(known_proof *proof, uint64_t *seed) {
    proof_add_to_price(proof, random_below(seed, 2) ? 1 : -1);
    return proof->shape.size == BM_SIZE_ANY ? "not the threshold" : "the duals";
}

static const char *edge_improved(known_proof *proof, uint64_t *seed) {
    bm_cell edge = any_other_edge(proof, seed);
    proof_set_gain(proof, edge.row, edge.column, proof_bound(proof, edge.row, edge.column) + 1);
    return "better than the duals allow";
}

static const char *weight_is_bad(known_proof *proof, uint64_t *seed) {
    if (proof->result->problem.exact)
        return NULL;
    bm_cell edge = random_below(seed, 4) ? any_other_edge(proof, seed) : (bm_cell){true, 0, 1};
    proof_set_gain(proof, edge.row, edge.column, random_below(seed, 2) ? NAN : INFINITY);
    return "the weight is";
}

static const char *cover_changed(known_proof *proof, uint64_t *seed) {
    if (proof->shape.size != BM_SIZE_MAX)
        return NULL;
    int64_t node = any_pair(proof, seed);
    bool moves = random_below(seed, 2);
    proof->result->cover[BIMATCH_COLUMNS][node] = 1;
    proof->result->cover[BIMATCH_ROWS][node] = !moves;
    return moves ? "the cover misses" : "may have at most";
}

static const char *infeasibility_overstated(known_proof *proof, uint64_t *seed) {
    bimatch_result *result = proof->result;
    if (proof->shape.size != BM_SIZE_MAX)
        return NULL;
    result->infeasible = true;
    result->pairs = 0;
    assert_int_equal(proof_verify(proof), BIMATCH_REJECTED);
    result->problem.size = BM_SIZE_FULL;
    assert_int_equal(proof_verify(proof), BIMATCH_OK);
    result->problem.size = BM_SIZE_EXACTLY;
    result->problem.pairs = proof->shape.pairs + 1;
    assert_int_equal(proof_verify(proof), BIMATCH_OK);
    result->problem.pairs--;
    bool drops = random_below(seed, 2);
    result->cover[BIMATCH_ROWS][any_pair(proof, seed)] = !drops;
    return drops ? "the cover misses" : "may have at most";
}

typedef struct trial {
    tampering tamper;
    bimatch_status status;
} trial;

static void run_trial(void **state) {
    const trial *chosen = *state;
    try_tampering(chosen->tamper, chosen->status);
}

#define TRIAL(tamper, status)                                                                      \
    {                                                                                              \
#tamper, run_trial, NULL, NULL, &(trial) {                                                 \
            tamper, status                                                                         \
        }                                                                                          \
    }

int main(void) {
    const struct CMUnitTest tests[] = {
        TRIAL(pair_out_of_range, BIMATCH_REJECTED),
        TRIAL(node_used_twice, BIMATCH_REJECTED),
        TRIAL(partners_swapped, BIMATCH_REJECTED),
        TRIAL(pair_is_no_edge, BIMATCH_REJECTED),
        TRIAL(pair_dropped, BIMATCH_REJECTED),
        TRIAL(larger_size_claimed, BIMATCH_REJECTED),
        TRIAL(total_changed, BIMATCH_REJECTED),
        TRIAL(dual_raised, BIMATCH_REJECTED),
        TRIAL(dual_lowered, BIMATCH_REJECTED),
        TRIAL(dual_negative, BIMATCH_REJECTED),
        TRIAL(dual_on_unmatched_node, BIMATCH_REJECTED),
        TRIAL(dual_not_finite, BIMATCH_REJECTED),
        TRIAL(duals_wrap_around, BIMATCH_REJECTED),
        TRIAL(price_changed, BIMATCH_REJECTED),
        TRIAL(edge_improved, BIMATCH_REJECTED),
        TRIAL(weight_is_bad, BIMATCH_BAD_WEIGHT),
        TRIAL(cover_changed, BIMATCH_REJECTED),
        TRIAL(infeasibility_overstated, BIMATCH_REJECTED),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

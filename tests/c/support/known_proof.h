/* Graphs built around a certificate chosen beforehand, so that no engine is involved.
 *
 * Row i is paired with column (i + 1) % pairs for i < pairs, and those pairs have positive duals.
 * Every other edge is at least one unit worse than the duals allow. */
#ifndef TESTS_SUPPORT_KNOWN_PROOF_H
#define TESTS_SUPPORT_KNOWN_PROOF_H

#include "core/result.h"

typedef enum proof_layout {
    PROOF_BY_ROWS,
    PROOF_BY_COLUMNS,
    PROOF_STRIDED,
    PROOF_MASKED,
    PROOF_EDGES,
    PROOF_LAYOUTS
} proof_layout;

typedef struct proof_shape {
    int32_t rows;
    int32_t columns;
    int32_t pairs;
    bimatch_type type;
    proof_layout layout;
    int sign;
    bm_size size; /* max needs fewer pairs than either side has nodes, and gets a cover */
    double unit;  /* of weights and duals; 1 for integers */
} proof_shape;

typedef struct known_proof {
    proof_shape shape;
    bm_run run;
    bm_pool pool;
    bimatch_graph *graph;
    bimatch_result *result;
    bimatch_error error;
} known_proof;

/* Any type, layout, sense and size, with 3 to `most` nodes a side and at least 2 pairs. */
proof_shape proof_random_shape(uint64_t *seed, int32_t most);

void proof_make(known_proof *proof, proof_shape shape, uint64_t *seed);
void proof_free(known_proof *proof);

/* Amounts are gains in units. The edge must be stored in the graph. */
void proof_set_gain(known_proof *proof, int64_t row, int64_t column, double gain);
void proof_add_to_dual(known_proof *proof, bimatch_side side, int64_t node, double amount);
void proof_add_to_price(known_proof *proof, double amount);

/* The gain, in units, that the duals allow an edge. */
double proof_bound(const known_proof *proof, int64_t row, int64_t column);

/* States the pairs and their total anew. */
void proof_set_pairs(known_proof *proof);

bimatch_status proof_verify(known_proof *proof);

#endif

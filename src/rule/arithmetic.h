/* The operators of the language on vectors. They work in place on `a`, may change `b`, note their
 * faults in the circuit, and may collect garbage: both operands must be in registers. */
#ifndef BM_RULE_ARITHMETIC_H
#define BM_RULE_ARITHMETIC_H

#include "rule/terms.h"
#include "rule/vector.h"

/* If `modulus` is not 0, the result need only be congruent to the true one. */
void bm_vector_operate(bm_circuit *circuit, bm_term_kind kind, bm_vector *a, bm_vector *b,
                       int64_t modulus);

/* Makes a vector smaller in size than `modulus`, and leaves it congruent. 0 changes nothing. */
void bm_vector_reduce(bm_circuit *circuit, bm_vector *a, int64_t modulus);

/* `kind` is BM_TERM_DIVIDE or BM_TERM_MODULO. */
void bm_vector_divide(bm_circuit *circuit, bm_term_kind kind, bm_vector *a, bm_vector *b);

void bm_vector_negate(bm_circuit *circuit, bm_vector *a, bm_node pairs);
void bm_vector_abs(bm_circuit *circuit, bm_vector *a);

#endif

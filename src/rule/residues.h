/* Division of an index by a constant, built directly. Each bit of the result asks whether
 * (value % modulus) // unit is odd, and an automaton answers that from the top bit down, with the
 * residue so far as its state. */
#ifndef BM_RULE_RESIDUES_H
#define BM_RULE_RESIDUES_H

#include "rule/terms.h"
#include "rule/vector.h"

/* For a >= 0 and b > 0. False, with nothing done, unless b is a constant and each bit of a is a
 * constant or a bit of one and the same index. */
bool bm_divide_index(bm_circuit *circuit, bm_term_kind kind, bm_vector *a, const bm_vector *b);

#endif

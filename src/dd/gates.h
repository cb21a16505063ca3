/* Relations as the wires of a circuit: the bits of x and y, and gates of three inputs. */
#ifndef BM_DD_GATES_H
#define BM_DD_GATES_H

#include "dd/relation.h"

typedef enum bm_gate {
    BM_GATE_CHOOSE, /* b where a holds, and c elsewhere */
    BM_GATE_PARITY, /* the low bit of a + b + c, and of a - b - c */
    BM_GATE_CARRY,  /* a + b + c > 1 */
    BM_GATE_BORROW  /* a - b - c < 0 */
} bm_gate;

bm_node bm_relation_gate(bm_dd *dd, bm_gate gate, bm_node a, bm_node b, bm_node c);

static inline bm_node bm_gate_and(bm_dd *dd, bm_node a, bm_node b) {
    return bm_relation_gate(dd, BM_GATE_CHOOSE, a, b, BM_NONE);
}

static inline bm_node bm_gate_or(bm_dd *dd, bm_node a, bm_node b) {
    return bm_relation_gate(dd, BM_GATE_CHOOSE, a, BM_ALL, b);
}

static inline bm_node bm_gate_xor(bm_dd *dd, bm_node a, bm_node b) {
    return bm_relation_gate(dd, BM_GATE_PARITY, a, b, BM_NONE);
}

static inline bm_node bm_gate_minus(bm_dd *dd, bm_node a, bm_node b) {
    return bm_relation_gate(dd, BM_GATE_CHOOSE, b, BM_NONE, a);
}

static inline bm_node bm_gate_not(bm_dd *dd, bm_node a) {
    return bm_gate_minus(dd, BM_ALL, a);
}

/* The leaf, and the branch, of a relation that looks only at the index on `side`. */
bm_node bm_relation_side_leaf(bm_dd *dd, bimatch_side side, uint64_t members);
bm_node bm_relation_side_branch(bm_dd *dd, bimatch_side side, int level, bm_node low, bm_node high);

/* The pairs whose index on `side` has a bit set. */
bm_node bm_relation_index_bit(bm_dd *dd, bimatch_side side, int position);

/* All 64 rows of a leaf, which are put in `room` unless the leaf stores them all. */
const uint64_t *bm_relation_rows(const bm_dd *dd, bm_node leaf, uint64_t room[BM_TILE]);

/* One pair of a relation that is not empty. */
void bm_relation_example(const bm_dd *dd, bm_node relation, int64_t pair[2]);

bool bm_relation_has(const bm_dd *dd, bm_node relation, const int64_t pair[2]);

#endif

/* Integer functions of pairs, as vectors of relations: one for each bit of the two's complement.
 *
 * A vector need be right only at the pairs that the circuit cares about and that have no fault.
 * There it lies within its bounds, which set its width. Operations work in place on their first
 * vector, which may also be the second. */
#ifndef BM_RULE_VECTOR_H
#define BM_RULE_VECTOR_H

#include "dd/gates.h"
#include "rule/big.h"

enum {
    BM_REGISTERS = 16
};

typedef struct bm_bounds {
    bm_big low;
    bm_big high;
} bm_bounds;

typedef struct bm_vector {
    bm_bounds bounds;
    int width;
    bm_node bits[BM_BIG_BITS]; /* the least significant first, and the sign last */
} bm_vector;

/* Garbage may be collected within any operation of arithmetic.h, so what is needed after one must
 * be in a register, or be kept by the circuit's owner. */
typedef struct bm_circuit {
    bm_dd *dd;
    bm_node care;
    bm_node faults; /* the pairs at which evaluation has failed */
    bm_vector indices[2];
    bm_vector registers[BM_REGISTERS];
    int registers_used;
    void (*keep_roots)(const void *owner);
    const void *owner;
} bm_circuit;

/* A register that holds 0. Registers are given back by restoring `registers_used`. */
bm_vector *bm_take_register(bm_circuit *circuit);
bm_vector *bm_take_copy(bm_circuit *circuit, const bm_vector *source);

/* A safe point. False if the run has failed. */
bool bm_circuit_collect(bm_circuit *circuit);

/* The pairs at which vectors must be right. */
bm_node bm_circuit_live(const bm_circuit *circuit);
void bm_circuit_fault(bm_circuit *circuit, bm_node pairs);

static inline bm_node bm_vector_bit(const bm_vector *a, int position) {
    return a->bits[BM_MIN(position, a->width - 1)];
}

static inline bm_node bm_vector_sign(const bm_vector *a) {
    return a->bits[a->width - 1];
}

static inline bool bm_vector_is_constant(const bm_vector *a) {
    return bm_big_compare(&a->bounds.low, &a->bounds.high) == 0;
}

static inline int bm_bounds_width(const bm_bounds *bounds) {
    int low = bm_big_width(&bounds->low);
    int high = bm_big_width(&bounds->high);
    return BM_MAX(low, high);
}

void bm_vector_copy(bm_vector *a, const bm_vector *source);
void bm_vector_constant(bm_vector *a, bm_big value);

/* 1 at the given pairs, and 0 elsewhere. */
void bm_vector_truth(bm_vector *a, bm_node pairs);

/* Gives a vector bounds that the caller knows to hold, and the width that goes with them. */
void bm_vector_bound(bm_vector *a, bm_big low, bm_big high);

/* Finds the exact bounds at the live pairs: x - y has three bits near the diagonal. */
void bm_vector_narrow(bm_circuit *circuit, bm_vector *a);

/* Cuts a vector down to `width` bits. It is a fault where the value needs more. */
void bm_vector_fit(bm_circuit *circuit, bm_vector *a, int width);

bm_node bm_vector_nonzero(bm_dd *dd, const bm_vector *a);
bm_node bm_vector_less(bm_dd *dd, const bm_vector *a, const bm_vector *b);
bm_node bm_vector_unequal(bm_dd *dd, const bm_vector *a, const bm_vector *b);

/* Replaces a by b at the given pairs. */
void bm_vector_replace(bm_dd *dd, bm_vector *a, bm_node pairs, const bm_vector *b);

void bm_vector_add(bm_dd *dd, bm_vector *a, const bm_vector *b);
void bm_vector_subtract(bm_dd *dd, bm_vector *a, const bm_vector *b);
void bm_vector_connect(bm_dd *dd, bm_connective connective, bm_vector *a, const bm_vector *b);
void bm_vector_min(bm_dd *dd, bm_vector *a, const bm_vector *b);
void bm_vector_max(bm_dd *dd, bm_vector *a, const bm_vector *b);

/* a * 2^count, rounded down. The count may be negative. */
void bm_vector_scale(bm_vector *a, int count);

#endif

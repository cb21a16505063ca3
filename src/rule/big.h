/* The integers of a rule, in two's complement. A value has at most BM_VALUE_BITS bits, and the type
 * has room for the product of two, so an operation is done first and judged afterwards. */
#ifndef BM_RULE_BIG_H
#define BM_RULE_BIG_H

#include "core/limits.h"
#include "dd/logic.h"

enum {
    BM_BIG_LIMBS = 2 * BM_VALUE_BITS / 64 + 1,
    BM_BIG_BITS = 64 * BM_BIG_LIMBS
};

typedef struct bm_big {
    uint64_t limb[BM_BIG_LIMBS]; /* least significant first */
} bm_big;

bm_big bm_big_of(int64_t value);

/* The bits it needs, with the sign: 1 for 0 and for -1. */
int bm_big_width(const bm_big *a);

/* Below, at or above 0, as a - b is. */
int bm_big_compare(const bm_big *a, const bm_big *b);

bm_big bm_big_add(bm_big a, bm_big b);
bm_big bm_big_subtract(bm_big a, bm_big b);
bm_big bm_big_multiply(bm_big a, bm_big b);
bm_big bm_big_connect(bm_connective connective, bm_big a, bm_big b);

/* a * 2^count, rounded down. The count may be negative. */
bm_big bm_big_shift(bm_big a, int count);

/* a / b, rounded down. b is not 0. */
bm_big bm_big_divide(bm_big a, bm_big b);

bm_big bm_big_abs(bm_big a);

/* The ones in the absolute value. */
int bm_big_popcount(bm_big a);

static inline bool bm_big_bit(const bm_big *a, int position) {
    return a->limb[position / 64] >> position % 64 & 1;
}

static inline bool bm_big_is_negative(const bm_big *a) {
    return bm_big_bit(a, BM_BIG_BITS - 1);
}

static inline bool bm_big_is_small(const bm_big *a) {
    return bm_big_width(a) <= 64;
}

/* For a value that is small. */
static inline int64_t bm_big_small(const bm_big *a) {
    return (int64_t)a->limb[0];
}

static inline bool bm_big_is_zero(const bm_big *a) {
    return a->limb[0] == 0 && bm_big_width(a) == 1;
}

static inline bm_big bm_big_min(bm_big a, bm_big b) {
    return bm_big_compare(&a, &b) < 0 ? a : b;
}

static inline bm_big bm_big_max(bm_big a, bm_big b) {
    return bm_big_compare(&a, &b) > 0 ? a : b;
}

static inline bm_big bm_big_negate(bm_big a) {
    return bm_big_subtract(bm_big_of(0), a);
}

/* 2^bits - 1. */
static inline bm_big bm_big_ones(int bits) {
    return bm_big_subtract(bm_big_shift(bm_big_of(1), bits), bm_big_of(1));
}

#endif

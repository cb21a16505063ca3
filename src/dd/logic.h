/* The Boolean connectives that sets and relations share. */
#ifndef BM_DD_LOGIC_H
#define BM_DD_LOGIC_H

#include "dd/store.h"

typedef enum bm_connective {
    BM_AND,
    BM_OR,
    BM_XOR,
    BM_MINUS
} bm_connective;

static inline uint64_t bm_connect_words(bm_connective connective, uint64_t a, uint64_t b) {
    switch (connective) {
    case BM_AND:
        return a & b;
    case BM_OR:
        return a | b;
    case BM_XOR:
        return a ^ b;
    default:
        return a & ~b;
    }
}

/* The terminal cases: true when the result is one of the operands or a constant. */
static inline bool bm_connect_at_once(bm_connective connective, bm_node a, bm_node b,
                                      bm_node *result) {
    switch (connective) {
    case BM_AND:
        *result = a == BM_NONE || b == BM_ALL ? a : b;
        return a <= BM_ALL || b <= BM_ALL || a == b;
    case BM_OR:
        *result = a == BM_ALL || b == BM_NONE ? a : b;
        return a <= BM_ALL || b <= BM_ALL || a == b;
    case BM_XOR:
        *result = a ^ b;
        return a == BM_NONE || b == BM_NONE || a == b;
    default:
        *result = b == BM_NONE ? a : BM_NONE;
        return a == BM_NONE || b <= BM_ALL || a == b;
    }
}

#endif

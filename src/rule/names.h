/* The names that a rule has defined so far, in a hash table. */
#ifndef BM_RULE_NAMES_H
#define BM_RULE_NAMES_H

#include "rule/lexer.h"

typedef struct bm_definition {
    bm_token name;
    bm_place place; /* where its expression begins */
    bm_term_id term;
} bm_definition;

/* Zeroed, it is empty. */
typedef struct bm_definitions {
    bm_definition *slots;
    size_t count;
    size_t capacity; /* a power of two */
} bm_definitions;

/* NULL if there is none. */
const bm_definition *bm_find_definition(const bm_definitions *names, const char *text,
                                        size_t length);

/* The name is new. */
void bm_add_definition(bm_run *run, bm_pool *pool, bm_definitions *names, bm_definition definition);

#endif

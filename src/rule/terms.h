/* A parsed rule: terms that refer to earlier terms by number. A term that is used more than once is
 * reached through a BM_TERM_SHARED, so that its value can be remembered. The value of a table is
 * the number of its term. */
#ifndef BM_RULE_TERMS_H
#define BM_RULE_TERMS_H

#include "rule/big.h"
#include "rule/rule.h"

typedef int32_t bm_term_id;

typedef enum bm_term_kind {
    BM_TERM_SMALL, /* a constant of 64 bits */
    BM_TERM_WIDE,  /* operand 0 is its place in `wides` */
    BM_TERM_X,
    BM_TERM_Y,
    BM_TERM_TABLE,  /* operand 0 is its first place in `items`, and operand 1 its length */
    BM_TERM_SHARED, /* operand 1 numbers the shared terms */
    BM_TERM_IF,     /* the condition, then the values if true and if false */
    BM_TERM_INDEX,
    /* The rest work on two integers. Those that need only one ignore the second. */
    BM_TERM_ADD,
    BM_TERM_SUBTRACT,
    BM_TERM_MULTIPLY,
    BM_TERM_POWER, /* the exponent does not vary */
    BM_TERM_DIVIDE,
    BM_TERM_MODULO,
    BM_TERM_SHIFT_LEFT,
    BM_TERM_SHIFT_RIGHT,
    BM_TERM_BIT_AND,
    BM_TERM_BIT_OR,
    BM_TERM_BIT_XOR,
    BM_TERM_MIN,
    BM_TERM_MAX,
    BM_TERM_ABS,
    BM_TERM_POPCOUNT,
    BM_TERM_LESS,
    BM_TERM_LESS_EQUAL,
    BM_TERM_GREATER,
    BM_TERM_GREATER_EQUAL,
    BM_TERM_EQUAL,
    BM_TERM_UNEQUAL
} bm_term_kind;

enum {
    BM_ZERO_TERM = 0,       /* the first term is the constant 0 */
    BM_CONDITION_TERM = -1, /* as a value of BM_TERM_IF: the condition itself, for `and` and `or` */
    BM_MIXED_DEPTH = -1
};

/* From 1; columns count characters. Line 0 is in a setting. */
typedef struct bm_place {
    int32_t line;
    int32_t column;
} bm_place;

typedef struct bm_term {
    union {
        int64_t small;
        bm_term_id operand[3];
    };
    bm_place place;
    int32_t depth; /* 0 for an integer, 1 for a table of integers, ..., or BM_MIXED_DEPTH */
    uint8_t kind;
    bool is_constant; /* an integer, or a table of constants */
    bool varies;      /* a term that neither varies nor is constant has a fault */
    bool multiplies;  /* it is a product or a power, or a sum with one in it */
} bm_term;

struct bm_rule {
    const char *source;
    bm_term *terms;
    bm_term_id *items;
    bm_big *wides;
    int32_t shared_count;
    int32_t longest_table;
    bm_term_id edge;
    bm_term_id weight;
    bm_place weight_place;
    bm_setting *settings;
    size_t setting_count;
};

/* For a constant integer. */
static inline bm_big bm_term_value(const bm_rule *rule, const bm_term *term) {
    return term->kind == BM_TERM_SMALL ? bm_big_of(term->small) : rule->wides[term->operand[0]];
}

/* Negative indices count from the end. -1 if there is no such item. */
static inline bm_term_id bm_table_item(const bm_rule *rule, const bm_term *table, int64_t index) {
    int64_t length = table->operand[1];
    if (index < -length || index >= length)
        return -1;
    return rule->items[table->operand[0] + (index < 0 ? index + length : index)];
}

#endif

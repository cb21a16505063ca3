/* Parses expressions, by Python's precedence. It recurses only as deep as the text is nested, which
 * is limited; chains of operators and of `else` are loops. */
#ifndef BM_RULE_EXPRESSION_H
#define BM_RULE_EXPRESSION_H

#include "rule/build.h"
#include "rule/names.h"

typedef struct bm_parser {
    bm_lexer lexer;
    bm_builder builder;
    bm_pool scratch;
    bm_definitions names;
    int nesting;
    bm_term_id *pending; /* a stack of the items and arguments read so far */
    size_t pending_count;
    size_t pending_capacity;
} bm_parser;

bm_term_id bm_parse_expression(bm_parser *parser);

/* Passes the current token if it is `symbol`. */
bool bm_accept(bm_parser *parser, const char *symbol);

/* Fails the run: the current token is not `what`. */
void bm_expected(bm_parser *parser, const char *what);

/* Whether a name is x, y or a function. */
bool bm_is_built_in(const bm_token *name);

#endif

/* The tokens of a rule. Whatever Python has and rules lack is refused here by name if one token
 * gives it away. Once the run has failed, every token is BM_TOKEN_END. */
#ifndef BM_RULE_LEXER_H
#define BM_RULE_LEXER_H

#include "rule/terms.h"

typedef enum bm_token_kind {
    BM_TOKEN_END,
    BM_TOKEN_LINE_END, /* or a semicolon; line ends within brackets are skipped */
    BM_TOKEN_NUMBER,
    BM_TOKEN_NAME,
    BM_TOKEN_SYMBOL /* an operator, a bracket or a keyword */
} bm_token_kind;

typedef struct bm_token {
    bm_token_kind kind;
    const char *text;
    int length;
    bm_place place;
} bm_token;

/* Set the first five fields, and call bm_next_token. */
typedef struct bm_lexer {
    bm_run *run;
    const bm_rule *rule;
    const char *next;
    const char *end; /* holds a zero byte */
    bm_place place;  /* of `next` */
    int open_brackets;
    bm_token token;
    bm_big number; /* of a BM_TOKEN_NUMBER */
} bm_lexer;

void bm_next_token(bm_lexer *lexer);

bool bm_token_is(const bm_token *token, const char *text);

/* How much of a token a message shows, for "%.*s". */
int bm_token_shown(const bm_token *token);

#endif

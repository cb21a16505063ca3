#include "rule/expression.h"

#include "rule/evaluate.h"

#include <stdio.h>

typedef enum precedence {
    OR,
    AND,
    NOT,
    COMPARISON,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    SHIFT,
    SUM,
    PRODUCT,
    SIGN
} precedence;

typedef struct infix {
    const char *text;
    precedence level;
    bm_term_kind kind;
} infix;

static const infix INFIXES[] = {
    {"or", OR, BM_TERM_IF},
    {"and", AND, BM_TERM_IF},
    {"<", COMPARISON, BM_TERM_LESS},
    {"<=", COMPARISON, BM_TERM_LESS_EQUAL},
    {">", COMPARISON, BM_TERM_GREATER},
    {">=", COMPARISON, BM_TERM_GREATER_EQUAL},
    {"==", COMPARISON, BM_TERM_EQUAL},
    {"!=", COMPARISON, BM_TERM_UNEQUAL},
    {"|", BIT_OR, BM_TERM_BIT_OR},
    {"^", BIT_XOR, BM_TERM_BIT_XOR},
    {"&", BIT_AND, BM_TERM_BIT_AND},
    {"<<", SHIFT, BM_TERM_SHIFT_LEFT},
    {">>", SHIFT, BM_TERM_SHIFT_RIGHT},
    {"+", SUM, BM_TERM_ADD},
    {"-", SUM, BM_TERM_SUBTRACT},
    {"*", PRODUCT, BM_TERM_MULTIPLY},
    {"//", PRODUCT, BM_TERM_DIVIDE},
    {"%", PRODUCT, BM_TERM_MODULO},
};

static const struct built_in {
    const char *name;
    bm_term_kind kind;
} BUILT_INS[] = {{"x", BM_TERM_X},     {"y", BM_TERM_Y},     {"abs", BM_TERM_ABS},
                 {"min", BM_TERM_MIN}, {"max", BM_TERM_MAX}, {"popcount", BM_TERM_POPCOUNT}};

#define fail(parser, ...) bm_rule_fail((parser)->lexer.run, (parser)->lexer.rule, __VA_ARGS__)

static bm_term_id parse_from(bm_parser *parser, precedence least);

static const struct built_in *find_built_in(const bm_token *name) {
    for (size_t at = 0; at < BM_LENGTH(BUILT_INS); at++)
        if (bm_token_is(name, BUILT_INS[at].name))
            return &BUILT_INS[at];
    return NULL;
}

bool bm_is_built_in(const bm_token *name) {
    return find_built_in(name) != NULL;
}

bool bm_accept(bm_parser *parser, const char *symbol) {
    if (!bm_token_is(&parser->lexer.token, symbol))
        return false;
    bm_next_token(&parser->lexer);
    return true;
}

void bm_expected(bm_parser *parser, const char *what) {
    const bm_token *token = &parser->lexer.token;
    const char *hint = bm_token_is(token, "=")   ? "; equality is written =="
                       : bm_token_is(token, ",") ? "; a table is written in [ ]"
                                                 : "";
    if (token->length == 0)
        fail(parser, token->place, "expected %s, but the line ends", what);
    else
        fail(parser, token->place, "expected %s, not '%.*s'%s", what, bm_token_shown(token),
             token->text, hint);
}

static void close_bracket(bm_parser *parser, bm_place opened, const char *closing) {
    if (bm_accept(parser, closing))
        return;
    if (parser->lexer.token.kind == BM_TOKEN_END)
        fail(parser, opened, "this bracket is never closed");
    char what[80];
    (void)snprintf(what, sizeof what, "'%s' to close the bracket at %d:%d", closing, opened.line,
                   opened.column);
    bm_expected(parser, what);
}

/* The caller lowers `nesting` again. */
static bool nest(bm_parser *parser) {
    if (parser->nesting++ > BM_MAX_RULE_NESTING)
        fail(parser, parser->lexer.token.place,
             "the expression is nested more than %d deep; give its parts names",
             BM_MAX_RULE_NESTING);
    return bm_ok(parser->lexer.run);
}

static bm_term_id parse_nested(bm_parser *parser, precedence least) {
    bm_term_id term = nest(parser) ? parse_from(parser, least) : BM_ZERO_TERM;
    parser->nesting--;
    return term;
}

static bool push(bm_parser *parser, bm_term_id term) {
    bm_term_id *pending =
        bm_reserve(parser->lexer.run, &parser->scratch, parser->pending, &parser->pending_capacity,
                   parser->pending_count + 1, sizeof *pending);
    if (!pending)
        return false;
    parser->pending = pending;
    pending[parser->pending_count++] = term;
    return true;
}

/* Parses up to a closing bracket. The items stay valid until the next is pushed. */
static const bm_term_id *parse_items(bm_parser *parser, bm_place opened, const char *closing,
                                     size_t *count) {
    const bm_token *token = &parser->lexer.token;
    size_t first = parser->pending_count;
    while (token->kind != BM_TOKEN_END && !bm_token_is(token, closing))
        if (!push(parser, bm_parse_expression(parser)) || !bm_accept(parser, ","))
            break;
    close_bracket(parser, opened, closing);
    *count = parser->pending_count - first;
    parser->pending_count = first;
    return *count > 0 ? parser->pending + first : NULL;
}

/* min or max, of several integers or of the items of one table. */
static bm_term_id build_extreme(bm_parser *parser, bm_place place, const struct built_in *function,
                                const bm_term_id *arguments, size_t count) {
    bm_builder *builder = &parser->builder;
    const bm_term *table = bm_built(builder, count == 1 ? arguments[0] : BM_ZERO_TERM);
    if (table->kind == BM_TERM_SHARED)
        table = bm_built(builder, table->operand[0]);
    if (table->kind == BM_TERM_TABLE && table->depth == 1 && table->operand[1] > 0)
        return bm_build_table_extreme(builder, place, function->kind, table);
    if (count >= 2)
        return bm_build_extreme(builder, place, function->kind, arguments, count);
    fail(parser, place, "%s takes two or more integers, or one fixed table of integers",
         function->name);
    return BM_ZERO_TERM;
}

static bm_term_id parse_call(bm_parser *parser, bm_place place, const struct built_in *function) {
    bm_place opened = parser->lexer.token.place;
    if (!bm_accept(parser, "("))
        fail(parser, place, "%s is a function: write %s(...)", function->name, function->name);
    size_t count = 0;
    const bm_term_id *arguments = parse_items(parser, opened, ")", &count);
    if (function->kind == BM_TERM_MIN || function->kind == BM_TERM_MAX)
        return build_extreme(parser, place, function, arguments, count);
    if (count == 1)
        return bm_build_operation(&parser->builder, place, function->kind, arguments[0],
                                  BM_ZERO_TERM);
    fail(parser, place, "%s takes one argument, not %zu", function->name, count);
    return BM_ZERO_TERM;
}

static bm_term_id parse_name(bm_parser *parser) {
    const bm_token name = parser->lexer.token;
    const struct built_in *built_in = find_built_in(&name);
    const bm_definition *known = bm_find_definition(&parser->names, name.text, (size_t)name.length);
    const char *after = parser->lexer.next;
    while (*after == ' ')
        after++;
    bool is_function = built_in && built_in->kind != BM_TERM_X && built_in->kind != BM_TERM_Y;
    if (*after == '(' && !is_function)
        fail(parser, name.place, "unknown function '%.*s'; there are abs, min, max and popcount",
             bm_token_shown(&name), name.text);
    if (!built_in && !known)
        fail(parser, name.place, "unknown name '%.*s'; a name is defined on a line before its use",
             bm_token_shown(&name), name.text);
    bm_next_token(&parser->lexer);
    if (is_function)
        return parse_call(parser, name.place, built_in);
    if (built_in)
        return bm_build_variable(&parser->builder, name.place, built_in->kind);
    return known ? known->term : BM_ZERO_TERM;
}

static bm_term_id parse_atom(bm_parser *parser) {
    bm_lexer *lexer = &parser->lexer;
    bm_place place = lexer->token.place;
    bm_term_id term = BM_ZERO_TERM;
    if (lexer->token.kind == BM_TOKEN_NAME) {
        term = parse_name(parser);
    } else if (lexer->token.kind == BM_TOKEN_NUMBER) {
        term = bm_build_constant(&parser->builder, place, &lexer->number);
        bm_next_token(lexer);
    } else if (bm_accept(parser, "(")) {
        term = bm_parse_expression(parser);
        close_bracket(parser, place, ")");
    } else if (bm_accept(parser, "[")) {
        size_t count = 0;
        const bm_term_id *items = parse_items(parser, place, "]", &count);
        term = bm_build_table(&parser->builder, place, items, count);
    } else {
        bm_expected(parser, "a value");
    }
    return term;
}

static bm_term_id parse_power(bm_parser *parser) {
    bm_term_id term = parse_atom(parser);
    bm_place place = parser->lexer.token.place;
    for (; bm_accept(parser, "["); place = parser->lexer.token.place) {
        bm_term_id index = bm_parse_expression(parser);
        close_bracket(parser, place, "]");
        term = bm_build_index(&parser->builder, place, term, index);
    }
    if (!bm_accept(parser, "**"))
        return term;
    return bm_build_operation(&parser->builder, place, BM_TERM_POWER, term,
                              parse_nested(parser, SIGN));
}

/* `not a` is 0 == a, +a is 0 + a, -a is 0 - a, and ~a is -1 - a. */
static bm_term_id parse_prefixed(bm_parser *parser, precedence least) {
    bm_builder *builder = &parser->builder;
    bm_place place = parser->lexer.token.place;
    bm_term_kind kind = BM_TERM_SUBTRACT;
    bm_term_id left = BM_ZERO_TERM;
    if (least > NOT && bm_token_is(&parser->lexer.token, "not"))
        fail(parser, place, "'not' needs parentheses here");
    if (bm_accept(parser, "not"))
        kind = BM_TERM_EQUAL;
    else if (bm_accept(parser, "+"))
        kind = BM_TERM_ADD;
    else if (bm_accept(parser, "~"))
        left = bm_build_small(builder, place, -1);
    else if (!bm_accept(parser, "-"))
        return parse_power(parser);
    bm_term_id operand = parse_nested(parser, kind == BM_TERM_EQUAL ? NOT : SIGN);
    return bm_build_operation(builder, place, kind, left, operand);
}

static const infix *current_infix(const bm_parser *parser, precedence least) {
    for (const infix *row = INFIXES; row < INFIXES + BM_LENGTH(INFIXES); row++)
        if (row->level >= least && bm_token_is(&parser->lexer.token, row->text))
            return row;
    return NULL;
}

/* a < b < c is a < b and b < c. */
static bm_term_id parse_comparisons(bm_parser *parser, bm_term_id left) {
    bm_builder *builder = &parser->builder;
    bm_term_id all = BM_ZERO_TERM;
    const infix *row = current_infix(parser, COMPARISON);
    for (bool is_first = true; row; is_first = false) {
        bm_place place = parser->lexer.token.place;
        bm_next_token(&parser->lexer);
        bm_term_id right = parse_from(parser, BIT_OR);
        const infix *next = current_infix(parser, COMPARISON);
        right = next ? bm_build_shared(builder, right) : right;
        bm_term_id link = bm_build_operation(builder, place, row->kind, left, right);
        all = is_first ? link : bm_build_if(builder, place, all, link, BM_CONDITION_TERM);
        left = right;
        row = next;
    }
    return all;
}

/* An expression whose operators bind at least as tightly as `least`. */
static bm_term_id parse_from(bm_parser *parser, precedence least) {
    bm_builder *builder = &parser->builder;
    bm_term_id left = parse_prefixed(parser, least);
    for (const infix *row; (row = current_infix(parser, least));) {
        if (row->level == COMPARISON) {
            left = parse_comparisons(parser, left);
            continue;
        }
        bm_place place = parser->lexer.token.place;
        bm_next_token(&parser->lexer);
        bm_term_id right = parse_from(parser, row->level + 1);
        if (row->level == OR)
            left = bm_build_if(builder, place, left, BM_CONDITION_TERM, right);
        else if (row->level == AND)
            left = bm_build_if(builder, place, left, right, BM_CONDITION_TERM);
        else
            left = bm_build_operation(builder, place, row->kind, left, right);
    }
    return left;
}

/* A chain of `a if c else ...` is stacked, and then built from its end. */
static bm_term_id parse_conditional(bm_parser *parser) {
    size_t first = parser->pending_count;
    bm_place place = parser->lexer.token.place;
    bm_term_id term = parse_from(parser, OR);
    while (bm_accept(parser, "if") && push(parser, term) && push(parser, parse_from(parser, OR))) {
        if (!bm_accept(parser, "else"))
            bm_expected(parser, "'else'");
        term = parse_from(parser, OR);
    }
    for (size_t at = parser->pending_count; at >= first + 2; at -= 2)
        term = bm_build_if(&parser->builder, place, parser->pending[at - 1],
                           parser->pending[at - 2], term);
    parser->pending_count = first;
    return term;
}

bm_term_id bm_parse_expression(bm_parser *parser) {
    bm_term_id term = nest(parser) ? parse_conditional(parser) : BM_ZERO_TERM;
    parser->nesting--;
    return term;
}

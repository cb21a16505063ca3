/* Parses a rule's definitions, applies the settings, and finds the four names of the graph. */
#include "rule/evaluate.h"
#include "rule/expression.h"

#include <stdio.h>
#include <string.h>

static const bm_place NO_PLACE = {0, 0};

const bm_setting *bm_rule_settings(const bm_rule *rule, size_t *count) {
    *count = rule->setting_count;
    return rule->settings;
}

static const char *copy_text(bm_builder *builder, const char *text, size_t length) {
    char *copy = BM_NEW_ZEROED(builder->run, builder->pool, char, length + 1);
    return copy ? memcpy(copy, text, length) : "";
}

/* The value of the last setting of a name, or NULL. */
static const char *setting_of(const bimatch_options *options, const bm_token *name) {
    size_t length = (size_t)name->length;
    for (size_t at = options->setting_count; at-- > 0;) {
        const char *setting = options->settings[at];
        if (strncmp(setting, name->text, length) == 0 && setting[length] == '=')
            return setting + length + 1;
    }
    return NULL;
}

/* A term that neither varies nor is constant is evaluated for its message. */
static void report_fault(bm_parser *parser, bm_term_id id) {
    const bm_term *term = bm_built(&parser->builder, id);
    if (!term->varies && !term->is_constant)
        bm_check_constant(parser->lexer.run, parser->lexer.rule, id);
}

/* Parses a setting's value in place of the term that the text gave. */
static bm_term_id apply_setting(bm_parser *parser, const bm_token *name, const char *value) {
    bm_builder *builder = &parser->builder;
    bm_rule *rule = builder->rule;
    const bm_lexer outer = parser->lexer;
    const char *source = rule->source;
    char label[64];
    (void)snprintf(label, sizeof label, "the setting of %.*s", bm_token_shown(name), name->text);
    rule->source = label;
    parser->lexer = (bm_lexer){.run = builder->run,
                               .rule = rule,
                               .next = value,
                               .end = value + strlen(value),
                               .place = {0, 1}};
    bm_next_token(&parser->lexer);
    bm_term_id term = bm_parse_expression(parser);
    if (parser->lexer.token.kind != BM_TOKEN_END)
        bm_expected(parser, "the end of the value");
    if (bm_built(builder, term)->varies)
        bm_rule_fail(builder->run, rule, NO_PLACE, "the value cannot depend on x or y");
    report_fault(parser, term);
    rule->source = source;
    parser->lexer = outer;
    rule->settings[rule->setting_count++] =
        (bm_setting){copy_text(builder, name->text, (size_t)name->length),
                     copy_text(builder, value, strlen(value))};
    return term;
}

static bool check_new_name(bm_parser *parser, const bm_token *name) {
    bm_run *run = parser->lexer.run;
    const bm_rule *rule = parser->lexer.rule;
    const bm_definition *old = bm_find_definition(&parser->names, name->text, (size_t)name->length);
    if (name->kind != BM_TOKEN_NAME)
        bm_expected(parser, "a line of the form name = expression");
    else if (bm_is_built_in(name))
        bm_rule_fail(run, rule, name->place, "'%.*s' is built in, and cannot be defined",
                     name->length, name->text);
    else if (old)
        bm_rule_fail(run, rule, name->place, "'%.*s' is already defined on line %d",
                     bm_token_shown(name), name->text, old->name.place.line);
    return bm_ok(run);
}

/* Checked where it is defined, so that a later language is refused before its syntax is met. */
static void check_version(bm_parser *parser, const bm_token *name, const bm_term *term) {
    static const char NAME[] = "rule_version";
    if (name->length == sizeof NAME - 1 && memcmp(name->text, NAME, sizeof NAME - 1) == 0 &&
        (term->kind != BM_TERM_SMALL || term->small != 1))
        bm_rule_fail(parser->lexer.run, parser->lexer.rule, name->place,
                     "this bimatch reads only %s = 1", NAME);
}

static void parse_definition(bm_parser *parser) {
    bm_lexer *lexer = &parser->lexer;
    bm_run *run = lexer->run;
    const bm_token name = lexer->token;
    if (!check_new_name(parser, &name))
        return;
    bm_next_token(lexer);
    if (!bm_accept(parser, "="))
        bm_expected(parser, "'=' after the name");
    bm_place place = lexer->token.place;
    bm_term_id term = bm_parse_expression(parser);
    if (lexer->token.kind != BM_TOKEN_LINE_END && lexer->token.kind != BM_TOKEN_END)
        bm_expected(parser, "an operator or the end of the line");
    const char *value = setting_of(run->options, &name);
    if (value && bm_built(&parser->builder, term)->varies)
        bm_rule_fail(run, lexer->rule, name.place,
                     "'%.*s' cannot be set: it depends on x or y, so it is not a constant",
                     bm_token_shown(&name), name.text);
    if (value && bm_ok(run))
        term = apply_setting(parser, &name, value);
    report_fault(parser, term);
    check_version(parser, &name, bm_built(&parser->builder, term));
    bm_add_definition(run, &parser->scratch, &parser->names,
                      (bm_definition){name, place, bm_build_shared(&parser->builder, term)});
}

static void check_settings_used(const bm_parser *parser) {
    const bimatch_options *options = parser->lexer.run->options;
    for (size_t at = 0; at < options->setting_count; at++) {
        const char *setting = options->settings[at];
        bm_token name = {.text = setting, .length = (int)strcspn(setting, "=")};
        if (!bm_find_definition(&parser->names, name.text, (size_t)name.length))
            bm_rule_fail(parser->lexer.run, parser->lexer.rule, NO_PLACE,
                         "'%.*s' cannot be set: the rule defines no such constant",
                         bm_token_shown(&name), name.text);
    }
}

/* NULL if the name is not defined, which is a failure if `example` is given. */
static const bm_definition *integer_named(bm_parser *parser, const char *name,
                                          const char *example) {
    const bm_definition *found = bm_find_definition(&parser->names, name, strlen(name));
    if (!found && example)
        bm_rule_fail(parser->lexer.run, parser->lexer.rule, NO_PLACE,
                     "the rule does not define '%s'; add a line such as %s = %s", name, name,
                     example);
    return found && bm_expect_integer(&parser->builder, found->place, found->term) ? found : NULL;
}

static int64_t side_named(bm_parser *parser, const char *name) {
    const bm_definition *found = integer_named(parser, name, "1000");
    if (!found)
        return 0;
    const bm_term *term = bm_built(&parser->builder, found->term);
    if (term->kind == BM_TERM_SMALL && term->small >= 0 &&
        term->small <= (int64_t)1 << BM_MAX_INDEX_BITS)
        return term->small;
    bm_rule_fail(parser->lexer.run, parser->lexer.rule, found->place, "%s %s", name,
                 term->varies ? "cannot depend on x or y" : "must be from 0 to 2**62");
    return 0;
}

static void define_graph(bm_parser *parser, bimatch_graph *graph) {
    bm_rule *rule = parser->builder.rule;
    graph->nodes[BIMATCH_ROWS] = side_named(parser, "rows");
    graph->nodes[BIMATCH_COLUMNS] = side_named(parser, "columns");
    const bm_definition *weight = integer_named(parser, "weight", "abs(x - y)");
    const bm_definition *edge = integer_named(parser, "edge", NULL);
    if (!weight)
        return;
    rule->weight = weight->term;
    rule->weight_place = weight->place;
    rule->edge = edge ? edge->term : bm_build_small(&parser->builder, weight->place, 1);
    graph->kind = BM_GRAPH_RULE;
    graph->type = BIMATCH_INT64;
    graph->rule = rule;
}

bool bm_rule_parse(bm_run *run, const char *source, const char *text, size_t size,
                   bimatch_graph *graph) {
    if (size > (size_t)BM_MAX_RULE_MEGABYTES << 20)
        return bm_fail(run, BIMATCH_BAD_INPUT, "%s: a rule has at most %d MiB of text", source,
                       BM_MAX_RULE_MEGABYTES);
    if (run->options->setting_count > BM_MAX_RULE_SETTINGS)
        return bm_fail(run, BIMATCH_BAD_INPUT, "%s: a rule takes at most %d settings", source,
                       BM_MAX_RULE_SETTINGS);
    bm_rule *rule = BM_NEW_ZEROED(run, &graph->pool, bm_rule, 1);
    if (!rule)
        return false;
    bm_parser parser = {
        .lexer = {.run = run, .rule = rule, .next = text, .end = text + size, .place = {1, 1}},
        .builder = {.run = run, .pool = &graph->pool, .rule = rule}};
    rule->source = copy_text(&parser.builder, source, strlen(source));
    rule->settings = BM_NEW(run, &graph->pool, bm_setting, run->options->setting_count + 1);
    bm_build_small(&parser.builder, NO_PLACE, 0);
    for (bm_next_token(&parser.lexer); bm_ok(run) && parser.lexer.token.kind != BM_TOKEN_END;
         bm_next_token(&parser.lexer))
        if (parser.lexer.token.kind != BM_TOKEN_LINE_END)
            parse_definition(&parser);
    check_settings_used(&parser);
    if (bm_ok(run))
        define_graph(&parser, graph);
    bm_pool_release(run, &parser.scratch);
    return bm_ok(run);
}

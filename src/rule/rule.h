/* Rules: graphs given by formula, in the language of docs/rules.md.
 *
 * Reading turns the text into terms, with constants folded (lexer, expression, build, parse).
 * Compiling turns the terms into a diagram of weights, through vectors of relations, one for each
 * bit of a value (compile, machine, vector, arithmetic, division). A plain evaluator for one pair
 * words every fault that the diagrams find (evaluate). */
#ifndef BM_RULE_RULE_H
#define BM_RULE_RULE_H

#include "core/graph.h"
#include "dd/diagrams.h"

typedef struct bm_rule bm_rule;

/* A constant that the option "set" replaced. Each is one line of text. */
typedef struct bm_setting {
    const char *name;
    const char *value;
} bm_setting;

/* Makes `graph` the graph of the text, under the settings in the run's options. `source` names the
 * text in messages. A zero byte follows the text. The rule lives in the graph's pool. */
bool bm_rule_parse(bm_run *run, const char *source, const char *text, size_t size,
                   bimatch_graph *graph);

/* The settings that were applied, one for each name, in the order of the rule's definitions. */
const bm_setting *bm_rule_settings(const bm_rule *rule, size_t *count);

/* Sets diagrams->weights to the raw weights of the edges. It may collect garbage, and keeps only
 * what bm_diagrams_keep does. */
bool bm_rule_compile(const bm_rule *rule, bm_diagrams *diagrams);

#endif

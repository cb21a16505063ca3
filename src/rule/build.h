/* Makes terms: checks that integers and tables stand where they should, and folds constants. An
 * operation on constants that has a fault stays unfolded, as a condition may yet guard it. Once
 * the run has failed, every function returns some valid term. */
#ifndef BM_RULE_BUILD_H
#define BM_RULE_BUILD_H

#include "rule/terms.h"

typedef struct bm_builder {
    bm_run *run;
    bm_pool *pool;
    bm_rule *rule;
    size_t term_count;
    size_t term_capacity;
    size_t item_count;
    size_t item_capacity;
    size_t wide_count;
    size_t wide_capacity;
} bm_builder;

/* Valid until the next term is made. */
static inline const bm_term *bm_built(const bm_builder *builder, bm_term_id term) {
    return &builder->rule->terms[term];
}

bm_term_id bm_build_constant(bm_builder *builder, bm_place place, const bm_big *value);
bm_term_id bm_build_small(bm_builder *builder, bm_place place, int64_t value);

/* `kind` is BM_TERM_X or BM_TERM_Y. */
bm_term_id bm_build_variable(bm_builder *builder, bm_place place, bm_term_kind kind);

/* The same value, fit to be used more than once. */
bm_term_id bm_build_shared(bm_builder *builder, bm_term_id term);

bm_term_id bm_build_operation(bm_builder *builder, bm_place place, bm_term_kind kind, bm_term_id a,
                              bm_term_id b);
bm_term_id bm_build_if(bm_builder *builder, bm_place place, bm_term_id condition,
                       bm_term_id if_true, bm_term_id if_false);
bm_term_id bm_build_table(bm_builder *builder, bm_place place, const bm_term_id *items,
                          size_t count);
bm_term_id bm_build_index(bm_builder *builder, bm_place place, bm_term_id table, bm_term_id index);

/* Fails the run if the term is a table. */
bool bm_expect_integer(bm_builder *builder, bm_place place, bm_term_id term);

/* BM_TERM_MIN or BM_TERM_MAX, of one or more integers, or of a table that holds some. */
bm_term_id bm_build_extreme(bm_builder *builder, bm_place place, bm_term_kind kind,
                            const bm_term_id *items, size_t count);
bm_term_id bm_build_table_extreme(bm_builder *builder, bm_place place, bm_term_kind kind,
                                  const bm_term *table);

#endif

/* The meaning of terms at one pair, on plain integers. It folds constants, and it words the faults
 * of a rule: the diagrams tell only at which pairs there is one. */
#ifndef BM_RULE_EVALUATE_H
#define BM_RULE_EVALUATE_H

#include "rule/terms.h"

/* An operation on two integers. Returns NULL, or the cause of a fault. */
const char *bm_operate(bm_term_kind kind, const bm_big *a, const bm_big *b, bm_big *result);

/* Fails the run with the fault of a term that does not vary, if it has one. */
bool bm_check_constant(bm_run *run, const bm_rule *rule, bm_term_id term);

/* Fails the run with the fault of `edge` at a pair, or of `weight` if the pair is an edge. */
bool bm_check_pair(bm_run *run, const bm_rule *rule, int64_t x, int64_t y);

/* Fails the run with "source:line:column: cause". */
void bm_rule_fail(bm_run *run, const bm_rule *rule, bm_place place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif

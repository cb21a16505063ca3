/* Looking up tables at all pairs at once. */
#ifndef BM_RULE_LOOKUP_H
#define BM_RULE_LOOKUP_H

#include "rule/terms.h"
#include "rule/vector.h"

/* Replaces `table` by the item at `index` where that is a table or a small constant. Any other
 * item is yet to be compiled: `index` becomes its term there, and 0 elsewhere. */
void bm_look_up(bm_circuit *circuit, const bm_rule *rule, bm_vector *table, bm_vector *index);

#endif

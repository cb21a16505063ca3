/* Turns terms into vectors, on stacks of its own, so that no rule is too deep for it.
 *
 * A term is compiled for the pairs at which Python would evaluate it, its care set. That makes
 * guards work, and it keeps vectors narrow. Under `% m`, sums and products are compiled modulo m,
 * so that x * y % 7 never builds x * y. */
#ifndef BM_RULE_MACHINE_H
#define BM_RULE_MACHINE_H

#include "rule/terms.h"
#include "rule/vector.h"

typedef struct bm_machine {
    bm_circuit circuit;
    const bm_rule *rule;
    const bm_diagrams *diagrams;
    bm_pool *pool;
    bm_place place; /* of the term being worked on */
    bm_node whole;  /* the care set of the outermost term */
    struct bm_frame *frames;
    size_t frame_count;
    size_t frame_capacity;
    struct bm_stored **values;
    size_t value_count;
    size_t value_capacity;
    struct bm_shared *shared;
} bm_machine;

/* It lives in `pool`. */
bm_machine *bm_machine_new(bm_pool *pool, const bm_rule *rule, const bm_diagrams *diagrams);

/* Compiles a term for the pairs in the circuit's `care`, into a new register, and adds to the
 * circuit's faults. */
bm_vector *bm_machine_run(bm_machine *machine, bm_term_id term);

#endif

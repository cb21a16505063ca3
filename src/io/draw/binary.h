/* Textbook diagrams, made only to be drawn: reduced and ordered, one bit a node, one value a leaf.
 *
 * The solver's diagrams have four-way branches and tile leaves, and a listed graph has none, so
 * both are rebuilt here in a store of their own, whose unique table does the reducing. An index has
 * only the bits that its side needs. Bits of equal significance are neighbours, x above y. */
#ifndef BM_IO_DRAW_BINARY_H
#define BM_IO_DRAW_BINARY_H

#include "core/result.h"
#include "dd/store.h"

/* BM_NONE is the leaf for no pair. The other leaves are weights, or BM_ALL in a relation. */
typedef struct bm_binary {
    bm_dd *store;
    int bits[2]; /* by bimatch_side */
    bool weighted;
    bool is_integer;
    bm_node root;
} bm_binary;

/* W if `weighted`, else E. These fail on a diagram that is too large even to count. */
bool bm_binary_of_graph(bm_run *run, bm_pool *pool, const bimatch_graph *graph, bool weighted,
                        bm_binary *diagram);
bool bm_binary_of_matching(bm_run *run, bm_pool *pool, const bimatch_result *result,
                           bm_binary *diagram);

bm_node bm_binary_leaf_at(const bm_binary *diagram, int64_t x, int64_t y);
bimatch_number bm_binary_value(const bm_binary *diagram, bm_node leaf);

/* What a node tests, from its level. Level 1 is the last bit of y, and level 2 that of x. */
static inline bimatch_side bm_binary_side(int level) {
    return level % 2 == 0 ? BIMATCH_ROWS : BIMATCH_COLUMNS;
}

static inline int bm_binary_bit(int level) {
    return (level - 1) / 2;
}

static inline bm_node bm_binary_child(const bm_binary *diagram, bm_node node, int value) {
    return diagram->store->nodes[node].child[value];
}

#endif

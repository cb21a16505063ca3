/* Diagrams to and from plain arrays, for graphs small enough to list. */
#ifndef BM_DD_ARRAYS_H
#define BM_DD_ARRAYS_H

#include "dd/diagrams.h"

/* W as a graph of its own: a matrix if every pair is an edge. NULL on failure. */
bimatch_graph *bm_list_weights(const bm_diagrams *diagrams, int64_t edges);

typedef struct bm_placed_leaf {
    int32_t x; /* in tiles */
    int32_t y;
    bm_node leaf;
} bm_placed_leaf;

/* The two-index diagram of `level` levels with these leaves, which it reorders, and no others. */
bm_node bm_dd_assemble(bm_dd *dd, bm_placed_leaf *leaves, size_t count, int level);

bm_node bm_set_from_flags(bm_dd *dd, const uint8_t *flags, int64_t count);
bm_node bm_labels_from_values(bm_dd *dd, const bm_int128 *values, int64_t count);

/* The pairs (ends[0][k], ends[1][k]), whose rows ascend strictly. */
bm_node bm_relation_from_pairs(bm_dd *dd, int64_t *const ends[2], int64_t count);

#endif

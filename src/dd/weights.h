/* Partial functions from pairs (x, y) to a 64-bit integer, as ADDs. A pair outside the support has
 * no value at all, so no weight can be mistaken for a missing one. */
#ifndef BM_DD_WEIGHTS_H
#define BM_DD_WEIGHTS_H

#include "dd/relation.h"

typedef struct bm_range {
    int64_t low;
    int64_t high;
} bm_range;

typedef struct bm_row_entry {
    bm_range range;
    int32_t start; /* of its values */
    int32_t twin;  /* the index of the first row with the same columns and values */
} bm_row_entry;

/* A leaf. When all its values are equal, `rows` and `values` are NULL. */
typedef struct bm_weight_view {
    bm_range range;
    const bm_bit_tile *support;
    const bm_row_entry *rows; /* one for each stored row of the support */
    const int64_t *values;    /* twins share theirs */
} bm_weight_view;

/* `leaf` is not BM_NONE. */
bm_weight_view bm_weights_view(const bm_dd *dd, bm_node leaf);

/* `values` has one for each pair of the support, row after row. */
bm_node bm_weights_leaf(bm_dd *dd, const bm_bit_tile *support, const int64_t *values);

/* The same, from the values of each stored row. */
bm_node bm_weights_leaf_of_rows(bm_dd *dd, const bm_bit_tile *support, const int64_t *const *rows);
bm_node bm_weights_constant_leaf(bm_dd *dd, const bm_bit_tile *support, int64_t value);

/* The leaf cut down to `part`, which lies within its support. */
bm_node bm_weights_leaf_part(bm_dd *dd, bm_node leaf, const bm_bit_tile *part);

/* A walk over the rows of a leaf:
 *     for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);) */
typedef struct bm_weight_row {
    int index;
    uint64_t columns;
    bm_range range;
    const int64_t *values; /* one for each column, or NULL if the leaf is constant */
    int twin;              /* an earlier row that is the same, or else `index` */
    uint64_t rows_seen;
} bm_weight_row;

static inline bool bm_weights_next_row(const bm_weight_view *view, bm_weight_row *row) {
    uint64_t unseen = view->support->rows & ~row->rows_seen;
    if (unseen == 0)
        return false;
    int stored = bm_count_bits(row->rows_seen);
    const bm_row_entry *entry = view->rows ? &view->rows[stored] : NULL;
    uint64_t columns = view->support->words[stored];
    row->index = bm_lowest_bit(unseen);
    if (entry)
        row->twin = entry->twin;
    else if (columns != row->columns)
        row->twin = row->index;
    row->columns = columns;
    row->values = entry ? view->values + entry->start : NULL;
    row->range = entry ? entry->range : view->range;
    row->rows_seen |= bm_bit(row->index);
    return true;
}

static inline int64_t bm_weight_in_row(const bm_weight_row *row, int column) {
    return row->values ? row->values[bm_rank(row->columns, column)] : row->range.low;
}

bm_node bm_weights_support(bm_dd *dd, bm_node weights);

/* The least and greatest value; low > high if there is none. */
bm_range bm_weights_range(bm_dd *dd, bm_node weights);

/* The sum over at most 2^62 pairs. */
bm_int128 bm_weights_total(bm_dd *dd, bm_node weights, bm_node pairs);

/* False outside the support. */
bool bm_weights_at(const bm_dd *dd, bm_node weights, int64_t x, int64_t y, int64_t *value);

#endif

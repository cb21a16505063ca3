/* Functions from one index to a 128-bit integer, as ADDs. */
#ifndef BM_DD_LABELS_H
#define BM_DD_LABELS_H

#include "dd/store.h"

/* A leaf's values. A constant leaf stores one, and its mask is 0. */
typedef struct bm_label_view {
    const bm_int128 *values;
    int mask;
} bm_label_view;

bm_label_view bm_labels_view(const bm_dd *dd, bm_node leaf);

static inline bm_int128 bm_label(bm_label_view view, int index) {
    return view.values[index & view.mask];
}

bm_node bm_labels_leaf(bm_dd *dd, const bm_int128 values[BM_TILE]);
bm_node bm_labels_constant(bm_dd *dd, bm_int128 value);

/* factor * label + addend on the members of `set`; the other labels stay. */
bm_node bm_labels_update(bm_dd *dd, bm_node labels, bm_node set, int64_t factor, bm_int128 addend);

/* The least label on `set`, or BM_INT128_MAX if that is empty. */
bm_int128 bm_labels_least(bm_dd *dd, bm_node labels, bm_node set);

/* The members of `set` whose label exceeds `bound`. */
bm_node bm_labels_above(bm_dd *dd, bm_node labels, bm_node set, bm_int128 bound);

bm_int128 bm_labels_at(const bm_dd *dd, bm_node labels, int64_t index);

#endif

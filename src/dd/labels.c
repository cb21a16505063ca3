#include "dd/labels.h"

#include "dd/cache.h"

bm_label_view bm_labels_view(const bm_dd *dd, bm_node leaf) {
    static const bm_int128 ZERO = 0;
    if (leaf == BM_NONE)
        return (bm_label_view){&ZERO, 0};
    return (bm_label_view){bm_tile(dd, leaf),
                           (int)(bm_tile_bytes(dd, leaf) / sizeof(bm_int128)) - 1};
}

bm_node bm_labels_constant(bm_dd *dd, bm_int128 value) {
    return value == 0 ? BM_NONE : bm_dd_tile(dd, &value, sizeof value);
}

bm_node bm_labels_leaf(bm_dd *dd, const bm_int128 values[BM_TILE]) {
    for (int index = 1; index < BM_TILE; index++)
        if (values[index] != values[0])
            return bm_dd_tile(dd, values, BM_TILE * sizeof *values);
    return bm_labels_constant(dd, values[0]);
}

typedef struct affine {
    uint32_t stamp;
    int64_t factor;
    bm_int128 addend;
} affine;

static bm_node update_leaf(bm_dd *dd, bm_node leaf, uint64_t members, const affine *change) {
    bm_label_view old = bm_labels_view(dd, leaf);
    if (old.mask == 0 && members == UINT64_MAX)
        return bm_labels_constant(dd, change->factor * old.values[0] + change->addend);
    bm_int128 values[BM_TILE];
    for (int index = 0; index < BM_TILE; index++) {
        bm_int128 label = bm_label(old, index);
        values[index] = members >> index & 1 ? change->factor * label + change->addend : label;
    }
    return bm_labels_leaf(dd, values);
}

static bm_node update(bm_dd *dd, bm_node labels, bm_node set, const affine *change) {
    if (set == BM_NONE)
        return labels;
    bm_key key = {bm_op(BM_OP_LABELS_UPDATE, 0), {labels, set, change->stamp}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_top2(dd, labels, set);
    if (level == 0)
        return bm_cache_store_node(dd, &key, update_leaf(dd, labels, bm_word(dd, set), change));
    bm_node half[2];
    for (int bit = 0; bit < 2; bit++)
        half[bit] =
            update(dd, bm_child(dd, labels, level, bit), bm_child(dd, set, level, bit), change);
    return bm_cache_store_node(dd, &key, bm_dd_branch2(dd, level, half[0], half[1]));
}

bm_node bm_labels_update(bm_dd *dd, bm_node labels, bm_node set, int64_t factor, bm_int128 addend) {
    return update(dd, labels, set, &(affine){bm_cache_stamp(dd), factor, addend});
}

bm_int128 bm_labels_least(bm_dd *dd, bm_node labels, bm_node set) {
    bm_int128 least = BM_INT128_MAX;
    if (set == BM_NONE)
        return least;
    bm_key key = {bm_op(BM_OP_LABELS_LEAST, 0), {labels, set}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return bm_answer_wide(known);
    int level = bm_top2(dd, labels, set);
    if (level == 0) {
        bm_label_view view = bm_labels_view(dd, labels);
        for (uint64_t rest = view.mask ? bm_word(dd, set) : 1; rest != 0; rest &= rest - 1)
            least = BM_MIN(least, bm_label(view, bm_lowest_bit(rest)));
    }
    for (int bit = 0; level > 0 && bit < 2; bit++) {
        bm_int128 half =
            bm_labels_least(dd, bm_child(dd, labels, level, bit), bm_child(dd, set, level, bit));
        least = BM_MIN(least, half);
    }
    return bm_cache_store_wide(dd, &key, least);
}

static bm_node above(bm_dd *dd, bm_node labels, bm_node set, bm_int128 bound, uint32_t stamp) {
    if (set == BM_NONE)
        return BM_NONE;
    bm_key key = {bm_op(BM_OP_LABELS_ABOVE, 0), {labels, set, stamp}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_top2(dd, labels, set);
    if (level == 0) {
        bm_label_view view = bm_labels_view(dd, labels);
        uint64_t word = 0;
        for (int index = 0; index < BM_TILE; index++)
            word |= (uint64_t)(bm_label(view, index) > bound) << index;
        return bm_cache_store_node(dd, &key, bm_dd_word(dd, word & bm_word(dd, set)));
    }
    bm_node half[2];
    for (int bit = 0; bit < 2; bit++)
        half[bit] = above(dd, bm_child(dd, labels, level, bit), bm_child(dd, set, level, bit),
                          bound, stamp);
    return bm_cache_store_node(dd, &key, bm_dd_branch2(dd, level, half[0], half[1]));
}

bm_node bm_labels_above(bm_dd *dd, bm_node labels, bm_node set, bm_int128 bound) {
    return above(dd, labels, set, bound, bm_cache_stamp(dd));
}

bm_int128 bm_labels_at(const bm_dd *dd, bm_node labels, int64_t index) {
    return bm_label(bm_labels_view(dd, bm_dd_leaf_at(dd, labels, index)), (int)(index % BM_TILE));
}

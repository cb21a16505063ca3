#include "dd/set.h"

#include "dd/cache.h"

bm_node bm_set_combine(bm_dd *dd, bm_connective connective, bm_node a, bm_node b) {
    int level = bm_top2(dd, a, b);
    if (level == 0)
        return bm_dd_word(dd, bm_connect_words(connective, bm_word(dd, a), bm_word(dd, b)));
    bm_key key = {bm_op(BM_OP_SET_APPLY, (int)connective), {a, b}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    bm_node half[2];
    for (int bit = 0; bit < 2; bit++)
        half[bit] =
            bm_set_apply(dd, connective, bm_child(dd, a, level, bit), bm_child(dd, b, level, bit));
    return bm_cache_store_node(dd, &key, bm_dd_branch2(dd, level, half[0], half[1]));
}

/* The members among the bm_span(level) indices of one block. */
static int64_t count_within(bm_dd *dd, bm_node set, int level) {
    int own = bm_level(dd, set);
    if (own == 0)
        return (int64_t)bm_count_bits(bm_word(dd, set)) << level;
    bm_key key = {bm_op(BM_OP_SET_COUNT, 0), {set}};
    bm_answer count;
    if (!bm_cache_find(dd, &key, &count)) {
        int64_t low = count_within(dd, bm_child(dd, set, own, 0), own - 1);
        int64_t high = count_within(dd, bm_child(dd, set, own, 1), own - 1);
        count = bm_cache_store(dd, &key, (bm_answer){.integer = {low + high}});
    }
    return count.integer[0] << (level - own);
}

int64_t bm_set_count(bm_dd *dd, bm_node set) {
    return count_within(dd, set, dd->levels);
}

static bm_node first_within(bm_dd *dd, bm_node set, int level, int64_t count) {
    if (count <= 0)
        return BM_NONE;
    if (count >= count_within(dd, set, level))
        return set;
    if (level == 0) {
        uint64_t rest = bm_word(dd, set);
        for (; count > 0; count--)
            rest &= rest - 1;
        return bm_dd_word(dd, bm_word(dd, set) ^ rest);
    }
    bm_node low = bm_child(dd, set, level, 0);
    int64_t left = count - count_within(dd, low, level - 1);
    bm_node high = first_within(dd, bm_child(dd, set, level, 1), level - 1, left);
    return bm_dd_branch2(dd, level, first_within(dd, low, level - 1, count), high);
}

bm_node bm_set_first(bm_dd *dd, bm_node set, int64_t count) {
    return first_within(dd, set, dd->levels, count);
}

bm_node bm_set_below(bm_dd *dd, int64_t bound) {
    return bm_set_first(dd, BM_ALL, bound);
}

int64_t bm_set_least(const bm_dd *dd, bm_node set) {
    int64_t index = 0;
    for (int level = bm_level(dd, set); level > 0; level = bm_level(dd, set)) {
        int bit = bm_child(dd, set, level, 0) == BM_NONE;
        index += bit * bm_span(level - 1);
        set = bm_child(dd, set, level, bit);
    }
    return index + bm_lowest_bit(bm_word(dd, set));
}

bool bm_set_contains(const bm_dd *dd, bm_node set, int64_t index) {
    return bm_word(dd, bm_dd_leaf_at(dd, set, index)) >> (index % BM_TILE) & 1;
}

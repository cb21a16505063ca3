#include "query/ranks.h"

bool bm_ranks_init(bm_run *run, bm_pool *pool, bm_ranks *ranks, const bm_dd *dd) {
    *ranks = (bm_ranks){dd, BM_NEW_ZEROED(run, pool, int64_t, dd->nodes_issued)};
    return ranks->sizes != NULL;
}

static int64_t size_within(const bm_ranks *ranks, bm_node set, int level) {
    return ranks->sizes[set] << (level - bm_level(ranks->dd, set));
}

bool bm_ranks_add(bm_run *run, bm_ranks *ranks, bm_node set) {
    if (set == BM_NONE || ranks->sizes[set] != 0)
        return true;
    int level = bm_level(ranks->dd, set);
    if (level == 0)
        ranks->sizes[set] = bm_count_bits(bm_word(ranks->dd, set));
    for (int bit = 0; level > 0 && bit < 2; bit++) {
        bm_node half = bm_child(ranks->dd, set, level, bit);
        if (!bm_ranks_add(run, ranks, half))
            return false;
        ranks->sizes[set] += size_within(ranks, half, level - 1);
    }
    return bm_poll(run, 1);
}

int64_t bm_ranks_below(const bm_ranks *ranks, bm_node set, int64_t bound) {
    const bm_dd *dd = ranks->dd;
    if (bound >= bm_span(dd->levels))
        return size_within(ranks, set, dd->levels);
    int64_t rank = 0;
    for (int level = dd->levels; level > 0; level--) {
        int bit = bm_bit_at(bound, level);
        if (bit)
            rank += size_within(ranks, bm_child(dd, set, level, 0), level - 1);
        set = bm_child(dd, set, level, bit);
    }
    return rank + bm_rank(bm_word(dd, set), (int)(bound % BM_TILE));
}

int64_t bm_ranks_select(const bm_ranks *ranks, bm_node set, bool inside, int64_t rank) {
    const bm_dd *dd = ranks->dd;
    int64_t index = 0;
    for (int level = dd->levels; level > 0; level--) {
        int64_t members = size_within(ranks, bm_child(dd, set, level, 0), level - 1);
        int64_t low = inside ? members : bm_span(level - 1) - members;
        int bit = rank >= low;
        rank -= bit * low;
        index += bit * bm_span(level - 1);
        set = bm_child(dd, set, level, bit);
    }
    uint64_t word = inside ? bm_word(dd, set) : ~bm_word(dd, set);
    for (; rank > 0; rank--)
        word &= word - 1;
    return index + bm_lowest_bit(word);
}

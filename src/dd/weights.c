/* A leaf's bytes are its range, its support, and then, unless it is constant, an entry for each row
 * and the values of the distinct rows. The entries let a search skip most rows unread. */
#include "dd/weights.h"

#include "dd/cache.h"

enum {
    MOST_TILE_BYTES = sizeof(bm_range) + sizeof(bm_bit_tile) + sizeof(bm_row_entry[BM_TILE]) +
                      sizeof(int64_t[BM_TILE][BM_TILE])
};

static const bm_range NO_RANGE = {INT64_MAX, INT64_MIN};

static bm_range joined(bm_range a, bm_range b) {
    return (bm_range){BM_MIN(a.low, b.low), BM_MAX(a.high, b.high)};
}

bm_weight_view bm_weights_view(const bm_dd *dd, bm_node leaf) {
    const bm_range *range = bm_tile(dd, leaf);
    bm_weight_view view = {.range = *range, .support = (const void *)(range + 1)};
    if (range->low != range->high) {
        view.rows = (const void *)((const char *)view.support + bm_bit_tile_bytes(view.support));
        view.values = (const void *)(view.rows + bm_count_bits(view.support->rows));
    }
    return view;
}

static char *append(char *end, const void *bytes, size_t count) {
    return (char *)memcpy(end, bytes, count) + count;
}

bm_node bm_weights_constant_leaf(bm_dd *dd, const bm_bit_tile *support, int64_t value) {
    if (support->rows == 0)
        return BM_NONE;
    char tile[sizeof(bm_range) + sizeof *support];
    char *end = append(tile, &(bm_range){value, value}, sizeof(bm_range));
    end = append(end, support, bm_bit_tile_bytes(support));
    return bm_dd_tile(dd, tile, (size_t)(end - tile));
}

/* Finds the rows of a tile that were seen before, by a small hash table of the distinct ones. */
typedef struct row_table {
    int8_t slots[2 * BM_TILE]; /* a stored row plus 1, or 0 */
    const int64_t *values[BM_TILE];
} row_table;

static int first_alike(row_table *table, const bm_bit_tile *support, int stored,
                       const int64_t *values) {
    uint64_t columns = support->words[stored];
    size_t count = (size_t)bm_count_bits(columns);
    uint64_t hash = columns;
    for (size_t at = 0; at < count; at += 7)
        hash = (hash + (uint64_t)values[at]) * 0x9E3779B97F4A7C15U;
    size_t slot = hash >> 57;
    for (; table->slots[slot] != 0; slot = (slot + 1) % BM_LENGTH(table->slots)) {
        int other = table->slots[slot] - 1;
        if (support->words[other] == columns &&
            (table->values[other] == values ||
             memcmp(table->values[other], values, count * sizeof *values) == 0))
            return other;
    }
    table->slots[slot] = (int8_t)(stored + 1);
    table->values[stored] = values;
    return stored;
}

static bm_range range_of(const int64_t *values, int count) {
    bm_range range = NO_RANGE;
    for (int at = 0; at < count; at++)
        range = joined(range, (bm_range){values[at], values[at]});
    return range;
}

bm_node bm_weights_leaf_of_rows(bm_dd *dd, const bm_bit_tile *support, const int64_t *const *rows) {
    _Alignas(bm_row_entry) char tile[MOST_TILE_BYTES];
    bm_row_entry entries[BM_TILE];
    size_t entry_bytes = (size_t)bm_count_bits(support->rows) * sizeof *entries;
    char *after_support = append(tile + sizeof(bm_range), support, bm_bit_tile_bytes(support));
    char *end = after_support + entry_bytes;
    row_table seen = {.slots = {0}};
    bm_range range = NO_RANGE;
    int32_t kept = 0;
    int stored = 0;
    for (uint64_t rest = support->rows; rest != 0; rest &= rest - 1, stored++) {
        const int64_t *values = rows[stored];
        int count = bm_count_bits(support->words[stored]);
        int first = first_alike(&seen, support, stored, values);
        if (first == stored) {
            entries[stored] = (bm_row_entry){range_of(values, count), kept, bm_lowest_bit(rest)};
            range = joined(range, entries[stored].range);
            end = append(end, values, (size_t)count * sizeof *values);
            kept += count;
        } else {
            entries[stored] = entries[first];
        }
    }
    if (range.low >= range.high)
        return bm_weights_constant_leaf(dd, support, range.low);
    append(tile, &range, sizeof range);
    append(after_support, entries, entry_bytes);
    return bm_dd_tile(dd, tile, (size_t)(end - tile));
}

bm_node bm_weights_leaf(bm_dd *dd, const bm_bit_tile *support, const int64_t *values) {
    const int64_t *rows[BM_TILE];
    int stored = 0;
    for (uint64_t rest = support->rows; rest != 0; rest &= rest - 1, stored++) {
        rows[stored] = values;
        values += bm_count_bits(support->words[stored]);
    }
    return bm_weights_leaf_of_rows(dd, support, rows);
}

bm_node bm_weights_leaf_part(bm_dd *dd, bm_node leaf, const bm_bit_tile *part) {
    bm_weight_view view = bm_weights_view(dd, leaf);
    if (bm_bit_tile_bytes(part) == bm_bit_tile_bytes(view.support) &&
        memcmp(part, view.support, bm_bit_tile_bytes(part)) == 0)
        return leaf;
    if (!view.values)
        return bm_weights_constant_leaf(dd, part, view.range.low);
    int64_t values[BM_TILE * BM_TILE];
    size_t pairs = 0;
    for (int stored = 0; stored < bm_count_bits(part->rows); stored++)
        pairs += (size_t)bm_count_bits(part->words[stored]);
    if (pairs == 0)
        return BM_NONE;
    /* No value is left unset, even if `part` strays from the support. */
    memset(values, 0, pairs * sizeof *values);
    size_t count = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);)
        for (uint64_t rest = bm_bit_tile_row(part, row.index); rest != 0; rest &= rest - 1)
            values[count++] = bm_weight_in_row(&row, bm_lowest_bit(rest));
    return bm_weights_leaf(dd, part, values);
}

bm_node bm_weights_support(bm_dd *dd, bm_node weights) {
    if (weights == BM_NONE)
        return BM_NONE;
    bm_key key = {bm_op(BM_OP_WEIGHTS_SUPPORT, 0), {weights}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_level(dd, weights);
    if (level == 0)
        return bm_cache_store_node(dd, &key,
                                   bm_relation_leaf(dd, bm_weights_view(dd, weights).support));
    bm_node child[4];
    for (int which = 0; which < 4; which++)
        child[which] = bm_weights_support(dd, bm_child(dd, weights, level, which));
    return bm_cache_store_node(dd, &key, bm_dd_branch4(dd, level, child));
}

bm_range bm_weights_range(bm_dd *dd, bm_node weights) {
    int level = bm_level(dd, weights);
    if (level == 0)
        return weights == BM_NONE ? NO_RANGE : bm_weights_view(dd, weights).range;
    bm_key key = {bm_op(BM_OP_WEIGHTS_RANGE, 0), {weights}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return (bm_range){known.integer[0], known.integer[1]};
    bm_range range = NO_RANGE;
    for (int which = 0; which < 4; which++)
        range = joined(range, bm_weights_range(dd, bm_child(dd, weights, level, which)));
    bm_cache_store(dd, &key, (bm_answer){.integer = {range.low, range.high}});
    return range;
}

static bm_int128 total_in_leaf(const bm_dd *dd, bm_node weights, bm_node pairs) {
    bm_weight_view view = bm_weights_view(dd, weights);
    const bm_bit_tile *chosen = bm_relation_tile(dd, pairs);
    bm_int128 total = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);)
        for (uint64_t rest = row.columns & bm_bit_tile_row(chosen, row.index); rest != 0;
             rest &= rest - 1)
            total += bm_weight_in_row(&row, bm_lowest_bit(rest));
    return total;
}

static bm_int128 total_within(bm_dd *dd, bm_node weights, bm_node pairs, int level) {
    if (weights == BM_NONE || pairs == BM_NONE)
        return 0;
    int top = bm_top2(dd, weights, pairs);
    bm_int128 copies = (bm_int128)1 << 2 * (level - top);
    bm_key key = {bm_op(BM_OP_WEIGHTS_TOTAL, 0), {weights, pairs}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return copies * bm_answer_wide(known);
    bm_int128 total = top == 0 ? total_in_leaf(dd, weights, pairs) : 0;
    for (int which = 0; top > 0 && which < 4; which++)
        total += total_within(dd, bm_child(dd, weights, top, which),
                              bm_child(dd, pairs, top, which), top - 1);
    return copies * bm_cache_store_wide(dd, &key, total);
}

bm_int128 bm_weights_total(bm_dd *dd, bm_node weights, bm_node pairs) {
    return total_within(dd, weights, pairs, dd->levels);
}

bool bm_weights_at(const bm_dd *dd, bm_node weights, int64_t x, int64_t y, int64_t *value) {
    bm_node leaf = bm_dd_leaf_at_pair(dd, weights, x, y);
    if (leaf == BM_NONE)
        return false;
    bm_weight_view view = bm_weights_view(dd, leaf);
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);)
        if (row.index == x % BM_TILE && row.columns >> y % BM_TILE & 1) {
            *value = bm_weight_in_row(&row, (int)(y % BM_TILE));
            return true;
        }
    return false;
}

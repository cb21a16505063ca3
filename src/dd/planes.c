#include "dd/planes.h"

#include "dd/cache.h"
#include "dd/gates.h"
#include "dd/memo.h"

enum {
    MOST_PLANES = 64,
    MOST_NODES = 1 + 2 * MOST_PLANES
};

/* One operand within a tile. */
typedef struct unpacked {
    int count;
    const uint64_t *planes[MOST_PLANES];
    uint64_t room[MOST_PLANES][BM_TILE];
    int row; /* that `values` holds, or -1 */
    int64_t values[BM_TILE];
} unpacked;

/* The recursion is on tuples: the support, and then the planes of both operands. */
typedef struct conversion {
    bm_dd *dd;
    bm_row_function *function;
    void *context;
    bm_memo memo;
    unpacked operands[2];
    int64_t values[BM_TILE * BM_TILE];
} conversion;

/* Byte k of the result is bit k of `byte`. */
static inline uint64_t spread(uint64_t byte) {
    uint64_t picked = byte * 0x0101010101010101U & 0x8040201008040201U;
    return (picked + 0x7F7F7F7F7F7F7F7FU) >> 7 & 0x0101010101010101U;
}

/* Adds up to eight planes, from `first`, to the values of a row. */
static void unpack_byte(unpacked *operand, int row, int first, uint64_t signs) {
    uint64_t groups[8] = {0};
    for (int plane = first; plane < BM_MIN(first + 8, operand->count - 1); plane++) {
        uint64_t word = operand->planes[plane][row] ^ signs;
        for (int group = 0; group < 8; group++)
            groups[group] |= spread(word >> 8 * group & 0xFF) << (plane - first);
    }
    for (int group = 0; group < 8; group++)
        for (int at = 0; at < 8; at++)
            operand->values[8 * group + at] ^= (int64_t)((groups[group] >> 8 * at & 0xFF) << first);
}

static bool repeats_last_row(const unpacked *operand, int row) {
    for (int plane = 0; operand->row >= 0 && plane < operand->count; plane++)
        if (operand->planes[plane][row] != operand->planes[plane][operand->row])
            return false;
    return operand->row >= 0;
}

/* False if the values differ along the row. */
static bool unpack_level_row(unpacked *operand, int row) {
    uint64_t value = operand->planes[operand->count - 1][row];
    for (int plane = operand->count - 1; plane >= 0; plane--) {
        uint64_t word = operand->planes[plane][row];
        if (word != 0 && word != UINT64_MAX)
            return false;
        value = value << 1 | (word & 1);
    }
    for (int column = 0; column < BM_TILE; column++)
        operand->values[column] = (int64_t)value;
    return true;
}

/* An operand often depends on one index only: its rows are then all alike, or each level. */
static const int64_t *unpack_row(unpacked *operand, int row) {
    if (!repeats_last_row(operand, row) && !unpack_level_row(operand, row)) {
        uint64_t signs = operand->planes[operand->count - 1][row];
        memset(operand->values, 0, sizeof operand->values);
        for (uint64_t rest = signs; rest != 0; rest &= rest - 1)
            operand->values[bm_lowest_bit(rest)] = -1;
        for (int first = 0; first < operand->count - 1; first += 8)
            unpack_byte(operand, row, first, signs);
    }
    operand->row = row;
    return operand->values;
}

/* Returns the columns that have a value. */
static uint64_t convert_row(conversion *state, int row, uint64_t columns, int64_t values[BM_TILE]) {
    memcpy(values, unpack_row(&state->operands[0], row), BM_TILE * sizeof *values);
    if (!state->function)
        return columns;
    return state->function(state->context, columns, values, unpack_row(&state->operands[1], row));
}

/* Returns whether both operands are constant. */
static bool open_tiles(conversion *state, const bm_node *planes) {
    bool is_constant = true;
    for (unpacked *operand = state->operands; operand < state->operands + 2; operand++) {
        operand->row = -1;
        for (int plane = 0; plane < operand->count; plane++, planes++) {
            operand->planes[plane] = bm_relation_rows(state->dd, *planes, operand->room[plane]);
            is_constant &= *planes <= BM_ALL;
        }
    }
    return is_constant;
}

static bool rows_agree(const conversion *state, int row, int other) {
    for (const unpacked *operand = state->operands; operand < state->operands + 2; operand++)
        for (int plane = 0; plane < operand->count; plane++)
            if (operand->planes[plane][row] != operand->planes[plane][other])
                return false;
    return true;
}

/* Moves the values of `columns` to the front, and counts them. */
static int pack_values(int64_t values[BM_TILE], uint64_t columns) {
    if (columns == UINT64_MAX)
        return BM_TILE;
    int count = 0;
    for (; columns != 0; columns &= columns - 1)
        values[count++] = values[bm_lowest_bit(columns)];
    return count;
}

typedef struct converted_row {
    int row;
    uint64_t wanted;
    uint64_t columns;
    const int64_t *values;
} converted_row;

__attribute__((noinline)) static bm_node convert_leaves(conversion *state, const bm_node *tuple) {
    const bm_bit_tile *support = bm_relation_tile(state->dd, tuple[0]);
    int64_t *end = state->values;
    if (open_tiles(state, tuple + 1))
        return convert_row(state, 0, 1, end) ? bm_weights_constant_leaf(state->dd, support, *end)
                                             : BM_NONE;
    bm_bit_tile kept;
    kept.rows = kept.columns = 0;
    converted_row distinct[BM_TILE];
    int count = 0;
    const int64_t *values_of[BM_TILE];
    for (uint64_t rows = support->rows; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        uint64_t wanted = bm_bit_tile_row(support, row);
        int at = count - 1;
        while (at >= 0 &&
               !(distinct[at].wanted == wanted && rows_agree(state, row, distinct[at].row)))
            at--;
        if (at < 0) {
            at = count++;
            distinct[at] = (converted_row){row, wanted, convert_row(state, row, wanted, end), end};
            end += pack_values(end, distinct[at].columns);
        }
        values_of[bm_count_bits(kept.rows)] = distinct[at].values;
        bm_bit_tile_add(&kept, row, distinct[at].columns);
    }
    bm_poll(state->dd->run, BM_TILE * BM_TILE / 8);
    return bm_weights_leaf_of_rows(state->dd, &kept, values_of);
}

static bm_node convert(conversion *state, const bm_node *tuple) {
    bm_dd *dd = state->dd;
    bm_node result = BM_NONE;
    if (tuple[0] == BM_NONE || bm_memo_find(&state->memo, tuple, &result))
        return result;
    size_t count = state->memo.key_words;
    bm_node parts[4][MOST_NODES];
    int level = 0;
    for (size_t at = 0; at < count; at++)
        level = BM_MAX(level, bm_level(dd, tuple[at]));
    if (level == 0)
        return bm_memo_store(&state->memo, tuple, convert_leaves(state, tuple));
    for (size_t at = 0; at < count; at++)
        for (int which = 0; which < 4; which++)
            parts[which][at] = bm_child(dd, tuple[at], level, which);
    bm_node child[4];
    for (int which = 0; which < 4; which++)
        child[which] = convert(state, parts[which]);
    return bm_memo_store(&state->memo, tuple, bm_dd_branch4(dd, level, child));
}

bm_node bm_weights_of_planes(bm_dd *dd, bm_node support, const bm_planes operands[2],
                             bm_row_function *function, void *context) {
    bm_pool pool = {0};
    conversion *state = BM_NEW(dd->run, &pool, conversion, 1);
    if (!state)
        return BM_NONE;
    bm_node tuple[MOST_NODES] = {support};
    size_t count = 1;
    for (int which = 0; which < 2; which++) {
        state->operands[which].count = which == 0 || function ? operands[which].count : 0;
        for (int plane = 0; plane < state->operands[which].count; plane++)
            tuple[count++] = operands[which].bits[plane];
    }
    state->dd = dd;
    state->function = function;
    state->context = context;
    state->memo = (bm_memo){.run = dd->run, .key_words = count};
    bm_node weights = convert(state, tuple);
    bm_memo_release(&state->memo);
    bm_pool_release(dd->run, &pool);
    return weights;
}

__attribute__((noinline)) static bm_node plane_of_leaf(bm_dd *dd, bm_node leaf, int position) {
    bm_weight_view view = bm_weights_view(dd, leaf);
    bm_bit_tile tile;
    tile.rows = tile.columns = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);) {
        uint64_t word = 0;
        const int64_t *value = row.values;
        if (!value || row.range.low == row.range.high)
            word = (uint64_t)row.range.low >> position & 1 ? row.columns : 0;
        else
            for (uint64_t rest = row.columns; rest != 0; rest &= rest - 1)
                word |= ((uint64_t)*value++ >> position & 1) << bm_lowest_bit(rest);
        bm_bit_tile_add(&tile, row.index, word);
    }
    return bm_relation_leaf(dd, &tile);
}

bm_node bm_plane_of_weights(bm_dd *dd, bm_node weights, int position) {
    if (weights == BM_NONE)
        return BM_NONE;
    bm_key key = {bm_op(BM_OP_WEIGHTS_PLANE, position), {weights}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_level(dd, weights);
    if (level == 0)
        return bm_cache_store_node(dd, &key, plane_of_leaf(dd, weights, position));
    bm_node child[4];
    for (int which = 0; which < 4; which++)
        child[which] = bm_plane_of_weights(dd, bm_child(dd, weights, level, which), position);
    return bm_cache_store_node(dd, &key, bm_dd_branch4(dd, level, child));
}

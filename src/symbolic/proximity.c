#include "symbolic/proximity.h"

#include "dd/cache.h"
#include "dd/relation.h"
#include "dd/set.h"

/* Quadrants, nearest first. Relative proximity is the distance x ^ y; datum is the index itself. */
static const int QUADRANT_ORDER[2][4] = {
    [BM_PROXIMITY_RELATIVE] = {0, 3, 1, 2},
    [BM_PROXIMITY_DATUM] = {0, 1, 2, 3},
};

typedef struct tile_matching {
    uint64_t free_rows;
    uint64_t free_columns;
    uint8_t column_of_row[BM_TILE];
} tile_matching;

static void take(tile_matching *matching, int row, int column) {
    matching->column_of_row[row] = (uint8_t)column;
    matching->free_rows ^= bm_bit(row);
    matching->free_columns ^= bm_bit(column);
}

static void match_by_datum(const bm_bit_tile *tile, tile_matching *matching) {
    for (uint64_t rows = matching->free_rows; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        uint64_t offered = bm_bit_tile_row(tile, row) & matching->free_columns;
        if (offered != 0)
            take(matching, row, bm_lowest_bit(offered));
    }
}

static void match_by_distance(const bm_bit_tile *tile, tile_matching *matching) {
    uint64_t distances = 0;
    uint64_t rows_at[BM_TILE]; /* valid for the bits of `distances` */
    for (uint64_t rows = matching->free_rows; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        uint64_t offered = bm_bit_tile_row(tile, row) & matching->free_columns;
        if (offered >> row & 1) {
            take(matching, row, row);
            continue;
        }
        for (; offered != 0; offered &= offered - 1) {
            int distance = row ^ bm_lowest_bit(offered);
            rows_at[distance] = (distances >> distance & 1 ? rows_at[distance] : 0) | bm_bit(row);
            distances |= bm_bit(distance);
        }
    }
    for (; distances != 0; distances &= distances - 1) {
        int distance = bm_lowest_bit(distances);
        for (uint64_t rows = rows_at[distance] & matching->free_rows; rows != 0; rows &= rows - 1) {
            int row = bm_lowest_bit(rows);
            if (matching->free_columns >> (row ^ distance) & 1)
                take(matching, row, row ^ distance);
        }
    }
}

static bm_pairs pairs_in_leaf(bm_dd *dd, bm_proximity proximity, bm_node leaf, uint64_t rows,
                              uint64_t columns) {
    const bm_bit_tile *edges = bm_relation_tile(dd, leaf);
    tile_matching matching = {rows & edges->rows, columns & edges->columns, {0}};
    if (matching.free_rows == 0 || matching.free_columns == 0)
        return (bm_pairs){0};
    if (proximity == BM_PROXIMITY_DATUM)
        match_by_datum(edges, &matching);
    else
        match_by_distance(edges, &matching);
    bm_bit_tile tile;
    tile.rows = tile.columns = 0;
    for (rows &= edges->rows & ~matching.free_rows; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        bm_bit_tile_add(&tile, row, bm_bit(matching.column_of_row[row]));
    }
    return (bm_pairs){bm_relation_leaf(dd, &tile),
                      {bm_dd_word(dd, tile.rows), bm_dd_word(dd, tile.columns)}};
}

/* A matching depends on every level even where its operands do not, so none is skipped. */
static bm_pairs pairs_within(bm_dd *dd, bm_proximity proximity, bm_node edges, bm_node rows,
                             bm_node columns, int level) {
    if (edges == BM_NONE || rows == BM_NONE || columns == BM_NONE)
        return (bm_pairs){0};
    if (level == 0)
        return pairs_in_leaf(dd, proximity, edges, bm_word(dd, rows), bm_word(dd, columns));
    bm_key key = {bm_op(BM_OP_CLOSEST_PAIRS, 2 * level + (int)proximity), {edges, rows, columns}};
    bm_answer answer;
    if (bm_cache_find(dd, &key, &answer))
        return (bm_pairs){answer.node[0], {answer.node[1], answer.node[2]}};

    bm_node child[4];
    bm_node taken_rows[2] = {BM_NONE, BM_NONE};
    bm_node taken_columns[2] = {BM_NONE, BM_NONE};
    for (int step = 0; step < 4; step++) {
        int which = QUADRANT_ORDER[proximity][step];
        int x = which >> 1;
        int y = which & 1;
        bm_node block = bm_child(dd, edges, level, which);
        child[which] = BM_NONE;
        if (block == BM_NONE)
            continue;
        bm_pairs found = pairs_within(
            dd, proximity, block, bm_set_minus(dd, bm_child(dd, rows, level, x), taken_rows[x]),
            bm_set_minus(dd, bm_child(dd, columns, level, y), taken_columns[y]), level - 1);
        child[which] = found.relation;
        taken_rows[x] = bm_set_or(dd, taken_rows[x], found.ends[BIMATCH_ROWS]);
        taken_columns[y] = bm_set_or(dd, taken_columns[y], found.ends[BIMATCH_COLUMNS]);
    }
    answer.node[0] = bm_dd_branch4(dd, level, child);
    answer.node[1] = bm_dd_branch2(dd, level, taken_rows[0], taken_rows[1]);
    answer.node[2] = bm_dd_branch2(dd, level, taken_columns[0], taken_columns[1]);
    answer.node[3] = BM_NONE;
    bm_cache_store(dd, &key, answer);
    return (bm_pairs){answer.node[0], {answer.node[1], answer.node[2]}};
}

bm_pairs bm_closest_pairs(bm_dd *dd, bm_proximity proximity, bm_node edges, bm_node rows,
                          bm_node columns) {
    return pairs_within(dd, proximity, edges, rows, columns, dd->levels);
}

#include "classes/tile_lines.h"

#include <string.h>

void bm_open_tile(const bm_dd *dd, bm_node leaf, bm_tile_rows *rows) {
    memset(rows, 0, sizeof *rows);
    if (leaf == BM_NONE)
        return;
    bm_weight_view view = bm_weights_view(dd, leaf);
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);)
        rows->at[row.index] = row;
}

bm_twins bm_twin_rows(const bm_tile_rows *rows) {
    bm_twins twins;
    int first_empty = -1;
    for (int row = 0; row < BM_TILE; row++) {
        bool is_empty = rows->at[row].columns == 0;
        first_empty = is_empty && first_empty < 0 ? row : first_empty;
        twins.first[row] = (uint8_t)(is_empty ? first_empty : rows->at[row].twin);
    }
    return twins;
}

/* The columns of `among` in which the row has what it has in `column`. */
static uint64_t alike_in_row(const bm_weight_row *row, int column, uint64_t among) {
    if (!(row->columns >> column & 1))
        return among & ~row->columns;
    among &= row->columns;
    if (row->range.low == row->range.high)
        return among;
    int64_t weight = bm_weight_in_row(row, column);
    for (uint64_t rest = among; rest != 0; rest &= rest - 1)
        among ^= bm_weight_in_row(row, bm_lowest_bit(rest)) != weight ? rest & -rest : 0;
    return among;
}

bm_twins bm_twin_columns(const bm_tile_rows *rows, const bm_twins *of_rows) {
    bm_twins twins;
    uint64_t first_rows = 0;
    for (int row = 0; row < BM_TILE; row++)
        first_rows |= bm_bit(of_rows->first[row]);
    for (uint64_t left = UINT64_MAX; left != 0;) {
        int column = bm_lowest_bit(left);
        uint64_t alike = left;
        for (uint64_t rest = first_rows; rest != 0 && alike != bm_bit(column); rest &= rest - 1)
            alike = alike_in_row(&rows->at[bm_lowest_bit(rest)], column, alike);
        for (left ^= alike; alike != 0; alike &= alike - 1)
            twins.first[bm_lowest_bit(alike)] = (uint8_t)column;
    }
    return twins;
}

static size_t spell_row(const bm_weight_row *row, uint64_t *words) {
    size_t weights = row->range.low == row->range.high ? 1 : (size_t)bm_count_bits(row->columns);
    words[0] = row->columns;
    memcpy(words + 1, weights == 1 ? &row->range.low : row->values, weights * sizeof *words);
    return 1 + weights;
}

static size_t spell_column(const bm_tile_rows *rows, const bm_twins *of_rows, int column,
                           uint64_t *words) {
    uint64_t edges = 0;
    size_t length = 1;
    words[1] = 0;
    for (int index = 0; index < BM_TILE; index++) {
        const bm_weight_row *row = &rows->at[of_rows->first[index]];
        if (row->columns >> column & 1) {
            edges |= bm_bit(index);
            words[length++] = (uint64_t)bm_weight_in_row(row, column);
        }
    }
    words[0] = edges;
    return length > 2 && memcmp(words + 1, words + 2, (length - 2) * sizeof *words) != 0 ? length
                                                                                         : 2;
}

size_t bm_spell_line(const bm_tile_rows *rows, const bm_twins *of_rows, bimatch_side side,
                     int index, uint64_t words[1 + BM_TILE]) {
    return side == BIMATCH_ROWS ? spell_row(&rows->at[index], words)
                                : spell_column(rows, of_rows, index, words);
}

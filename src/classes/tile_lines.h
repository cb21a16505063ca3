/* The distinct rows or columns of one tile of weights. */
#ifndef BM_CLASSES_TILE_LINES_H
#define BM_CLASSES_TILE_LINES_H

#include "dd/weights.h"

/* For each line, the first line that equals it. */
typedef struct bm_twins {
    uint8_t first[BM_TILE];
} bm_twins;

/* A tile's rows by their index; those with no edge are zeroed. */
typedef struct bm_tile_rows {
    bm_weight_row at[BM_TILE];
} bm_tile_rows;

void bm_open_tile(const bm_dd *dd, bm_node leaf, bm_tile_rows *rows);

/* These read only the first of equal rows. */
bm_twins bm_twin_rows(const bm_tile_rows *rows);
bm_twins bm_twin_columns(const bm_tile_rows *rows, const bm_twins *of_rows);

/* Writes a line in a form that all equal lines share, in any tile: the word of its edges, and then
 * their weights, or just one if they are equal. Returns how many words that takes. */
size_t bm_spell_line(const bm_tile_rows *rows, const bm_twins *of_rows, bimatch_side side,
                     int index, uint64_t words[1 + BM_TILE]);

#endif

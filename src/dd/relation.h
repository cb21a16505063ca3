/* Sets of pairs (x, y), as OBDDs. x is the row and y the column. */
#ifndef BM_DD_RELATION_H
#define BM_DD_RELATION_H

#include "dd/logic.h"

/* A leaf. Only rows with a pair are stored, so a sparse tile is a few words. */
typedef struct bm_bit_tile {
    uint64_t rows;
    uint64_t columns;
    uint64_t words[BM_TILE]; /* one for each bit of `rows` */
} bm_bit_tile;

/* Rows must be added in ascending order, to a tile whose `rows` and `columns` began as 0. */
static inline void bm_bit_tile_add(bm_bit_tile *tile, int row, uint64_t word) {
    tile->words[bm_count_bits(tile->rows)] = word;
    tile->rows |= (uint64_t)(word != 0) << row;
    tile->columns |= word;
}

static inline uint64_t bm_bit_tile_row(const bm_bit_tile *tile, int row) {
    return tile->rows >> row & 1 ? tile->words[bm_rank(tile->rows, row)] : 0;
}

static inline size_t bm_bit_tile_bytes(const bm_bit_tile *tile) {
    return (2 + (size_t)bm_count_bits(tile->rows)) * sizeof(uint64_t);
}

bm_node bm_relation_leaf(bm_dd *dd, const bm_bit_tile *tile);
const bm_bit_tile *bm_relation_tile(const bm_dd *dd, bm_node leaf);

bm_node bm_relation_apply(bm_dd *dd, bm_connective connective, bm_node a, bm_node b);

/* The pairs with x in `rows` and y in `columns`. */
bm_node bm_relation_restrict(bm_dd *dd, bm_node relation, bm_node rows, bm_node columns);

/* The members of `within` that are paired with a member of `from`, which lies on `side`. */
bm_node bm_relation_image(bm_dd *dd, bm_node relation, bimatch_side side, bm_node from,
                          bm_node within);

/* The indices on `side` that occur in a pair. */
bm_node bm_relation_ends(bm_dd *dd, bm_node relation, bimatch_side side);

bm_int128 bm_relation_count(bm_dd *dd, bm_node relation);

/* The least partner of an index on `side`, or -1. It makes no nodes and uses no cache; its time
 * is that of walking the nonempty blocks along one line. */
int64_t bm_relation_partner(const bm_dd *dd, bm_node relation, bimatch_side side, int64_t index);

/* The child in which the index on `side` has the bit `own`, and the other index `other`. */
static inline int bm_quadrant(bimatch_side side, int own, int other) {
    return side == BIMATCH_ROWS ? 2 * own + other : 2 * other + own;
}

#endif

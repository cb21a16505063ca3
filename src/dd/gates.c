#include "dd/gates.h"

#include "dd/cache.h"

static inline uint64_t gate_words(bm_gate gate, uint64_t a, uint64_t b, uint64_t c) {
    switch (gate) {
    case BM_GATE_CHOOSE:
        return (a & b) | (~a & c);
    case BM_GATE_PARITY:
        return a ^ b ^ c;
    case BM_GATE_CARRY:
        return (a & b) | ((a | b) & c);
    default:
        return (~a & b) | ((~a | b) & c);
    }
}

static inline uint64_t truth_column(bm_node node, uint64_t pattern) {
    return node <= BM_ALL ? 0 - (uint64_t)node : pattern;
}

/* The terminal cases, read off the gate's truth table for these operands. */
static inline bool gate_at_once(bm_gate gate, bm_node a, bm_node b, bm_node c, bm_node *result) {
    uint64_t first = truth_column(a, 0xF0F0F0F0F0F0F0F0U);
    uint64_t second = b == a ? first : truth_column(b, 0xCCCCCCCCCCCCCCCCU);
    uint64_t third = c == a ? first : c == b ? second : truth_column(c, 0xAAAAAAAAAAAAAAAAU);
    uint64_t table = gate_words(gate, first, second, third);
    if (table == 0 || table == UINT64_MAX) {
        *result = table == 0 ? BM_NONE : BM_ALL;
        return true;
    }
    *result = table == first ? a : table == second ? b : c;
    return table == first || table == second || table == third;
}

const uint64_t *bm_relation_rows(const bm_dd *dd, bm_node leaf, uint64_t room[BM_TILE]) {
    const bm_bit_tile *tile = bm_relation_tile(dd, leaf);
    if (tile->rows == UINT64_MAX || leaf == BM_NONE)
        return tile->words;
    memset(room, 0, BM_TILE * sizeof *room);
    const uint64_t *word = tile->words;
    for (uint64_t rows = tile->rows; rows != 0; rows &= rows - 1)
        room[bm_lowest_bit(rows)] = *word++;
    return room;
}

/* Makes a leaf of a tile whose words are those of all 64 rows. */
static bm_node pack_rows(bm_dd *dd, bm_bit_tile *tile) {
    uint64_t rows = 0;
    uint64_t columns = 0;
    int stored = 0;
    for (int row = 0; row < BM_TILE; row++) {
        uint64_t word = tile->words[row];
        tile->words[stored] = word;
        stored += word != 0;
        rows |= (uint64_t)(word != 0) << row;
        columns |= word;
    }
    tile->rows = rows;
    tile->columns = columns;
    return bm_relation_leaf(dd, tile);
}

__attribute__((noinline)) static bm_node gate_leaves(bm_dd *dd, bm_gate gate, bm_node a, bm_node b,
                                                     bm_node c) {
    uint64_t room[3][BM_TILE];
    const uint64_t *first = bm_relation_rows(dd, a, room[0]);
    const uint64_t *second = bm_relation_rows(dd, b, room[1]);
    const uint64_t *third = bm_relation_rows(dd, c, room[2]);
    bm_bit_tile tile;
    for (int row = 0; row < BM_TILE; row++)
        tile.words[row] = gate_words(gate, first[row], second[row], third[row]);
    return pack_rows(dd, &tile);
}

static bm_node gate_within(bm_dd *dd, bm_gate gate, bm_node a, bm_node b, bm_node c) {
    bm_key key = {bm_op(BM_OP_RELATION_GATE, (int)gate), {a, b, c}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_top3(dd, a, b, c);
    if (level == 0)
        return bm_cache_store_node(dd, &key, gate_leaves(dd, gate, a, b, c));
    bm_node child[4];
    for (int which = 0; which < 4; which++) {
        bm_node first = bm_child(dd, a, level, which);
        bm_node second = bm_child(dd, b, level, which);
        bm_node third = bm_child(dd, c, level, which);
        if (!gate_at_once(gate, first, second, third, &child[which]))
            child[which] = gate_within(dd, gate, first, second, third);
    }
    return bm_cache_store_node(dd, &key, bm_dd_branch4(dd, level, child));
}

bm_node bm_relation_gate(bm_dd *dd, bm_gate gate, bm_node a, bm_node b, bm_node c) {
    bm_node result = BM_NONE;
    return gate_at_once(gate, a, b, c, &result) ? result : gate_within(dd, gate, a, b, c);
}

bm_node bm_relation_side_leaf(bm_dd *dd, bimatch_side side, uint64_t members) {
    bm_bit_tile tile;
    for (int row = 0; row < BM_TILE; row++)
        tile.words[row] = side == BIMATCH_ROWS ? 0 - (members >> row & 1) : members;
    return pack_rows(dd, &tile);
}

bm_node bm_relation_side_branch(bm_dd *dd, bimatch_side side, int level, bm_node low,
                                bm_node high) {
    bool is_rows = side == BIMATCH_ROWS;
    const bm_node child[4] = {low, is_rows ? low : high, is_rows ? high : low, high};
    return bm_dd_branch4(dd, level, child);
}

bm_node bm_relation_index_bit(bm_dd *dd, bimatch_side side, int position) {
    if (position >= BM_TILE_BITS)
        return bm_relation_side_branch(dd, side, position - BM_TILE_BITS + 1, BM_NONE, BM_ALL);
    uint64_t members = 0;
    for (int index = 0; index < BM_TILE; index++)
        members |= (uint64_t)(index >> position & 1) << index;
    return bm_relation_side_leaf(dd, side, members);
}

void bm_relation_example(const bm_dd *dd, bm_node relation, int64_t pair[2]) {
    pair[0] = pair[1] = 0;
    for (int level = bm_level(dd, relation); level > 0; level = bm_level(dd, relation)) {
        int which = 0;
        while (bm_child(dd, relation, level, which) == BM_NONE)
            which++;
        pair[0] += (which >> 1) * bm_span(level - 1);
        pair[1] += (which & 1) * bm_span(level - 1);
        relation = bm_child(dd, relation, level, which);
    }
    const bm_bit_tile *tile = bm_relation_tile(dd, relation);
    pair[0] += bm_lowest_bit(tile->rows);
    pair[1] += bm_lowest_bit(tile->words[0]);
}

bool bm_relation_has(const bm_dd *dd, bm_node relation, const int64_t pair[2]) {
    const bm_bit_tile *tile =
        bm_relation_tile(dd, bm_dd_leaf_at_pair(dd, relation, pair[0], pair[1]));
    return bm_bit_tile_row(tile, (int)(pair[0] % BM_TILE)) >> pair[1] % BM_TILE & 1;
}

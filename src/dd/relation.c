#include "dd/relation.h"

#include "dd/cache.h"
#include "dd/set.h"

#define FULL_8 ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL

static const bm_bit_tile CONSTANT_TILES[2] = {
    [BM_ALL] = {~0ULL, ~0ULL, {FULL_8, FULL_8, FULL_8, FULL_8, FULL_8, FULL_8, FULL_8, FULL_8}},
};

const bm_bit_tile *bm_relation_tile(const bm_dd *dd, bm_node leaf) {
    return leaf <= BM_ALL ? &CONSTANT_TILES[leaf] : bm_tile(dd, leaf);
}

bm_node bm_relation_leaf(bm_dd *dd, const bm_bit_tile *tile) {
    if (tile->rows == 0)
        return BM_NONE;
    if (tile->rows == UINT64_MAX && memcmp(tile, &CONSTANT_TILES[BM_ALL], sizeof *tile) == 0)
        return BM_ALL;
    return bm_dd_tile(dd, tile, bm_bit_tile_bytes(tile));
}

static bm_node apply_leaves(bm_dd *dd, bm_connective connective, bm_node a, bm_node b) {
    const bm_bit_tile *first = bm_relation_tile(dd, a);
    const bm_bit_tile *second = bm_relation_tile(dd, b);
    bm_bit_tile tile;
    tile.rows = tile.columns = 0;
    for (uint64_t rows = first->rows | second->rows; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        bm_bit_tile_add(&tile, row,
                        bm_connect_words(connective, bm_bit_tile_row(first, row),
                                         bm_bit_tile_row(second, row)));
    }
    return bm_relation_leaf(dd, &tile);
}

bm_node bm_relation_apply(bm_dd *dd, bm_connective connective, bm_node a, bm_node b) {
    bm_node result = BM_NONE;
    if (bm_connect_at_once(connective, a, b, &result))
        return result;
    bool swap = connective != BM_MINUS && a > b;
    bm_key key = {bm_op(BM_OP_RELATION_APPLY, (int)connective), {swap ? b : a, swap ? a : b}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_top2(dd, a, b);
    if (level == 0)
        return bm_cache_store_node(dd, &key, apply_leaves(dd, connective, a, b));
    bm_node child[4];
    for (int which = 0; which < 4; which++)
        child[which] = bm_relation_apply(dd, connective, bm_child(dd, a, level, which),
                                         bm_child(dd, b, level, which));
    return bm_cache_store_node(dd, &key, bm_dd_branch4(dd, level, child));
}

static bm_node restrict_leaf(bm_dd *dd, bm_node leaf, uint64_t rows, uint64_t columns) {
    const bm_bit_tile *whole = bm_relation_tile(dd, leaf);
    if ((whole->rows & ~rows) == 0 && (whole->columns & ~columns) == 0)
        return leaf;
    if ((whole->columns & columns) == 0)
        return BM_NONE;
    bm_bit_tile tile;
    tile.rows = tile.columns = 0;
    for (rows &= whole->rows; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        bm_bit_tile_add(&tile, row, bm_bit_tile_row(whole, row) & columns);
    }
    return bm_relation_leaf(dd, &tile);
}

bm_node bm_relation_restrict(bm_dd *dd, bm_node relation, bm_node rows, bm_node columns) {
    if (relation == BM_NONE || rows == BM_NONE || columns == BM_NONE)
        return BM_NONE;
    if (rows == BM_ALL && columns == BM_ALL)
        return relation;
    int level = bm_top3(dd, relation, rows, columns);
    if (level == 0)
        return restrict_leaf(dd, relation, bm_word(dd, rows), bm_word(dd, columns));
    bm_key key = {bm_op(BM_OP_RELATION_RESTRICT, 0), {relation, rows, columns}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    bm_node child[4];
    for (int which = 0; which < 4; which++)
        child[which] = bm_relation_restrict(dd, bm_child(dd, relation, level, which),
                                            bm_child(dd, rows, level, which >> 1),
                                            bm_child(dd, columns, level, which & 1));
    return bm_cache_store_node(dd, &key, bm_dd_branch4(dd, level, child));
}

static uint64_t image_in_tile(const bm_bit_tile *tile, bimatch_side side, uint64_t from,
                              uint64_t within) {
    uint64_t rows = tile->rows & (side == BIMATCH_ROWS ? from : within);
    uint64_t columns = tile->columns & (side == BIMATCH_ROWS ? within : from);
    if (rows == 0 || columns == 0)
        return 0;
    if (side == BIMATCH_ROWS ? rows == tile->rows : columns == tile->columns)
        return side == BIMATCH_ROWS ? columns : rows;
    uint64_t image = 0;
    for (; rows != 0; rows &= rows - 1) {
        int row = bm_lowest_bit(rows);
        uint64_t word = tile->words[bm_rank(tile->rows, row)] & columns;
        image |= side == BIMATCH_ROWS ? word : (uint64_t)(word != 0) << row;
    }
    return image;
}

/* The lowest levels of an image are gathered in words, which spares them the unique table. */
enum {
    FLAT_LEVELS = 3,
    FLAT_WORDS = 1 << FLAT_LEVELS
};

typedef struct flat_image {
    bimatch_side side;
    uint64_t from[FLAT_WORDS];
    uint64_t missing[FLAT_WORDS]; /* wanted, and not yet found */
} flat_image;

/* Bit k of `active` says that word k of the block is not empty, on each side. */
static void gather_image(const bm_dd *dd, bm_node relation, int level, flat_image *flat,
                         const int first[2], const unsigned active[2]) {
    unsigned block = (1U << (1 << level)) - 1;
    if (relation == BM_NONE || !(active[0] >> first[0] & block) || !(active[1] >> first[1] & block))
        return;
    if (level == 0) {
        uint64_t *missing = &flat->missing[first[1]];
        *missing ^= image_in_tile(bm_relation_tile(dd, relation), flat->side, flat->from[first[0]],
                                  *missing);
        return;
    }
    for (int which = 0; which < 4; which++) {
        int own = which >> 1;
        int other = which & 1;
        const int part[2] = {first[0] + (own << (level - 1)), first[1] + (other << (level - 1))};
        gather_image(dd, bm_child(dd, relation, level, bm_quadrant(flat->side, own, other)),
                     level - 1, flat, part, active);
    }
}

static unsigned flatten(const bm_dd *dd, bm_node set, int level, uint64_t *words) {
    if (level == 0)
        return (*words = bm_word(dd, set)) != 0;
    int half = 1 << (level - 1);
    return flatten(dd, bm_child(dd, set, level, 0), level - 1, words) |
           flatten(dd, bm_child(dd, set, level, 1), level - 1, words + half) << half;
}

static bm_node image_in_words(bm_dd *dd, bm_node relation, bimatch_side side, bm_node from,
                              bm_node within, int level) {
    flat_image flat = {.side = side};
    uint64_t wanted[FLAT_WORDS] = {0};
    const unsigned active[2] = {flatten(dd, from, level, flat.from),
                                flatten(dd, within, level, wanted)};
    memcpy(flat.missing, wanted, sizeof wanted);
    gather_image(dd, relation, level, &flat, (const int[]){0, 0}, active);
    bm_node parts[FLAT_WORDS] = {0};
    for (int word = 0; word < 1 << level; word++)
        parts[word] = bm_dd_word(dd, wanted[word] ^ flat.missing[word]);
    for (int above = 1; above <= level; above++)
        for (int part = 0; part < 1 << (level - above); part++)
            parts[part] = bm_dd_branch2(dd, above, parts[2 * part], parts[2 * part + 1]);
    return parts[0];
}

bm_node bm_relation_image(bm_dd *dd, bm_node relation, bimatch_side side, bm_node from,
                          bm_node within) {
    if (relation == BM_NONE || from == BM_NONE || within == BM_NONE)
        return BM_NONE;
    if (relation == BM_ALL)
        return within;
    bm_key key = {bm_op(BM_OP_RELATION_IMAGE, (int)side), {relation, from, within}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_top3(dd, relation, from, within);
    if (level <= FLAT_LEVELS)
        return bm_cache_store_node(dd, &key,
                                   image_in_words(dd, relation, side, from, within, level));
    bm_node half[2] = {BM_NONE, BM_NONE};
    for (int which = 0; which < 4; which++) {
        int own = which >> 1;
        int other = which & 1;
        bm_node wanted = bm_child(dd, within, level, other);
        bm_node block = bm_child(dd, relation, level, bm_quadrant(side, own, other));
        if (half[other] != wanted)
            half[other] = bm_set_or(
                dd, half[other],
                bm_relation_image(dd, block, side, bm_child(dd, from, level, own), wanted));
    }
    return bm_cache_store_node(dd, &key, bm_dd_branch2(dd, level, half[0], half[1]));
}

bm_node bm_relation_ends(bm_dd *dd, bm_node relation, bimatch_side side) {
    bimatch_side other = side == BIMATCH_ROWS ? BIMATCH_COLUMNS : BIMATCH_ROWS;
    return bm_relation_image(dd, relation, other, BM_ALL, BM_ALL);
}

static bm_int128 count_within(bm_dd *dd, bm_node relation, int level) {
    if (relation == BM_NONE)
        return 0;
    int own = bm_level(dd, relation);
    bm_key key = {bm_op(BM_OP_RELATION_COUNT, 0), {relation}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return bm_answer_wide(known) << 2 * (level - own);
    bm_int128 count = 0;
    if (own == 0) {
        const bm_bit_tile *tile = bm_relation_tile(dd, relation);
        for (int stored = bm_count_bits(tile->rows) - 1; stored >= 0; stored--)
            count += bm_count_bits(tile->words[stored]);
    }
    for (int which = 0; own > 0 && which < 4; which++)
        count += count_within(dd, bm_child(dd, relation, own, which), own - 1);
    return bm_cache_store_wide(dd, &key, count) << 2 * (level - own);
}

bm_int128 bm_relation_count(bm_dd *dd, bm_node relation) {
    return count_within(dd, relation, dd->levels);
}

int64_t bm_relation_partner(const bm_dd *dd, bm_node relation, bimatch_side side, int64_t index) {
    if (relation == BM_NONE)
        return -1;
    int level = bm_level(dd, relation);
    if (level == 0) {
        uint64_t partners = image_in_tile(bm_relation_tile(dd, relation), side,
                                          bm_bit((int)(index % BM_TILE)), UINT64_MAX);
        return partners != 0 ? bm_lowest_bit(partners) : -1;
    }
    for (int half = 0; half < 2; half++) {
        bm_node block =
            bm_child(dd, relation, level, bm_quadrant(side, bm_bit_at(index, level), half));
        int64_t partner = bm_relation_partner(dd, block, side, index);
        if (partner >= 0)
            return half * bm_span(level - 1) + partner;
    }
    return -1;
}

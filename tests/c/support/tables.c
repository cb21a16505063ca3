#include "support/tables.h"

#include "support/testing.h"

typedef struct pattern {
    uint64_t salt;
    int mask[2];
    uint64_t density; /* of 256 */
} pattern;

static pattern random_pattern(uint64_t *seed) {
    static const int MASKS[] = {0xFF, 0xFF, 0x3F, 0xC0, 0x7F, 0xBF, 0x83};
    static const uint64_t DENSITIES[] = {1, 4, 64, 128, 250, 256};
    pattern made = {.salt = random_word(seed)};
    made.density = DENSITIES[random_below(seed, BM_LENGTH(DENSITIES))];
    made.mask[0] = MASKS[random_below(seed, BM_LENGTH(MASKS))];
    made.mask[1] =
        random_below(seed, 2) ? made.mask[0] : MASKS[random_below(seed, BM_LENGTH(MASKS))];
    return made;
}

static uint64_t noise(const pattern *source, int x, int y) {
    uint64_t state = source->salt + (uint64_t)((x & source->mask[0]) << 8 | (y & source->mask[1]));
    return random_word(&state);
}

void random_set(uint64_t *seed, set_table *set) {
    pattern source = random_pattern(seed);
    for (int index = 0; index < TABLE_SIZE; index++)
        set->has[index] = noise(&source, index, 0) % 256 < source.density;
}

void random_relation(uint64_t *seed, relation_table *relation) {
    pattern source = random_pattern(seed);
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            relation->has[x][y] = noise(&source, x, y) % 256 < source.density;
}

void random_weights(uint64_t *seed, const relation_table *support, weight_table *weights) {
    static const int SHIFTS[] = {0, 40, 55, 61};
    pattern source = random_pattern(seed);
    int shift = SHIFTS[random_below(seed, BM_LENGTH(SHIFTS))];
    weights->support = *support;
    for (int x = 0; x < TABLE_SIZE; x++)
        for (int y = 0; y < TABLE_SIZE; y++)
            weights->value[x][y] = (int64_t)noise(&source, x, y) >> shift;
}

static uint64_t word_at(const bool *bits) {
    uint64_t word = 0;
    for (int bit = 0; bit < BM_TILE; bit++)
        word |= (uint64_t)bits[bit] << bit;
    return word;
}

static bm_node set_block(bm_dd *dd, const bool *bits, int level) {
    if (level == 0)
        return bm_dd_word(dd, word_at(bits));
    return bm_dd_branch2(dd, level, set_block(dd, bits, level - 1),
                         set_block(dd, bits + bm_span(level - 1), level - 1));
}

bm_node set_from_table(bm_dd *dd, const set_table *set) {
    return set_block(dd, set->has, dd->levels);
}

static bm_node pair_leaf(bm_dd *dd, const relation_table *relation, const weight_table *weights,
                         int64_t x, int64_t y) {
    static int64_t values[BM_TILE * BM_TILE];
    bm_bit_tile tile = {0};
    size_t count = 0;
    for (int row = 0; row < BM_TILE; row++) {
        bm_bit_tile_add(&tile, row, word_at(&relation->has[x + row][y]));
        for (int column = 0; weights && column < BM_TILE; column++)
            if (relation->has[x + row][y + column])
                values[count++] = weights->value[x + row][y + column];
    }
    return weights ? bm_weights_leaf(dd, &tile, values) : bm_relation_leaf(dd, &tile);
}

static bm_node pair_block(bm_dd *dd, const relation_table *relation, const weight_table *weights,
                          int64_t x, int64_t y, int level) {
    if (level == 0)
        return pair_leaf(dd, relation, weights, x, y);
    bm_node child[4];
    for (int which = 0; which < 4; which++)
        child[which] = pair_block(dd, relation, weights, x + (which >> 1) * bm_span(level - 1),
                                  y + (which & 1) * bm_span(level - 1), level - 1);
    return bm_dd_branch4(dd, level, child);
}

bm_node relation_from_table(bm_dd *dd, const relation_table *relation) {
    return pair_block(dd, relation, NULL, 0, 0, dd->levels);
}

bm_node weights_from_table(bm_dd *dd, const weight_table *weights) {
    return pair_block(dd, &weights->support, weights, 0, 0, dd->levels);
}

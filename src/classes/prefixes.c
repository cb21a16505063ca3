#include "classes/prefixes.h"

#include "classes/tile_lines.h"

enum {
    MOST_CELLS_FOR_A_BLOCK = 4
};

typedef struct grid {
    size_t kinds[2];
    bm_node *cells;     /* by the kind of row, then of column */
    uint32_t *below[2]; /* by 2 * kind + the next bit: the kind in the grid one level down */
} grid;

/* The first row that was found of a class. */
typedef struct sample {
    size_t kind;
    int index;
} sample;

typedef struct search {
    const bm_dd *dd;
    bm_run *run;
    bm_partitions *store;
    bm_pool pool;
    grid grids[BM_MAX_INDEX_BITS]; /* by level */
    bm_table lines[2];
    sample *samples;
} search;

/* Numbers different lines from 1 in the order they come. Gives 0 on failure. */
static uint64_t number_line(search *state, bm_table *lines, const uint64_t *words, size_t length) {
    bm_interned *copy = bm_poll(state->run, (int64_t)length)
                            ? bm_table_intern(state->run, &state->pool, lines, words, length)
                            : NULL;
    if (copy && copy->number == 0)
        copy->number = lines->count;
    return copy ? copy->number : 0;
}

/* `row` and `column` are each 2 * kind + the next bit. */
static bm_node quarter(const search *state, int level, size_t row, size_t column) {
    const grid *above = &state->grids[level];
    bm_node block = above->cells[row / 2 * above->kinds[BIMATCH_COLUMNS] + column / 2];
    return bm_child(state->dd, block, level, (int)(row % 2 * 2 + column % 2));
}

/* Finds the kinds one level down, and returns a prefix of each. */
static const size_t *split_kinds(search *state, int level, int side) {
    grid *above = &state->grids[level];
    size_t count = 2 * above->kinds[side];
    size_t length = 2 * above->kinds[!side];
    uint64_t *words = BM_NEW(state->run, &state->pool, uint64_t, length);
    size_t *prefixes = BM_NEW(state->run, &state->pool, size_t, count);
    above->below[side] = BM_NEW(state->run, &state->pool, uint32_t, count);
    if (!words || !prefixes || !above->below[side])
        return NULL;
    bm_table lines = {0};
    for (size_t own = 0; own < count; own++) {
        for (size_t other = 0; other < length; other++)
            words[other] = side == BIMATCH_ROWS ? quarter(state, level, own, other)
                                                : quarter(state, level, other, own);
        uint64_t number = number_line(state, &lines, words, length);
        if (number == 0)
            return NULL;
        above->below[side][own] = (uint32_t)(number - 1);
        prefixes[number - 1] = own;
    }
    state->grids[level - 1].kinds[side] = lines.count;
    return prefixes;
}

/* Makes the grid below `level`, and says whether enough of its blocks differ. */
static bool descend(search *state, int level) {
    const size_t *rows = split_kinds(state, level, BIMATCH_ROWS);
    const size_t *columns = split_kinds(state, level, BIMATCH_COLUMNS);
    grid *next = &state->grids[level - 1];
    size_t width = next->kinds[BIMATCH_COLUMNS];
    size_t cells = next->kinds[BIMATCH_ROWS] * width;
    if (!rows || !columns || !(next->cells = BM_NEW(state->run, &state->pool, bm_node, cells)))
        return false;
    bm_table blocks = {0};
    for (size_t at = 0; at < cells && bm_poll(state->run, 1); at++) {
        next->cells[at] = quarter(state, level, rows[at / width], columns[at % width]);
        if (blocks.count * MOST_CELLS_FOR_A_BLOCK >= cells)
            continue;
        bm_slot *slot = bm_table_slot(state->run, &state->pool, &blocks, next->cells[at]);
        if (slot)
            slot->number = 1;
    }
    bm_free(state->run, &state->pool, blocks.slots);
    return bm_ok(state->run) && blocks.count * MOST_CELLS_FOR_A_BLOCK >= cells;
}

typedef struct open_tile {
    bm_tile_rows rows;
    bm_twins twins;
} open_tile;

/* An earlier row that is the same in all the tiles, if one is quickly found, or else `index`. */
static int common_twin(const open_tile *tiles, size_t count, int index) {
    int twin = 0;
    for (size_t at = 0; at < count; at++)
        twin = BM_MAX(twin, tiles[at].twins.first[index]);
    for (size_t at = 0; at < count; at++)
        if (tiles[at].twins.first[twin] != tiles[at].twins.first[index])
            return index;
    return twin;
}

static size_t spell_whole_row(const open_tile *tiles, size_t count, int index, uint64_t *words) {
    size_t length = 0;
    for (size_t at = 0; at < count; at++) {
        words[length] = bm_spell_line(&tiles[at].rows, &tiles[at].twins, BIMATCH_ROWS, index,
                                      words + length + 1);
        length += 1 + words[length];
    }
    return length;
}

static bool key_rows(search *state, size_t kind, open_tile *tiles, uint64_t *words,
                     uint64_t keys[BM_TILE]) {
    size_t width = state->grids[0].kinds[BIMATCH_COLUMNS];
    bm_table *lines = &state->lines[BIMATCH_ROWS];
    for (size_t at = 0; at < width; at++) {
        bm_open_tile(state->dd, state->grids[0].cells[kind * width + at], &tiles[at].rows);
        tiles[at].twins = bm_twin_rows(&tiles[at].rows);
    }
    for (int index = 0; index < BM_TILE; index++) {
        int twin = common_twin(tiles, width, index);
        size_t known = lines->count;
        keys[index] = twin < index ? keys[twin]
                                   : number_line(state, lines, words,
                                                 spell_whole_row(tiles, width, index, words));
        if (keys[index] == 0 || (int64_t)lines->count > state->store->most_classes)
            return false;
        if (lines->count > known)
            state->samples[known] = (sample){kind, index};
    }
    return true;
}

/* Columns that agree on one row of each class agree on all. */
static bool key_columns(search *state, size_t kind, bm_weight_row *rows, uint64_t *words,
                        uint64_t keys[BM_TILE]) {
    const grid *tiles = &state->grids[0];
    size_t count = state->lines[BIMATCH_ROWS].count;
    bm_table *lines = &state->lines[BIMATCH_COLUMNS];
    bm_tile_rows tile;
    for (size_t at = 0; at < count; at++) {
        const sample *row = &state->samples[at];
        if (at == 0 || row->kind != row[-1].kind)
            bm_open_tile(state->dd, tiles->cells[row->kind * tiles->kinds[BIMATCH_COLUMNS] + kind],
                         &tile);
        rows[at] = tile.at[row->index];
    }
    for (int index = 0; index < BM_TILE; index++) {
        for (size_t at = 0; at < count; at++) {
            bool is_edge = rows[at].columns >> index & 1;
            words[2 * at] = is_edge;
            words[2 * at + 1] = is_edge ? (uint64_t)bm_weight_in_row(&rows[at], index) : 0;
        }
        keys[index] = number_line(state, lines, words, 2 * count);
        if (keys[index] == 0 || (int64_t)lines->count > state->store->most_classes)
            return false;
    }
    return true;
}

/* The partition of the whole side, from those of the kinds at the tiles. */
static const bm_keyed *ascend(search *state, int side, const bm_keyed **parts) {
    for (int level = 1; level <= state->dd->levels; level++) {
        const grid *here = &state->grids[level];
        const bm_keyed **joined =
            BM_NEW(state->run, &state->pool, const bm_keyed *, here->kinds[side]);
        if (!joined)
            return NULL;
        for (size_t kind = 0; kind < here->kinds[side]; kind++) {
            const bm_keyed *low = parts[here->below[side][2 * kind]];
            const bm_keyed *high = parts[here->below[side][2 * kind + 1]];
            const bm_keyed *halves[2][2] = {{low, low}, {high, high}};
            bm_keyed *block = bm_partition_block(state->store, level, halves);
            if (!block)
                return NULL;
            for (int32_t at = 0; at < block->count; at++)
                block->keys[at] >>= 32;
            joined[kind] = block;
        }
        parts = joined;
    }
    return parts[0];
}

/* The rows come first. */
static const bm_keyed *partition_side(search *state, int side) {
    const size_t *kinds = state->grids[0].kinds;
    size_t width = kinds[BIMATCH_COLUMNS];
    size_t samples = state->lines[BIMATCH_ROWS].count;
    bool is_rows = side == BIMATCH_ROWS;
    void *room = is_rows ? bm_alloc(state->run, &state->pool, width, sizeof(open_tile))
                         : bm_alloc(state->run, &state->pool, samples, sizeof(bm_weight_row));
    uint64_t *words =
        BM_NEW(state->run, &state->pool, uint64_t, is_rows ? width * (2 + BM_TILE) : 2 * samples);
    const bm_keyed **parts = BM_NEW(state->run, &state->pool, const bm_keyed *, kinds[side]);
    if (!room || !words || !parts)
        return NULL;
    for (size_t kind = 0; kind < kinds[side]; kind++) {
        uint64_t keys[BM_TILE];
        if (!(is_rows ? key_rows(state, kind, room, words, keys)
                      : key_columns(state, kind, room, words, keys)) ||
            !(parts[kind] = bm_partition_tile(state->store, keys)))
            return NULL;
    }
    return ascend(state, side, parts);
}

bool bm_partition_by_prefixes(bm_partitions *store, const bm_dd *dd, bm_node weights,
                              const bm_keyed *sides[2]) {
    search state = {.dd = dd, .run = store->run, .store = store};
    state.grids[dd->levels] = (grid){.kinds = {1, 1}, .cells = &weights};
    bool suits = true;
    for (int level = dd->levels; suits && level > 0; level--)
        suits = descend(&state, level);
    sides[BIMATCH_ROWS] = sides[BIMATCH_COLUMNS] = NULL;
    size_t rows = state.grids[0].kinds[BIMATCH_ROWS] * BM_TILE;
    if (suits && (state.samples = BM_NEW(state.run, &state.pool, sample, rows)) &&
        (sides[BIMATCH_ROWS] = partition_side(&state, BIMATCH_ROWS)))
        sides[BIMATCH_COLUMNS] = partition_side(&state, BIMATCH_COLUMNS);
    bm_pool_release(state.run, &state.pool);
    return suits;
}

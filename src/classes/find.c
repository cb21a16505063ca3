#include "classes/find.h"

#include "classes/partition.h"
#include "dd/set.h"
#include "dd/weights.h"

#include <string.h>

enum {
    NO_EDGES = 1 /* the number of the empty line */
};

/* Which entries of a line in a tile are edges, and then their weights. */
typedef uint64_t tile_line[1 + BM_TILE];

typedef struct finder {
    const bm_dd *dd;
    bimatch_side side;
    bm_partitions store;
    bm_table blocks; /* a node's partition, keyed by the numbers of its lines */
    bm_table tile_lines;
    bm_table long_lines[BM_MAX_INDEX_BITS]; /* by level */
    uint64_t last_number;
    tile_line *lines;
} finder;

/* Gives a line its number if it has none yet. */
static uint64_t numbered(finder *state, uint64_t *number) {
    if (*number == 0 && (*number = ++state->last_number) > UINT32_MAX)
        bm_record_failure(state->store.run, BIMATCH_MEMORY_LIMIT,
                          "the blocks of the graph have more than 2^32 different lines");
    return *number;
}

/* A line of one weight holds it once. */
static uint64_t number_tile_line(finder *state, const tile_line line, bool is_constant) {
    if (line[0] == 0)
        return NO_EDGES;
    size_t weights = is_constant ? 1 : (size_t)bm_count_bits(line[0]);
    if (memcmp(line + 1, line + 2, (weights - 1) * sizeof *line) == 0)
        weights = 1;
    bm_interned *copy = bm_table_intern(state->store.run, &state->store.pool, &state->tile_lines,
                                        line, 1 + weights);
    return copy ? numbered(state, &copy->number) : NO_EDGES;
}

static void read_rows(const bm_weight_view *view, tile_line *lines) {
    for (bm_weight_row row = {0}; bm_weights_next_row(view, &row);) {
        lines[row.index][0] = row.columns;
        if (row.values)
            memcpy(&lines[row.index][1], row.values,
                   (size_t)bm_count_bits(row.columns) * sizeof *row.values);
    }
}

static void read_columns(const bm_weight_view *view, tile_line *lines) {
    int lengths[BM_TILE] = {0};
    for (bm_weight_row row = {0}; bm_weights_next_row(view, &row);) {
        const int64_t *value = row.values;
        for (uint64_t rest = row.columns; rest != 0; rest &= rest - 1) {
            int column = bm_lowest_bit(rest);
            lines[column][0] |= bm_bit(row.index);
            if (value)
                lines[column][++lengths[column]] = (uint64_t)*value++;
        }
    }
}

static bm_keyed *classify_tile(finder *state, bm_node leaf) {
    static const bm_bit_tile EMPTY;
    bm_weight_view view =
        leaf == BM_NONE ? (bm_weight_view){.support = &EMPTY} : bm_weights_view(state->dd, leaf);
    for (int index = 0; index < BM_TILE; index++) {
        state->lines[index][0] = 0;
        state->lines[index][1] = (uint64_t)view.range.low;
    }
    (state->side == BIMATCH_ROWS ? read_rows : read_columns)(&view, state->lines);
    uint64_t keys[BM_TILE];
    for (int index = 0; index < BM_TILE; index++)
        keys[index] = number_tile_line(state, state->lines[index], !view.values);
    return bm_poll(state->store.run, BM_TILE * BM_TILE) ? bm_partition_tile(&state->store, keys)
                                                        : NULL;
}

/* A line that repeats one half has that half's number, as a diagram skips the level. */
static uint64_t number_long_line(finder *state, int level, uint64_t halves) {
    if (halves >> 32 == (halves & UINT32_MAX))
        return halves >> 32;
    bm_slot *slot =
        bm_table_slot(state->store.run, &state->store.pool, &state->long_lines[level], halves);
    return slot ? numbered(state, &slot->number) : NO_EDGES;
}

static const bm_keyed *classify(finder *state, bm_node node);

static bm_keyed *classify_branch(finder *state, bm_node node, int level) {
    const bm_keyed *parts[2][2];
    for (int own = 0; own < 2; own++)
        for (int other = 0; other < 2; other++) {
            bm_node part = bm_child(state->dd, node, level, bm_quadrant(state->side, own, other));
            if (!(parts[own][other] = classify(state, part)))
                return NULL;
        }
    bm_keyed *block = bm_partition_block(&state->store, level, parts);
    for (int32_t at = 0; block && at < block->count; at++)
        block->keys[at] = number_long_line(state, level, block->keys[at]);
    return block;
}

static const bm_keyed *classify(finder *state, bm_node node) {
    const bm_keyed *known = bm_table_find(&state->blocks, node);
    if (known)
        return known;
    bm_run *run = state->store.run;
    int level = bm_level(state->dd, node);
    bm_keyed *made = level == 0 ? classify_tile(state, node) : classify_branch(state, node, level);
    if (!made || !bm_ok(run))
        return NULL;
    bm_slot *slot = bm_table_slot(run, &state->store.pool, &state->blocks, node);
    return slot ? slot->record = made : NULL;
}

static bool list_classes(finder *state, const bm_diagrams *diagrams, bm_classes *classes) {
    bm_dd *dd = diagrams->dd;
    const bm_keyed *whole = classify(state, diagrams->weights);
    const bm_node *sets = whole ? bm_partition_members(&state->store, whole->partition, dd) : NULL;
    bm_node *members = sets ? BM_NEW(dd->run, dd->pool, bm_node, whole->count) : NULL;
    if (!members)
        return false;
    int32_t count = 0;
    for (int32_t at = 0; at < whole->count; at++) {
        members[count] = bm_set_and(dd, sets[at], diagrams->nodes[state->side]);
        count += members[count] != BM_NONE;
    }
    classes->members[state->side] = members;
    classes->count[state->side] = count;
    return bm_ok(dd->run);
}

bool bm_find_classes(const bm_diagrams *diagrams, bimatch_side side, int32_t most_classes,
                     bm_classes *classes) {
    bm_run *run = diagrams->dd->run;
    /* The indices beyond the last node may add a class. */
    finder state = {.dd = diagrams->dd,
                    .side = side,
                    .store = {.run = run, .most_classes = (int64_t)most_classes + 1},
                    .last_number = NO_EDGES};
    state.lines = BM_NEW(run, &state.store.pool, tile_line, BM_TILE);
    bool found = state.lines && list_classes(&state, diagrams, classes);
    bm_pool_release(run, &state.store.pool);
    return found && classes->count[side] <= most_classes;
}

#include "classes/find.h"

#include "classes/prefixes.h"
#include "classes/tile_lines.h"
#include "dd/set.h"

/* The first longer line that was found to begin with a line. Most have no other, and the lines of
 * a block have neighbouring numbers, so this spares most of the hashing. */
typedef struct extension {
    uint32_t second_half;
    uint32_t number; /* 0 if there is none yet */
    int level;
} extension;

typedef struct finder {
    const bm_dd *dd;
    bimatch_side side;
    bm_pool *shared;     /* outlives the side */
    bm_table *row_twins; /* by leaf: found for the rows, and read again for the columns */
    bm_partitions store;
    bm_table blocks; /* a node's partition, keyed by the numbers of its lines */
    bm_table tile_lines;
    bm_table long_lines[BM_MAX_INDEX_BITS]; /* by level */
    extension *extensions;                  /* by the number of a line */
    size_t extension_capacity;
    uint32_t last_number;
} finder;

/* Lines are numbered from 1. The functions that return a number give 0 on failure. */
static uint32_t new_number(finder *state) {
    bm_run *run = state->store.run;
    if (state->last_number == UINT32_MAX)
        return bm_fail(run, BIMATCH_MEMORY_LIMIT,
                       "the blocks of the graph have more than 2^32 different lines");
    extension *room =
        bm_reserve(run, &state->store.pool, state->extensions, &state->extension_capacity,
                   (size_t)state->last_number + 2, sizeof *room);
    if (!room)
        return 0;
    state->extensions = room;
    room[++state->last_number] = (extension){0};
    return state->last_number;
}

static uint64_t numbered(finder *state, uint64_t *number) {
    return *number != 0 ? *number : (*number = new_number(state));
}

static uint64_t number_tile_line(finder *state, const uint64_t *words, size_t length) {
    bm_interned *copy =
        bm_table_intern(state->store.run, &state->store.pool, &state->tile_lines, words, length);
    return copy ? numbered(state, &copy->number) : 0;
}

static const bm_twins *twin_rows_of(finder *state, bm_node leaf, const bm_tile_rows *rows) {
    bm_slot *slot = bm_table_slot(state->store.run, state->shared, state->row_twins, leaf);
    if (slot && !slot->record &&
        (slot->record = BM_NEW(state->store.run, state->shared, bm_twins, 1)))
        *(bm_twins *)slot->record = bm_twin_rows(rows);
    return slot ? slot->record : NULL;
}

static bm_keyed *classify_tile(finder *state, bm_node leaf) {
    bm_tile_rows rows;
    bm_open_tile(state->dd, leaf, &rows);
    const bm_twins *of_rows = twin_rows_of(state, leaf, &rows);
    if (!of_rows)
        return NULL;
    const bm_twins twins = state->side == BIMATCH_ROWS ? *of_rows : bm_twin_columns(&rows, of_rows);
    uint64_t keys[BM_TILE];
    uint64_t words[1 + BM_TILE];
    for (int index = 0; index < BM_TILE; index++)
        keys[index] =
            twins.first[index] < index
                ? keys[twins.first[index]]
                : number_tile_line(state, words,
                                   bm_spell_line(&rows, of_rows, state->side, index, words));
    return bm_poll(state->store.run, BM_TILE * BM_TILE) ? bm_partition_tile(&state->store, keys)
                                                        : NULL;
}

/* A line that repeats one half has that half's number, as a diagram skips the level. */
static uint64_t number_long_line(finder *state, int level, uint64_t halves) {
    uint32_t first = (uint32_t)(halves >> 32);
    uint32_t second = (uint32_t)halves;
    if (first == second)
        return first;
    extension known = state->extensions[first];
    if (known.number == 0) {
        known = (extension){second, new_number(state), level};
        state->extensions[first] = known;
    }
    if (known.second_half == second && known.level == level)
        return known.number;
    bm_slot *slot =
        bm_table_slot(state->store.run, &state->store.pool, &state->long_lines[level], halves);
    return slot ? numbered(state, &slot->number) : 0;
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

static bool list_classes(bm_partitions *store, const bm_keyed *whole, const bm_diagrams *diagrams,
                         bimatch_side side, bm_classes *classes) {
    bm_dd *dd = diagrams->dd;
    const bm_node *sets = whole ? bm_partition_members(store, whole->partition, dd) : NULL;
    bm_node *members = sets ? BM_NEW(dd->run, dd->pool, bm_node, whole->count) : NULL;
    if (!members)
        return false;
    int32_t count = 0;
    for (int32_t at = 0; at < whole->count; at++) {
        members[count] = bm_set_and(dd, sets[at], diagrams->nodes[side]);
        count += members[count] != BM_NONE;
    }
    classes->members[side] = members;
    classes->count[side] = count;
    return bm_ok(dd->run);
}

bool bm_find_classes(const bm_diagrams *diagrams, int32_t most_classes, bm_classes *classes) {
    bm_run *run = diagrams->dd->run;
    /* The indices beyond the last node may add a class. */
    const bm_partitions empty = {.run = run, .most_classes = (int64_t)most_classes + 1};
    bm_partitions store = empty;
    const bm_keyed *sides[2];
    bool by_prefixes = bm_partition_by_prefixes(&store, diagrams->dd, diagrams->weights, sides);
    bm_table row_twins = {0};
    bool found = bm_ok(run);
    for (bimatch_side side = BIMATCH_ROWS; found && side <= BIMATCH_COLUMNS; side++) {
        finder state = {.dd = diagrams->dd,
                        .side = side,
                        .shared = &store.pool,
                        .row_twins = &row_twins,
                        .store = empty};
        const bm_keyed *whole = by_prefixes ? sides[side] : classify(&state, diagrams->weights);
        found = list_classes(by_prefixes ? &store : &state.store, whole, diagrams, side, classes) &&
                classes->count[side] <= most_classes;
        bm_pool_release(run, &state.store.pool);
    }
    bm_pool_release(run, &store.pool);
    return found;
}

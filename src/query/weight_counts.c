#include "query/weight_counts.h"

#include "query/pairs.h"

#include <stdlib.h>
#include <string.h>

typedef struct entry {
    int64_t key;
    uint64_t count;
} entry;

/* Counts by key. A key may have several entries until the tally is settled. */
typedef struct tally {
    bm_run *run;
    bm_pool *pool;
    entry *entries;
    size_t used;
    size_t capacity;
} tally;

static int by_key(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

/* Leaves one entry a key, in ascending order. */
static void settle(tally *counts) {
    if (counts->used == 0 || !bm_poll(counts->run, 16 * (int64_t)counts->used))
        return;
    entry *entries = counts->entries;
    qsort(entries, counts->used, sizeof *entries, by_key);
    size_t last = 0;
    for (size_t at = 1; at < counts->used; at++)
        if (entries[at].key == entries[last].key)
            entries[last].count += entries[at].count;
        else
            entries[++last] = entries[at];
    counts->used = last + 1;
}

static bool add(tally *counts, int64_t key, uint64_t count) {
    if (!bm_ok(counts->run))
        return false;
    if (counts->used == counts->capacity) {
        settle(counts);
        counts->entries = bm_reserve(counts->run, counts->pool, counts->entries, &counts->capacity,
                                     2 * counts->used + BM_TILE, sizeof *counts->entries);
    }
    if (!counts->entries)
        return false;
    counts->entries[counts->used++] = (entry){key, count};
    return true;
}

/* Turns the bits of a double into an integer of the same order, and back. */
static int64_t in_order(int64_t bits) {
    return bits < 0 ? bits ^ INT64_MAX : bits;
}

static bool add_pair(int64_t row, int64_t column, bimatch_number weight, void *counts) {
    (void)row;
    (void)column;
    if (weight.is_integer)
        return add(counts, (int64_t)weight.low, 1);
    double real = weight.real + 0.0; /* the two zeros are one weight */
    int64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return add(counts, in_order(bits), 1);
}

static bimatch_number weight_of(const bimatch_graph *graph, int64_t key) {
    if (bm_type_is_integer(graph->type))
        return bm_integer(key);
    int64_t bits = in_order(key);
    double real = 0;
    memcpy(&real, &bits, sizeof real);
    return bm_real(real);
}

/* A block is a node of the weights and one of the matching, side by side in a key. */
static void add_block(tally *blocks, bm_node weights, bm_node matching, uint64_t copies) {
    if (weights != BM_NONE && matching != BM_NONE)
        add(blocks, (int64_t)weights << 32 | matching, copies);
}

/* The distinct leaves that hold pairs, each with the number of places where it stands. */
static tally count_leaves(const tally *counts, const bm_diagrams *diagrams) {
    const bm_dd *dd = diagrams->dd;
    const tally empty = {.run = counts->run, .pool = counts->pool};
    tally blocks = empty;
    add_block(&blocks, diagrams->weights, diagrams->matching, 1);
    for (int level = dd->levels; level > 0; level--) {
        tally parts = empty;
        for (size_t at = 0; at < blocks.used && bm_poll(counts->run, 4); at++) {
            entry whole = blocks.entries[at];
            for (int which = 0; which < 4; which++)
                add_block(&parts, bm_child(dd, (bm_node)(whole.key >> 32), level, which),
                          bm_child(dd, (bm_node)whole.key, level, which), whole.count);
        }
        settle(&parts);
        bm_free(counts->run, counts->pool, blocks.entries);
        blocks = parts;
    }
    return blocks;
}

static void count_diagram(tally *counts, const bm_diagrams *diagrams) {
    tally leaves = count_leaves(counts, diagrams);
    bm_tile_pair *pairs = BM_NEW(counts->run, counts->pool, bm_tile_pair, BM_TILE * BM_TILE);
    for (size_t at = 0; pairs && at < leaves.used && bm_poll(counts->run, BM_TILE); at++) {
        entry leaf = leaves.entries[at];
        int count =
            bm_tile_pairs(diagrams->dd, (bm_node)(leaf.key >> 32), (bm_node)leaf.key, pairs);
        for (int pair = 0; pair < count; pair++)
            add(counts, pairs[pair].weight, leaf.count);
    }
}

static void count_transfers(tally *counts, const bimatch_result *result) {
    const bm_classes *classes = result->diagrams->classes;
    for (int64_t at = 0; at < classes->transfer_count; at++)
        add(counts, result->index->weights[at], (uint64_t)classes->transfers[at].count);
}

bool bm_each_weight(bm_run *run, const bimatch_result *result, bimatch_weight_callback callback,
                    void *data) {
    bm_pool scratch = {0};
    tally counts = {.run = run, .pool = &scratch};
    if (bm_is_listed(result) || result->infeasible)
        bm_each_pair(run, result, bm_every_pair(), add_pair, &counts);
    else if (result->diagrams->classes)
        count_transfers(&counts, result);
    else
        count_diagram(&counts, result->diagrams);
    settle(&counts);
    for (size_t at = 0; at < counts.used && bm_poll(run, 16); at++)
        if (!callback(weight_of(result->problem.graph, counts.entries[at].key),
                      (int64_t)counts.entries[at].count, data))
            break;
    bm_pool_release(run, &scratch);
    return bm_ok(run);
}

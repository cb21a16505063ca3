#include "classes/partition.h"

#include <string.h>

struct bm_partition {
    uint32_t number;
    int level;
    int32_t count;
    bm_partition *halves[2];
    /* The class of each index of a tile; above the tiles, of each class of one half and then of the
     * other. */
    const uint64_t *labels;
    bm_node *members; /* NULL until asked for */
};

enum {
    HEAD_WORDS = 2 /* before the labels, in the words that identify a partition */
};

static uint64_t pair_of(uint64_t first, uint64_t second) {
    return first << 32 | second;
}

/* Room to number some keys: `words` is the head and the labels. */
typedef struct numbering {
    size_t length;
    size_t mask;
    uint64_t *keys;
    uint64_t *words;
    uint64_t *slots;
} numbering;

static bool start_numbering(bm_partitions *store, size_t length, numbering *work) {
    size_t slots = 4;
    while (slots < 2 * length)
        slots *= 2;
    uint64_t *room = bm_reserve(store->run, &store->pool, store->work, &store->work_capacity,
                                2 * length + HEAD_WORDS + slots, sizeof *room);
    if (!room)
        return false;
    store->work = room;
    *work = (numbering){length, slots - 1, room, room + length, room + 2 * length + HEAD_WORDS};
    memset(work->slots, 0, slots * sizeof *room);
    return bm_poll(store->run, 4 * (int64_t)length);
}

/* Labels the keys by first occurrence, and moves the distinct ones to the front. */
static size_t number_keys(const numbering *work) {
    size_t count = 0;
    for (size_t at = 0; at < work->length; at++) {
        uint64_t key = work->keys[at];
        size_t slot = bm_mix(key, 0) & work->mask;
        while (work->slots[slot] != 0 && work->keys[work->slots[slot] - 1] != key)
            slot = (slot + 1) & work->mask;
        if (work->slots[slot] == 0) {
            work->keys[count++] = key;
            work->slots[slot] = count;
        }
        work->words[HEAD_WORDS + at] = work->slots[slot] - 1;
    }
    return count;
}

static bm_partition *intern(bm_partitions *store, bm_partition shape, const numbering *work) {
    const uint64_t *labels = work->words + HEAD_WORDS;
    if (shape.level > 0 && shape.halves[0] == shape.halves[1]) {
        size_t half = work->length / 2;
        if (memcmp(labels, labels + half, half * sizeof *labels) == 0)
            return shape.halves[0];
    }
    work->words[0] = (uint64_t)shape.level;
    work->words[1] =
        shape.level > 0 ? pair_of(shape.halves[0]->number, shape.halves[1]->number) : 0;
    bm_interned *copy = bm_table_intern(store->run, &store->pool, &store->unique, work->words,
                                        HEAD_WORDS + work->length);
    if (copy && !copy->record) {
        shape.number = (uint32_t)store->unique.count;
        shape.labels = copy->words + HEAD_WORDS;
        if ((copy->record = BM_NEW(store->run, &store->pool, bm_partition, 1)))
            *(bm_partition *)copy->record = shape;
    }
    return copy ? copy->record : NULL;
}

static bm_keyed *finish_numbering(bm_partitions *store, bm_partition shape, const numbering *work) {
    size_t count = number_keys(work);
    if ((int64_t)count > store->most_classes)
        return NULL;
    shape.count = (int32_t)count;
    bm_keyed *made = bm_alloc(store->run, &store->pool, 1, sizeof *made + count * sizeof(uint64_t));
    if (!made || !(made->partition = intern(store, shape, work)))
        return NULL;
    made->count = shape.count;
    memcpy(made->keys, work->keys, count * sizeof(uint64_t));
    return made;
}

bm_keyed *bm_partition_tile(bm_partitions *store, const uint64_t keys[BM_TILE]) {
    numbering work;
    if (!start_numbering(store, BM_TILE, &work))
        return NULL;
    memcpy(work.keys, keys, BM_TILE * sizeof *keys);
    return finish_numbering(store, (bm_partition){0}, &work);
}

/* A partition, and a name for each class: NULL names a class by its number. */
typedef struct named {
    bm_partition *partition;
    const uint64_t *names;
} named;

static named half_of(bm_partition *whole, int level, int bit) {
    if (whole->level < level)
        return (named){whole, NULL};
    return (named){whole->halves[bit], whole->labels + (bit ? whole->halves[0]->count : 0)};
}

static uint64_t name_of(named part, uint64_t label) {
    return part.names ? part.names[label] : label;
}

static const bm_keyed *meet(bm_partitions *store, bm_partition *first, bm_partition *second);

static bm_keyed *join_halves(bm_partitions *store, int level, named parts[2][2]) {
    const bm_keyed *halves[2];
    for (int bit = 0; bit < 2; bit++)
        if (!(halves[bit] = meet(store, parts[bit][0].partition, parts[bit][1].partition)))
            return NULL;
    numbering work;
    if (!start_numbering(store, (size_t)halves[0]->count + (size_t)halves[1]->count, &work))
        return NULL;
    uint64_t *key = work.keys;
    for (int bit = 0; bit < 2; bit++)
        for (int32_t at = 0; at < halves[bit]->count; at++) {
            uint64_t labels = halves[bit]->keys[at];
            *key++ = pair_of(name_of(parts[bit][0], labels >> 32),
                             name_of(parts[bit][1], labels & UINT32_MAX));
        }
    bm_partition shape = {.level = level, .halves = {halves[0]->partition, halves[1]->partition}};
    return finish_numbering(store, shape, &work);
}

static bm_keyed *compute_meet(bm_partitions *store, bm_partition *first, bm_partition *second) {
    int level = BM_MAX(first->level, second->level);
    if (level == 0) {
        uint64_t keys[BM_TILE];
        for (int index = 0; index < BM_TILE; index++)
            keys[index] = pair_of(first->labels[index], second->labels[index]);
        return bm_partition_tile(store, keys);
    }
    named parts[2][2];
    for (int bit = 0; bit < 2; bit++) {
        parts[bit][0] = half_of(first, level, bit);
        parts[bit][1] = half_of(second, level, bit);
    }
    return join_halves(store, level, parts);
}

/* The coarsest common refinement, keyed by the pair of classes. */
static const bm_keyed *meet(bm_partitions *store, bm_partition *first, bm_partition *second) {
    uint64_t key = pair_of(first->number, second->number);
    const bm_keyed *known = bm_table_find(&store->meets, key);
    if (known)
        return known;
    bm_keyed *made = compute_meet(store, first, second);
    bm_slot *slot = made ? bm_table_slot(store->run, &store->pool, &store->meets, key) : NULL;
    return slot ? slot->record = made : NULL;
}

bm_keyed *bm_partition_block(bm_partitions *store, int level, const bm_keyed *parts[2][2]) {
    named by_keys[2][2];
    for (int own = 0; own < 2; own++)
        for (int other = 0; other < 2; other++)
            by_keys[own][other] = (named){parts[own][other]->partition, parts[own][other]->keys};
    return join_halves(store, level, by_keys);
}

static void list_tile_members(const bm_partition *partition, bm_dd *dd, bm_node *members) {
    uint64_t words[BM_TILE] = {0};
    for (int index = 0; index < BM_TILE; index++)
        words[partition->labels[index]] |= bm_bit(index);
    for (int32_t at = 0; at < partition->count; at++)
        members[at] = bm_dd_word(dd, words[at]);
}

const bm_node *bm_partition_members(bm_partitions *store, bm_partition *partition, bm_dd *dd) {
    if (partition->members)
        return partition->members;
    bm_node *members = BM_NEW_ZEROED(store->run, &store->pool, bm_node, partition->count);
    if (!members || !bm_poll(store->run, 4 * (int64_t)partition->count))
        return NULL;
    if (partition->level == 0) {
        list_tile_members(partition, dd, members);
        return partition->members = members;
    }
    const bm_node *low = bm_partition_members(store, partition->halves[0], dd);
    const bm_node *high = bm_partition_members(store, partition->halves[1], dd);
    if (!low || !high)
        return NULL;
    /* The classes of the lower half keep their numbers. */
    int32_t in_low = partition->halves[0]->count;
    for (int32_t at = 0; at < partition->halves[1]->count; at++)
        members[partition->labels[in_low + at]] = high[at];
    for (int32_t at = 0; at < partition->count; at++)
        members[at] =
            bm_dd_branch2(dd, partition->level, at < in_low ? low[at] : BM_NONE, members[at]);
    return partition->members = members;
}

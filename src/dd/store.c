#include "dd/store.h"

#include "dd/cache.h"

#include <assert.h>
#include <string.h>

enum {
    FIRST_NODES = 1 << 10,
    MOST_NODES = 1 << 30,
    SMALLEST_CHUNK = 1 << 16,
    LARGEST_CHUNK = 1 << 23,
    FIRST_COLLECTION = 1 << 21
};

static uint32_t unique_mask(const bm_dd *dd) {
    return 2 * dd->node_capacity - 1;
}

void bm_dd_rehash(bm_dd *dd) {
    uint32_t mask = unique_mask(dd);
    memset(dd->unique, 0, ((size_t)mask + 1) * sizeof *dd->unique);
    /* An interruption leaves the table half filled, for bm_dd_resume to finish. */
    dd->rehash_pending = true;
    for (bm_node node = BM_ALL + 1; node < dd->nodes_issued; node++) {
        if (!bm_poll(dd->run, 1))
            return;
        if (dd->nodes[node].kind == BM_NODE_UNUSED)
            continue;
        uint32_t slot = dd->nodes[node].hash & mask;
        while (dd->unique[slot] != BM_NONE)
            slot = (slot + 1) & mask;
        dd->unique[slot] = node;
    }
    dd->rehash_pending = false;
}

void bm_dd_resume(bm_dd *dd, bm_run *run) {
    dd->run = run;
    if (dd->rehash_pending)
        bm_dd_rehash(dd);
}

static bool grow_nodes(bm_dd *dd, uint32_t capacity) {
    if (capacity > MOST_NODES)
        return bm_fail(dd->run, BIMATCH_MEMORY_LIMIT, "the diagrams passed 2^30 nodes while %s",
                       dd->run->stage);
    bm_node_record *nodes = bm_resize(dd->run, dd->pool, dd->nodes, capacity, sizeof *nodes);
    if (!nodes)
        return false;
    dd->nodes = nodes;
    bm_node *unique = bm_resize(dd->run, dd->pool, dd->unique, capacity, 2 * sizeof *unique);
    if (!unique)
        return false;
    dd->unique = unique;
    dd->node_capacity = capacity;
    bm_dd_rehash(dd);
    return bm_ok(dd->run);
}

bm_dd *bm_dd_new(bm_run *run, bm_pool *pool, int64_t index_bound) {
    assert(index_bound <= (int64_t)1 << BM_MAX_INDEX_BITS);
    bm_dd *dd = BM_NEW(run, pool, bm_dd, 1);
    if (!dd)
        return NULL;
    *dd = (bm_dd){.run = run, .pool = pool, .collect_at = FIRST_COLLECTION};
    while (bm_span(dd->levels) < index_bound)
        dd->levels++;
    if (!grow_nodes(dd, FIRST_NODES) || !bm_cache_create(dd))
        return NULL;
    dd->nodes[BM_NONE] = (bm_node_record){.word = 0, .kind = BM_NODE_WORD};
    dd->nodes[BM_ALL] = (bm_node_record){.word = UINT64_MAX, .kind = BM_NODE_WORD};
    dd->nodes_issued = dd->live_nodes = dd->peak_nodes = 2;
    return dd;
}

void bm_dd_free(bm_dd *dd) {
    for (size_t chunk = 0; chunk < dd->chunk_count; chunk++)
        bm_free(dd->run, dd->pool, dd->chunks[chunk].start);
    bm_free(dd->run, dd->pool, dd->chunks);
    bm_free(dd->run, dd->pool, dd->cache);
    bm_free(dd->run, dd->pool, dd->unique);
    bm_free(dd->run, dd->pool, dd->nodes);
    bm_free(dd->run, dd->pool, dd);
}

/* Growing moves the slots, so it comes before the search for one. */
static bool make_room(bm_dd *dd) {
    return !dd->rehash_pending &&
           (dd->live_nodes < dd->node_capacity || grow_nodes(dd, 2 * dd->node_capacity));
}

static bm_node add_node(bm_dd *dd, uint32_t slot, const bm_node_record *record) {
    bm_node node = dd->unused;
    if (node != BM_NONE)
        dd->unused = dd->nodes[node].child[0];
    else
        node = dd->nodes_issued++;
    dd->nodes[node] = *record;
    dd->unique[slot] = node;
    dd->live_nodes++;
    dd->peak_nodes = BM_MAX(dd->peak_nodes, dd->live_nodes);
    return node;
}

static inline bm_node intern(bm_dd *dd, bm_node_kind kind, int level, uint64_t first,
                             uint64_t second) {
    if (!make_room(dd))
        return BM_NONE;
    const uint64_t content[2] = {first, second};
    uint32_t hash = (uint32_t)bm_mix(first + (uint64_t)level * 0x632BE59BD9B4E019U, second);
    uint32_t mask = unique_mask(dd);
    uint32_t slot = hash & mask;
    for (; dd->unique[slot] != BM_NONE; slot = (slot + 1) & mask) {
        const bm_node_record *old = &dd->nodes[dd->unique[slot]];
        if (old->hash == hash && old->level == level && old->kind == kind &&
            memcmp(old->child, content, sizeof content) == 0)
            return dd->unique[slot];
    }
    bm_node_record record = {.hash = hash, .level = (uint8_t)level, .kind = (uint8_t)kind};
    memcpy(record.child, content, sizeof content);
    return add_node(dd, slot, &record);
}

bm_node bm_dd_word(bm_dd *dd, uint64_t word) {
    if (word == 0 || word == UINT64_MAX)
        return word == 0 ? BM_NONE : BM_ALL;
    return intern(dd, BM_NODE_WORD, 0, word, 0);
}

/* The bytes of two handles side by side. */
static inline uint64_t pack(bm_node first, bm_node second) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    return (uint64_t)second << 32 | first;
#else
    return (uint64_t)first << 32 | second;
#endif
}

bm_node bm_dd_branch2(bm_dd *dd, int level, bm_node low, bm_node high) {
    assert(level > bm_top2(dd, low, high));
    return low == high ? low : intern(dd, BM_NODE_BRANCH, level, pack(low, high), 0);
}

bm_node bm_dd_branch4(bm_dd *dd, int level, const bm_node child[4]) {
    assert(level > bm_top2(dd, child[0], child[1]) && level > bm_top2(dd, child[2], child[3]));
    if (child[0] == child[1] && child[1] == child[2] && child[2] == child[3])
        return child[0];
    return intern(dd, BM_NODE_BRANCH, level, pack(child[0], child[1]), pack(child[2], child[3]));
}

static uint32_t hash_bytes(const char *bytes, size_t count) {
    uint64_t hash = count;
    uint64_t words[2];
    /* The terms are independent, so the multiplications overlap; the salt keeps their order. */
    uint64_t salt = 0;
    for (; count >= sizeof words; count -= sizeof words, bytes += sizeof words) {
        memcpy(words, bytes, sizeof words);
        salt += 0x632BE59BD9B4E019U;
        hash += bm_mix(words[0] + salt, words[1] - salt);
    }
    words[0] = 0;
    if (count > 0)
        memcpy(words, bytes, sizeof words[0]);
    return (uint32_t)bm_mix(hash, words[0]);
}

static bm_tile_header *place_tile(bm_dd *dd, size_t footprint) {
    bm_chunk *last = dd->chunk_count > 0 ? &dd->chunks[dd->chunk_count - 1] : NULL;
    if (!last || last->capacity - last->used < footprint) {
        size_t capacity = BM_MIN(SMALLEST_CHUNK + dd->tile_bytes / 2, LARGEST_CHUNK);
        bm_chunk *chunks = bm_reserve(dd->run, dd->pool, dd->chunks, &dd->chunk_capacity,
                                      dd->chunk_count + 1, sizeof *chunks);
        if (!chunks)
            return NULL;
        dd->chunks = chunks;
        char *start = bm_alloc(dd->run, dd->pool, capacity, 1);
        if (!start)
            return NULL;
        last = &chunks[dd->chunk_count++];
        *last = (bm_chunk){start, 0, capacity};
    }
    assert(footprint <= last->capacity - last->used);
    void *place = last->start + last->used;
    last->used += footprint;
    dd->tile_bytes += footprint;
    return place;
}

bm_node bm_dd_tile(bm_dd *dd, const void *tile, size_t bytes) {
    assert(bytes % 8 == 0);
    if (!bm_poll(dd->run, (int64_t)bytes / 8) || !make_room(dd))
        return BM_NONE;
    uint32_t hash = hash_bytes(tile, bytes);
    uint32_t mask = unique_mask(dd);
    uint32_t slot = hash & mask;
    for (; dd->unique[slot] != BM_NONE; slot = (slot + 1) & mask) {
        const bm_node_record *old = &dd->nodes[dd->unique[slot]];
        if (old->hash == hash && old->kind == BM_NODE_TILE && old->tile->bytes == bytes &&
            memcmp(old->tile + 1, tile, bytes) == 0)
            return dd->unique[slot];
    }
    bm_tile_header *header = place_tile(dd, bm_tile_footprint(bytes));
    if (!header)
        return BM_NONE;
    memcpy(header + 1, tile, bytes);
    header->bytes = (uint32_t)bytes;
    header->owner =
        add_node(dd, slot, &(bm_node_record){.tile = header, .hash = hash, .kind = BM_NODE_TILE});
    return header->owner;
}

bm_node bm_dd_leaf_at(const bm_dd *dd, bm_node node, int64_t index) {
    while (bm_level(dd, node) > 0)
        node = dd->nodes[node].child[bm_bit_at(index, bm_level(dd, node))];
    return node;
}

bm_node bm_dd_leaf_at_pair(const bm_dd *dd, bm_node node, int64_t x, int64_t y) {
    for (int level = bm_level(dd, node); level > 0; level = bm_level(dd, node))
        node = dd->nodes[node].child[2 * bm_bit_at(x, level) + bm_bit_at(y, level)];
    return node;
}

/* The node store under all decision diagrams.
 *
 * A diagram is a reduced, ordered function of one index (a set, or labels) or of two (a relation,
 * or weights), most significant bit first. It differs from a textbook OBDD or ADD in two ways:
 *
 *  - A branch of a two-index diagram tests a bit of x and the same bit of y at once, and has four
 *    children: it stands for two interleaved levels.
 *  - The last six bits of each index are not branched on. They select within a leaf: a word for a
 *    set, and a tile of 64 or 64 x 64 values otherwise.
 *
 * Branches and leaves are hash-consed, so equal functions are equal handles.
 *
 * When the run fails (memory, time, interruption), every operation quickly returns some valid
 * handle. Callers test the run at their safe points, which is also where garbage is collected. */
#ifndef BM_DD_STORE_H
#define BM_DD_STORE_H

#include "core/limits.h"
#include "core/memory.h"
#include "core/number.h"

typedef uint32_t bm_node;

enum {
    BM_NONE = 0, /* the empty set or relation, labels of 0, weights with no edge */
    BM_ALL = 1,  /* the full set or relation */
    BM_TILE_BITS = 6,
    BM_TILE = 1 << BM_TILE_BITS
};

typedef enum bm_node_kind {
    BM_NODE_UNUSED,
    BM_NODE_BRANCH,
    BM_NODE_WORD,
    BM_NODE_TILE
} bm_node_kind;

typedef struct bm_node_record {
    union {
        bm_node child[4]; /* by 2 * x bit + y bit; a one-index branch uses the first two */
        uint64_t word;
        struct bm_tile_header *tile;
    };
    uint32_t hash;
    uint8_t level; /* 0 for a leaf; a branch at level k tests bit k + 5 */
    uint8_t kind;
    bool marked;
} bm_node_record;

/* The tile's bytes follow, padded to the header's size. */
typedef struct bm_tile_header {
    _Alignas(16) bm_node owner;
    uint32_t bytes;
} bm_tile_header;

typedef struct bm_chunk {
    char *start;
    size_t used;
    size_t capacity;
} bm_chunk;

typedef struct bm_dd {
    bm_run *run;
    bm_pool *pool;
    int levels; /* of branches: an index has levels + 6 bits */

    bm_node_record *nodes;
    uint32_t node_capacity; /* a power of two */
    uint32_t nodes_issued;
    uint32_t live_nodes;
    uint32_t peak_nodes;
    bm_node unused;  /* a list through child[0] */
    bm_node *unique; /* open addressing, 2 * node_capacity slots */
    bool rehash_pending;

    bm_chunk *chunks;
    size_t chunk_count;
    size_t chunk_capacity;
    size_t tile_bytes;

    struct bm_cache_entry *cache;
    uint32_t cache_mask;
    uint32_t cache_hits;
    uint32_t cache_stores;
    uint32_t stamp;

    size_t collect_at;   /* bytes in use */
    bool always_collect; /* at every safe point, to test that no root is forgotten */
} bm_dd;

/* A store for indices below `index_bound`, at most 2^62. It lives in `pool`. */
bm_dd *bm_dd_new(bm_run *run, bm_pool *pool, int64_t index_bound);

/* Hands a store that has outlived its run to another one. */
void bm_dd_resume(bm_dd *dd, bm_run *run);

/* Gives the store's memory back before its pool is released. */
void bm_dd_free(bm_dd *dd);

bm_node bm_dd_word(bm_dd *dd, uint64_t word);
bm_node bm_dd_branch2(bm_dd *dd, int level, bm_node low, bm_node high);
bm_node bm_dd_branch4(bm_dd *dd, int level, const bm_node child[4]);

/* `bytes` is a multiple of 8, and the tile holds no padding. */
bm_node bm_dd_tile(bm_dd *dd, const void *tile, size_t bytes);

/* For the collector: enters every node in use into an emptied unique table. */
void bm_dd_rehash(bm_dd *dd);

static inline size_t bm_tile_footprint(size_t bytes) {
    size_t unit = sizeof(bm_tile_header);
    return unit + (bytes + unit - 1) / unit * unit;
}

static inline int bm_level(const bm_dd *dd, bm_node node) {
    return dd->nodes[node].level;
}

static inline int bm_top2(const bm_dd *dd, bm_node a, bm_node b) {
    return BM_MAX(bm_level(dd, a), bm_level(dd, b));
}

static inline int bm_top3(const bm_dd *dd, bm_node a, bm_node b, bm_node c) {
    int top = bm_top2(dd, a, b);
    return BM_MAX(top, bm_level(dd, c));
}

/* A cofactor at `level`, which is at least 1 and at least the node's own. */
static inline bm_node bm_child(const bm_dd *dd, bm_node node, int level, int which) {
    const bm_node_record *record = &dd->nodes[node];
    return record->level == level ? record->child[which] : node;
}

/* The bit of an index that a branch at `level` tests. */
static inline int bm_bit_at(int64_t index, int level) {
    return (int)(index >> (level + BM_TILE_BITS - 1) & 1);
}

/* How many indices a node at `level` spans. */
static inline int64_t bm_span(int level) {
    return (int64_t)BM_TILE << level;
}

static inline uint64_t bm_word(const bm_dd *dd, bm_node leaf) {
    return dd->nodes[leaf].word;
}

/* Stays in place until the next collection. */
static inline const void *bm_tile(const bm_dd *dd, bm_node leaf) {
    return dd->nodes[leaf].tile + 1;
}

static inline size_t bm_tile_bytes(const bm_dd *dd, bm_node leaf) {
    return dd->nodes[leaf].tile->bytes;
}

/* The leaf of a one-index diagram that holds `index`. */
bm_node bm_dd_leaf_at(const bm_dd *dd, bm_node node, int64_t index);

/* The leaf of a two-index diagram that holds (x, y). */
bm_node bm_dd_leaf_at_pair(const bm_dd *dd, bm_node node, int64_t x, int64_t y);

static inline uint64_t bm_bit(int position) {
    return (uint64_t)1 << position;
}

static inline int bm_lowest_bit(uint64_t word) {
    return __builtin_ctzll(word);
}

static inline int bm_count_bits(uint64_t word) {
    return __builtin_popcountll(word);
}

/* How many bits of `word` are set below `position`. */
static inline int bm_rank(uint64_t word, int position) {
    return bm_count_bits(word & (bm_bit(position) - 1));
}

static inline uint64_t bm_mix(uint64_t a, uint64_t b) {
    bm_uint128 product = (bm_uint128)(a ^ 0x9E3779B97F4A7C15U) * (b ^ 0xD6E8FEB86659FD93U);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

#endif

/* The operation cache: direct-mapped and lossy, emptied by each collection.
 *
 * Every operation has one shape: terminal cases, look in the cache, recurse on the cofactors, make
 * the node, remember it. */
#ifndef BM_DD_CACHE_H
#define BM_DD_CACHE_H

#include "dd/store.h"

#include <string.h>

/* Operations written outside this folder take their codes from here too, so that none collide. */
typedef enum bm_operation {
    BM_OP_SET_APPLY = 1,
    BM_OP_SET_COUNT,
    BM_OP_RELATION_APPLY,
    BM_OP_RELATION_RESTRICT,
    BM_OP_RELATION_IMAGE,
    BM_OP_RELATION_COUNT,
    BM_OP_RELATION_GATE,
    BM_OP_LABELS_UPDATE,
    BM_OP_LABELS_LEAST,
    BM_OP_LABELS_ABOVE,
    BM_OP_WEIGHTS_SUPPORT,
    BM_OP_WEIGHTS_RANGE,
    BM_OP_WEIGHTS_PLANE,
    BM_OP_WEIGHTS_TOTAL,
    BM_OP_CLOSEST_PAIRS,
    BM_OP_NEAR_EDGES,
    BM_OP_LEAST_SLACK,
    BM_OP_CHECK_BLOCK,
    BM_OP_CHECK_DUALS,
    BM_OP_CHECK_SLACK
} bm_operation;

typedef struct bm_key {
    uint32_t operation; /* from bm_op */
    bm_node operand[5];
} bm_key;

typedef union bm_answer {
    bm_node node[4];
    int64_t integer[2];
} bm_answer;

typedef struct bm_cache_entry {
    bm_key key;
    bm_answer answer;
} bm_cache_entry;

/* An operation with up to 24 bits of parameters. */
static inline uint32_t bm_op(bm_operation operation, int parameters) {
    return (uint32_t)operation | (uint32_t)parameters << 8;
}

bool bm_cache_create(bm_dd *dd);
void bm_cache_clear(bm_dd *dd);
void bm_cache_review(bm_dd *dd);

/* A number above 0 that stands, in the keys of one call, for parameters too wide to be there. */
uint32_t bm_cache_stamp(bm_dd *dd);

static inline bm_cache_entry *bm_cache_slot(const bm_dd *dd, const bm_key *key) {
    const bm_node *operand = key->operand;
    uint64_t first = (uint64_t)operand[0] << 32 | operand[1];
    uint64_t second = (uint64_t)operand[2] << 32 | operand[3];
    uint64_t third = (uint64_t)operand[4] << 32 | key->operation;
    return &dd->cache[bm_mix(first + third * 0x632BE59BD9B4E019U, second) & dd->cache_mask];
}

/* Once the run has failed, everything is found, as zeros, so that recursions end. */
static inline bool bm_cache_find(bm_dd *dd, const bm_key *key, bm_answer *answer) {
    if (!bm_poll(dd->run, 4)) {
        *answer = (bm_answer){{0}};
        return true;
    }
    const bm_cache_entry *entry = bm_cache_slot(dd, key);
    if (entry->key.operation != key->operation || entry->key.operand[0] != key->operand[0] ||
        entry->key.operand[1] != key->operand[1] || entry->key.operand[2] != key->operand[2] ||
        entry->key.operand[3] != key->operand[3] || entry->key.operand[4] != key->operand[4])
        return false;
    dd->cache_hits++;
    *answer = entry->answer;
    return true;
}

static inline bm_answer bm_cache_store(bm_dd *dd, const bm_key *key, bm_answer answer) {
    if (bm_ok(dd->run)) {
        if (++dd->cache_stores > dd->cache_mask)
            bm_cache_review(dd);
        *bm_cache_slot(dd, key) = (bm_cache_entry){*key, answer};
    }
    return answer;
}

static inline bm_node bm_cache_store_node(bm_dd *dd, const bm_key *key, bm_node node) {
    return bm_cache_store(dd, key, (bm_answer){.node = {node}}).node[0];
}

static inline bm_int128 bm_cache_store_wide(bm_dd *dd, const bm_key *key, bm_int128 value) {
    bm_answer answer;
    memcpy(&answer, &value, sizeof answer);
    bm_cache_store(dd, key, answer);
    return value;
}

static inline bm_int128 bm_answer_wide(bm_answer answer) {
    bm_int128 value = 0;
    memcpy(&value, &answer, sizeof value);
    return value;
}

#endif

#include "dd/memo.h"

#include <string.h>

enum {
    HASH,
    ANSWER,
    KEY,
    FIRST_SLOTS = 256
};

static uint32_t hash_of(const bm_memo *memo, const uint32_t *key) {
    uint64_t hash = 0;
    for (size_t at = 0; at < memo->key_words; at++)
        hash = (hash + key[at]) * 0x632BE59BD9B4E019U;
    return (uint32_t)bm_mix(hash, 0);
}

static uint32_t *entry_at(const bm_memo *memo, size_t number) {
    return memo->entries + number * (KEY + memo->key_words);
}

bool bm_memo_find(bm_memo *memo, const uint32_t *key, bm_node *answer) {
    *answer = BM_NONE;
    if (!bm_poll(memo->run, (int64_t)memo->key_words))
        return true;
    if (memo->count == 0)
        return false;
    uint32_t hash = hash_of(memo, key);
    size_t mask = memo->slot_count - 1;
    for (size_t slot = hash & mask; memo->slots[slot] != 0; slot = (slot + 1) & mask) {
        const uint32_t *entry = entry_at(memo, memo->slots[slot] - 1);
        if (entry[HASH] == hash && memcmp(entry + KEY, key, memo->key_words * sizeof *key) == 0) {
            *answer = entry[ANSWER];
            return true;
        }
    }
    return false;
}

static void enter(bm_memo *memo, size_t number) {
    size_t mask = memo->slot_count - 1;
    size_t slot = entry_at(memo, number)[HASH] & mask;
    while (memo->slots[slot] != 0)
        slot = (slot + 1) & mask;
    memo->slots[slot] = (uint32_t)number + 1;
}

static bool grow(bm_memo *memo) {
    bm_run *run = memo->run;
    size_t slot_count = BM_MAX(2 * memo->slot_count, (size_t)FIRST_SLOTS);
    if (slot_count > UINT32_MAX)
        return bm_fail(run, BIMATCH_MEMORY_LIMIT, "a table passed 2^30 entries while %s",
                       run->stage);
    uint32_t *entries = bm_resize(run, &memo->pool, memo->entries, slot_count / 2,
                                  (KEY + memo->key_words) * sizeof *entries);
    if (!entries)
        return false;
    memo->entries = entries;
    bm_free(run, &memo->pool, memo->slots);
    memo->slots = BM_NEW_ZEROED(run, &memo->pool, uint32_t, slot_count);
    memo->slot_count = slot_count;
    for (size_t number = 0; number < memo->count && bm_poll(run, 1); number++)
        enter(memo, number);
    return bm_ok(run);
}

bm_node bm_memo_store(bm_memo *memo, const uint32_t *key, bm_node answer) {
    if (!bm_ok(memo->run) || (2 * memo->count >= memo->slot_count && !grow(memo)))
        return answer;
    uint32_t *entry = entry_at(memo, memo->count);
    entry[HASH] = hash_of(memo, key);
    entry[ANSWER] = answer;
    memcpy(entry + KEY, key, memo->key_words * sizeof *key);
    enter(memo, memo->count++);
    return answer;
}

void bm_memo_release(bm_memo *memo) {
    bm_pool_release(memo->run, &memo->pool);
}

#include "classes/table.h"

#include "dd/store.h"

#include <string.h>

enum {
    FIRST_SLOTS = 64
};

static bm_slot *probe(const bm_table *table, uint64_t key) {
    size_t mask = table->capacity - 1;
    size_t at = bm_mix(key, 0) & mask;
    while (table->slots[at].number != 0 && table->slots[at].key != key)
        at = (at + 1) & mask;
    return &table->slots[at];
}

static bool grow(bm_run *run, bm_pool *pool, bm_table *table) {
    bm_table larger = {.capacity = BM_MAX(2 * table->capacity, FIRST_SLOTS), .count = table->count};
    if (!(larger.slots = BM_NEW_ZEROED(run, pool, bm_slot, larger.capacity)))
        return false;
    for (size_t at = 0; at < table->capacity; at++)
        if (table->slots[at].number != 0)
            *probe(&larger, table->slots[at].key) = table->slots[at];
    bm_free(run, pool, table->slots);
    *table = larger;
    return true;
}

bm_slot *bm_table_slot(bm_run *run, bm_pool *pool, bm_table *table, uint64_t key) {
    if (3 * table->count >= 2 * table->capacity && !grow(run, pool, table))
        return NULL;
    bm_slot *slot = probe(table, key);
    table->count += slot->number == 0;
    slot->key = key;
    return slot;
}

void *bm_table_find(const bm_table *table, uint64_t key) {
    return table->count > 0 ? probe(table, key)->record : NULL;
}

static uint64_t hash_words(const uint64_t *words, size_t length) {
    uint64_t hash = length % 2 ? words[length - 1] : 0;
    uint64_t salt = 0;
    for (size_t at = 1; at < length; at += 2) {
        salt += 0x632BE59BD9B4E019U;
        hash += bm_mix(words[at - 1] + salt, words[at] - salt);
    }
    return hash;
}

bm_interned *bm_table_intern(bm_run *run, bm_pool *pool, bm_table *table, const uint64_t *words,
                             size_t length) {
    size_t bytes = length * sizeof *words;
    for (uint64_t key = hash_words(words, length);; key++) {
        bm_slot *slot = bm_table_slot(run, pool, table, key);
        if (!slot)
            return NULL;
        bm_interned *copy = slot->record;
        if (copy && copy->length == length && memcmp(copy->words, words, bytes) == 0)
            return copy;
        if (copy)
            continue;
        if (!(copy = bm_alloc(run, pool, 1, sizeof *copy + bytes)))
            return NULL;
        copy->number = 0;
        copy->length = length;
        memcpy(copy->words, words, bytes);
        return slot->record = copy;
    }
}

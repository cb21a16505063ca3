/* A hash table that forgets nothing, unlike the diagrams' cache. Zeroed, it is empty. */
#ifndef BM_CLASSES_TABLE_H
#define BM_CLASSES_TABLE_H

#include "core/memory.h"

typedef struct bm_slot {
    uint64_t key;
    union {
        uint64_t number; /* 0 marks an unused slot */
        void *record;
    };
} bm_slot;

typedef struct bm_table {
    bm_slot *slots;
    size_t capacity; /* 0 or a power of two */
    size_t count;
} bm_table;

/* The slot of `key`, until the next call; a new one is for the caller to fill. NULL on failure. */
bm_slot *bm_table_slot(bm_run *run, bm_pool *pool, bm_table *table, uint64_t key);

/* The record under `key`, or NULL. */
void *bm_table_find(const bm_table *table, uint64_t key);

/* The one copy of a run of words. */
typedef struct bm_interned {
    union { /* the caller's, and 0 at first */
        uint64_t number;
        void *record;
    };
    size_t length;
    uint64_t words[];
} bm_interned;

/* Words are compared in full: the hash only says where to look. NULL on failure. */
bm_interned *bm_table_intern(bm_run *run, bm_pool *pool, bm_table *table, const uint64_t *words,
                             size_t length);

#endif

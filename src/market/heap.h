/* A four-way heap of keyed items. A better key is pushed anew, and the stale entry skipped. */
#ifndef BM_MARKET_HEAP_H
#define BM_MARKET_HEAP_H

#include "core/memory.h"

#include <math.h>

typedef struct bm_entry {
    double key;
    int32_t item;
} bm_entry;

typedef struct bm_heap {
    bm_entry *entries;
    size_t count;
    size_t capacity;
} bm_heap;

/* Pushing needs this room, which also lets popping read whole groups of children. */
static inline bool bm_heap_reserve(bm_run *run, bm_pool *pool, bm_heap *heap, size_t more) {
    size_t needed = heap->count + more + 4;
    if (needed <= heap->capacity)
        return true;
    bm_entry *entries =
        bm_reserve(run, pool, heap->entries, &heap->capacity, needed, sizeof *entries);
    heap->entries = entries ? entries : heap->entries;
    return entries != NULL;
}

static inline double bm_heap_least(const bm_heap *heap) {
    return heap->count > 0 ? heap->entries[0].key : INFINITY;
}

static inline void bm_heap_rise(bm_entry *entries, size_t at, bm_entry entry) {
    for (; at > 0 && entry.key < entries[(at - 1) / 4].key; at = (at - 1) / 4)
        entries[at] = entries[(at - 1) / 4];
    entries[at] = entry;
}

static inline void bm_heap_push(bm_heap *heap, double key, int32_t item) {
    bm_heap_rise(heap->entries, heap->count++, (bm_entry){key, item});
}

/* The hole sinks to the bottom with no branch on the keys, and the last entry rises from there. */
static inline bm_entry bm_heap_pop(bm_heap *heap) {
    bm_entry *entries = heap->entries;
    bm_entry least = entries[0];
    size_t count = --heap->count;
    bm_entry last = entries[count];
    for (size_t pad = 0; pad < 3; pad++)
        entries[count + pad].key = INFINITY;
    size_t hole = 0;
    for (size_t first = 1; first < count; first = 4 * hole + 1) {
        size_t left = first + (entries[first + 1].key < entries[first].key);
        size_t right = first + 2 + (entries[first + 3].key < entries[first + 2].key);
        size_t child = left + (right - left) * (entries[right].key < entries[left].key);
        entries[hole] = entries[child];
        hole = child;
    }
    bm_heap_rise(entries, hole, last);
    return least;
}

#endif

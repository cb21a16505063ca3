/* The one allocator. Every block is counted against the run's limit and belongs to a pool, so an
 * owner frees all it has with one call, on success and on failure alike. */
#ifndef BM_CORE_MEMORY_H
#define BM_CORE_MEMORY_H

#include "core/run.h"

/* Zeroed, it is empty. It may be moved by assignment. */
typedef struct bm_pool {
    struct bm_block *newest;
    size_t bytes;
} bm_pool;

/* These return NULL if, and only if, the run has failed. Blocks are aligned to 16 bytes. */
void *bm_alloc(bm_run *run, bm_pool *pool, size_t count, size_t size);
void *bm_alloc_zeroed(bm_run *run, bm_pool *pool, size_t count, size_t size);

/* Aligned to a cache line. Such a block cannot be resized or freed on its own. */
void *bm_alloc_aligned(bm_run *run, bm_pool *pool, size_t count, size_t size);

/* As realloc: on failure the old block stays in the pool. */
void *bm_resize(bm_run *run, bm_pool *pool, void *memory, size_t count, size_t size);

/* Makes room for `needed` items by doubling. Returns the array, or NULL on failure. */
void *bm_reserve(bm_run *run, bm_pool *pool, void *items, size_t *capacity, size_t needed,
                 size_t size);

/* `run` is NULL for a pool that has outlived its run. */
void bm_free(bm_run *run, bm_pool *pool, void *memory);
void bm_pool_release(bm_run *run, bm_pool *pool);

/* Whether `bytes` more would stay within the limit. */
bool bm_memory_allows(bm_run *run, size_t bytes);

#define BM_NEW(run, pool, type, count) ((type *)bm_alloc(run, pool, (size_t)(count), sizeof(type)))
#define BM_NEW_ZEROED(run, pool, type, count)                                                      \
    ((type *)bm_alloc_zeroed(run, pool, (size_t)(count), sizeof(type)))

#endif

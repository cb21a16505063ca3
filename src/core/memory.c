#include "core/memory.h"

#include "core/machine.h"
#include "core/number.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

typedef struct bm_block {
    alignas(16) struct bm_block *newer;
    struct bm_block *older;
    size_t bytes;
} bm_block;

enum {
    CACHE_LINE = 64,
    PAGE = 4096,
    MEGABYTE = 1 << 20,
    /* Asking the machine costs system calls, which a small problem cannot repay. */
    ALWAYS_ALLOWED = 16 * MEGABYTE,
    WORTH_HUGE_PAGES = 4 * MEGABYTE
};

bool bm_memory_allows(bm_run *run, size_t bytes) {
    if (bytes > SIZE_MAX / 2)
        return false;
    if (run->memory_limit == 0) {
        if (run->memory_used + bytes <= ALWAYS_ALLOWED)
            return true;
        run->memory_limit = bm_machine_memory() / 4 * 3;
    }
    return run->memory_used + bytes <= run->memory_limit;
}

static void link_block(bm_run *run, bm_pool *pool, bm_block *block, size_t bytes) {
    *block = (bm_block){NULL, pool->newest, bytes};
    if (pool->newest)
        pool->newest->newer = block;
    pool->newest = block;
    pool->bytes += bytes;
    run->memory_used += bytes;
}

static void unlink_block(bm_run *run, bm_pool *pool, bm_block *block) {
    if (block->older)
        block->older->newer = block->newer;
    if (block == pool->newest)
        pool->newest = block->older;
    else
        block->newer->older = block->older;
    pool->bytes -= block->bytes;
    if (run)
        run->memory_used -= BM_MIN(block->bytes, run->memory_used);
}

/* Large arrays are read at random, and huge pages spare them most TLB misses and page faults. */
static void prefer_huge_pages(bm_block *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    /* Advising the whole mapping keeps it in one piece, which realloc can then move cheaply. */
    size_t into_page = (uintptr_t)block % PAGE;
    if (bytes >= WORTH_HUGE_PAGES)
        madvise((char *)block - into_page, bytes + into_page, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

static bool admit(bm_run *run, size_t bytes) {
    return bm_memory_allows(run, bytes) ||
           bm_fail(run, BIMATCH_MEMORY_LIMIT, "the memory limit of %zu MB was reached while %s",
                   (run->memory_limit ? run->memory_limit : bm_machine_memory()) / MEGABYTE,
                   run->stage);
}

void *bm_resize(bm_run *run, bm_pool *pool, void *memory, size_t count, size_t size) {
    bm_block *old = memory ? (bm_block *)memory - 1 : NULL;
    size_t old_bytes = old ? old->bytes : 0;
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) ||
        __builtin_add_overflow(bytes, sizeof(bm_block), &bytes))
        bytes = SIZE_MAX;
    if (!bm_ok(run) || (bytes > old_bytes && !admit(run, bytes - old_bytes)))
        return NULL;
    if (old)
        unlink_block(run, pool, old);
    bm_block *block = old ? realloc(old, bytes) : malloc(bytes);
    if (!block) {
        if (old)
            link_block(run, pool, old, old_bytes);
        bm_record_failure(run, BIMATCH_MEMORY_LIMIT, "memory ran out while %s", run->stage);
        return NULL;
    }
    prefer_huge_pages(block, bytes);
    link_block(run, pool, block, bytes);
    return block + 1;
}

void *bm_alloc(bm_run *run, bm_pool *pool, size_t count, size_t size) {
    return bm_resize(run, pool, NULL, count, size);
}

void *bm_alloc_zeroed(bm_run *run, bm_pool *pool, size_t count, size_t size) {
    void *memory = bm_alloc(run, pool, count, size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *bm_alloc_aligned(bm_run *run, bm_pool *pool, size_t count, size_t size) {
    size_t padding = (CACHE_LINE + size - 1) / size;
    char *memory = bm_alloc(run, pool, BM_MIN(count, SIZE_MAX / 2) + padding, size);
    return memory ? memory + (-(uintptr_t)memory % CACHE_LINE) : NULL;
}

void *bm_reserve(bm_run *run, bm_pool *pool, void *items, size_t *capacity, size_t needed,
                 size_t size) {
    if (items && needed <= *capacity)
        return items;
    size_t doubled = BM_MAX(2 * *capacity, 16);
    size_t larger = BM_MAX(needed, doubled);
    items = bm_resize(run, pool, items, larger, size);
    if (items)
        *capacity = larger;
    return items;
}

void bm_free(bm_run *run, bm_pool *pool, void *memory) {
    if (!memory)
        return;
    bm_block *block = (bm_block *)memory - 1;
    unlink_block(run, pool, block);
    free(block);
}

void bm_pool_release(bm_run *run, bm_pool *pool) {
    /* The pool may itself live in one of its blocks. */
    bm_pool owned = *pool;
    *pool = (bm_pool){0};
    while (owned.newest)
        bm_free(run, &owned, owned.newest + 1);
}

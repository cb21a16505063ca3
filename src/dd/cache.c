#include "dd/cache.h"

enum {
    FIRST_ENTRIES = 1 << 11,
    MOST_ENTRIES = 1 << 22
};

bool bm_cache_create(bm_dd *dd) {
    dd->cache = BM_NEW_ZEROED(dd->run, dd->pool, bm_cache_entry, FIRST_ENTRIES);
    dd->cache_mask = FIRST_ENTRIES - 1;
    return dd->cache != NULL;
}

void bm_cache_clear(bm_dd *dd) {
    memset(dd->cache, 0, ((size_t)dd->cache_mask + 1) * sizeof *dd->cache);
}

uint32_t bm_cache_stamp(bm_dd *dd) {
    if (dd->stamp == UINT32_MAX) {
        bm_cache_clear(dd);
        dd->stamp = 0;
    }
    return ++dd->stamp;
}

/* Called once for each cacheful of stores. Where diagrams share nothing, a larger cache would only
 * miss the processor's own, so it grows only while it is being hit, or is tiny beside them. */
void bm_cache_review(bm_dd *dd) {
    size_t entries = (size_t)dd->cache_mask + 1;
    bool is_useful = dd->cache_hits > dd->cache_stores / 4 || entries < dd->live_nodes / 16;
    dd->cache_hits = dd->cache_stores = 0;
    if (!is_useful || entries >= MOST_ENTRIES ||
        !bm_memory_allows(dd->run, 4 * entries * sizeof *dd->cache))
        return;
    bm_cache_entry *larger = bm_resize(dd->run, dd->pool, dd->cache, 2 * entries, sizeof *larger);
    if (!larger)
        return;
    /* An entry now belongs in its slot or in that slot's twin, so both get it. */
    memcpy(larger + entries, larger, entries * sizeof *larger);
    dd->cache = larger;
    dd->cache_mask = (uint32_t)(2 * entries - 1);
}

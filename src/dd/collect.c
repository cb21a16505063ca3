#include "dd/collect.h"

#include "dd/cache.h"

size_t bm_dd_bytes(const bm_dd *dd) {
    return dd->live_nodes * sizeof *dd->nodes + dd->tile_bytes;
}

bool bm_dd_wants_collection(const bm_dd *dd) {
    return bm_ok(dd->run) && (dd->always_collect || bm_dd_bytes(dd) >= dd->collect_at);
}

void bm_dd_keep(bm_dd *dd, bm_node root) {
    bm_node_record *record = &dd->nodes[root];
    if (root <= BM_ALL || record->marked)
        return;
    record->marked = true;
    for (int which = 0; record->kind == BM_NODE_BRANCH && which < 4; which++)
        bm_dd_keep(dd, record->child[which]);
}

/* Slides the kept tiles to the front, in order, and frees the chunks left empty. */
static void compact_tiles(bm_dd *dd) {
    size_t target = 0;
    size_t filled = 0;
    dd->tile_bytes = 0;
    for (size_t source = 0; source < dd->chunk_count; source++) {
        const bm_chunk chunk = dd->chunks[source];
        size_t footprint = 0;
        for (size_t at = 0; at < chunk.used; at += footprint) {
            bm_tile_header *tile = (void *)(chunk.start + at);
            bm_node_record *owner = &dd->nodes[tile->owner];
            footprint = bm_tile_footprint(tile->bytes);
            if (!owner->marked)
                continue;
            if (dd->chunks[target].capacity - filled < footprint) {
                dd->chunks[target++].used = filled;
                filled = 0;
            }
            owner->tile = (void *)(dd->chunks[target].start + filled);
            if (owner->tile != tile)
                memmove(owner->tile, tile, footprint);
            filled += footprint;
            dd->tile_bytes += footprint;
        }
    }
    if (dd->chunk_count == 0)
        return;
    dd->chunks[target].used = filled;
    while (dd->chunk_count > target + 1)
        bm_free(dd->run, dd->pool, dd->chunks[--dd->chunk_count].start);
}

void bm_dd_sweep(bm_dd *dd) {
    compact_tiles(dd);
    dd->unused = BM_NONE;
    dd->live_nodes = 2;
    for (bm_node node = dd->nodes_issued - 1; node > BM_ALL; node--) {
        bm_node_record *record = &dd->nodes[node];
        if (record->marked) {
            record->marked = false;
            dd->live_nodes++;
        } else {
            *record = (bm_node_record){.child = {dd->unused}, .kind = BM_NODE_UNUSED};
            dd->unused = node;
        }
    }
    bm_dd_rehash(dd);
    bm_cache_clear(dd);
    /* A collection costs about the size of the tables, so let that much garbage pay for the next.
     */
    size_t tables = (dd->nodes_issued + (size_t)dd->cache_mask) * sizeof *dd->nodes;
    dd->collect_at = bm_dd_bytes(dd) + dd->live_nodes * sizeof *dd->nodes + dd->tile_bytes / 4 +
                     BM_MAX(tables / 2, (size_t)1 << 21);
}

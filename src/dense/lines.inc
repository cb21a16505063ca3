/* Template: lines of costs for a graph that the kernels cannot read in place, because it is
 * strided, masked, listed or of another type.
 *
 * Lines are gathered into a direct-mapped cache, a small share of the matrix in size. Where the
 * cells of neighbouring lines lie together, a panel of lines costs the same memory traffic as one,
 * so each line not seen before brings the next few with it. */
#include "paths/transpose.h"

#include <string.h>

enum {
    CACHE_BYTES_ALWAYS_ALLOWED = 1 << 20,
    CACHE_SHARE = 16, /* of the graph's weights */
    PANEL_LINES = 16,
    PANEL_DEPTH = 64 /* targets gathered at a time, so that their cells stay in the first cache */
};

typedef struct line_cache {
    value *costs;
    int32_t *held; /* the source in each slot */
    int32_t slots;
    int32_t panel;
    int32_t first_unseen;
} line_cache;

static bool line_cache_begin(search *s, line_cache *cache) {
    const bimatch_graph *lines = s->lines;
    bool is_matrix = lines->kind == BM_GRAPH_MATRIX;
    int64_t weights =
        is_matrix ? (int64_t)s->sources * s->targets : lines->edges.row_start[s->sources];
    int64_t bytes = weights / CACHE_SHARE * (int64_t)bm_type_size(lines->type);
    int64_t slots =
        BM_MAX(bytes, CACHE_BYTES_ALWAYS_ALLOWED) / (int64_t)sizeof(value) / BM_MAX(s->targets, 1);
    cache->slots = (int32_t)BM_MIN(slots + 1, s->sources);
    bool has_panels = is_matrix && bm_closer_packed_side(lines) == BIMATCH_COLUMNS;
    cache->panel = has_panels ? BM_MIN(PANEL_LINES, cache->slots) : 1;
    cache->first_unseen = 0;
    size_t count = (size_t)cache->slots;
    bm_free(s->run, s->pool, cache->costs);
    char *block =
        bm_alloc(s->run, s->pool, count, (size_t)s->targets * sizeof(value) + sizeof(int32_t));
    cache->costs = (value *)block;
    if (!block)
        return false;
    cache->held = (int32_t *)(cache->costs + count * (size_t)s->targets);
    memset(cache->held, NONE, count * sizeof(int32_t));
    return true;
}

static value *slot_of(const search *s, const line_cache *cache, int32_t source) {
    return cache->costs + (size_t)(source % cache->slots) * (size_t)s->targets;
}

static void gather_listed(const search *s, int32_t source, value *costs) {
    bm_row line = bm_graph_row(s->lines, source);
    for (int32_t target = 0; target < s->targets; target++)
        costs[target] = UNREACHED;
    for (int64_t entry = 0; entry < line.length; entry++)
        costs[line.columns[entry]] = entry_cost(s, &line, entry);
}

static void gather_cells(const search *s, int32_t source, int32_t from, int32_t to,
                         value *restrict costs) {
    const bm_row line = bm_graph_row(s->lines, source);
    bimatch_type type = s->lines->type;
    value factor = s->factor;
    if (line.missing)
        for (int32_t target = from; target < to; target++)
            costs[target] = entry_cost(s, &line, target);
    else
        for (int32_t target = from; target < to; target++)
            costs[target] = cost_of(type, line.weights + target * line.stride, factor);
}

static void gather_panel(const search *s, line_cache *cache, int32_t first, int32_t end) {
    int32_t depth = end - first > 1 ? PANEL_DEPTH : s->targets;
    for (int32_t from = 0; from < s->targets; from += depth)
        for (int32_t source = first; source < end; source++)
            gather_cells(s, source, from, BM_MIN(from + depth, s->targets),
                         slot_of(s, cache, source));
}

static const value *cached_line(search *s, line_cache *cache, int32_t source) {
    value *costs = slot_of(s, cache, source);
    if (cache->held[source % cache->slots] == source)
        return costs;
    int32_t end = BM_MIN(source + (source >= cache->first_unseen ? cache->panel : 1), s->sources);
    cache->first_unseen = BM_MAX(cache->first_unseen, end);
    if (s->lines->kind == BM_GRAPH_MATRIX)
        gather_panel(s, cache, source, end);
    else
        gather_listed(s, source, costs);
    for (int32_t gathered = source; gathered < end; gathered++)
        cache->held[gathered % cache->slots] = gathered;
    return costs;
}

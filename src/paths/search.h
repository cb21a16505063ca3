/* The state of a search for shortest augmenting paths, over the arithmetic included before it.
 *
 * Searches minimise costs, which are negated gains. They run from sources (one side) to targets
 * (the other). A source has a level and a target has a dual, and between searches
 *
 *   - duals are at least 0, and 0 on free targets;
 *   - a matched source has level <= cost + dual on each edge, with equality on its pair.
 *
 * Any matching and potentials that satisfy this are a valid start.
 *
 * The engine supplies the frontier: the targets that have been offered a distance (their key) and
 * are not yet closed. It is all that differs between the dense and the sparse engine. */
#ifndef BM_PATHS_SEARCH_H
#define BM_PATHS_SEARCH_H

#include "paths/plan.h"

#define UNREACHED HIGHEST /* also the cost of a missing edge */
#define CLOSED LOWEST

enum {
    NONE = -1
};

typedef struct search {
    bm_run *run;
    bm_pool *pool;
    const bm_plan *plan;
    struct frontier *frontier;
    value factor;

    const bimatch_graph *lines; /* its rows are the sources */
    int32_t sources, targets;
    int32_t *target_of, *source_of;
    value *levels, *duals;

    /* By target. */
    value *keys;
    value *distances; /* the key that it had when it was closed */
    int64_t *via;     /* the tag of the best offer: a source, in the low 32 bits */

    int32_t *waiting; /* the sources to search from, in order */
    int32_t waiting_count;
    int32_t *closed; /* the targets that the last tree reached */
    int32_t closed_count;
    bool ends_at_free_target; /* so no offer beyond one to a free target matters */
    value cutoff;             /* offers from here up do not matter */

    int64_t paths, scans;
} search;

/* Takes on the present lines, with every target unreached and none retired. */
static bool frontier_begin(search *s);

/* Offers each target of `source` the distance offer_of(cost, level, dual, distance). */
static void frontier_scan(search *s, int32_t source, int64_t tag, value level, value distance);

/* Closes and returns a target of least key, a free one if it can, and sets its distance. NONE if
 * the frontier is empty. */
static int32_t frontier_pop(search *s);

/* Gives a key to a target that was popped. */
static void frontier_reopen(search *s, int32_t target, value key);

/* Makes every target unreached, except the retired. */
static void frontier_clear(search *s);

/* Closes a target until the next frontier_begin. The frontier must be clear. */
static void frontier_retire(search *s, int32_t target);

/* Whether, after so many keys were renewed one by one, scanning all sources anew is cheaper. */
static bool frontier_prefers_rescan(const search *s, int64_t renewed);

/* May match some of the waiting sources cheaply, and reorder them. Sources whose best cost is
 * not below `limit` stay free. */
static bool frontier_head_start(search *s, value limit);

/* Subtracting the level first keeps small distances exact beside huge costs. */
static inline value offer_of(value cost, value level, value dual, value distance) {
    return ((cost - level) + dual) + distance;
}

static inline value entry_cost(const search *s, const bm_row *line, int64_t entry) {
    const void *weight = bm_row_weight(line, entry);
    return weight ? cost_of(s->lines->type, weight, s->factor) : UNREACHED;
}

static inline int32_t source_in(int64_t tag) {
    return (int32_t)(tag & INT32_MAX);
}

/* Flips the path that ends at `target`, back to its free source. */
static inline void augment(search *s, int32_t target) {
    while (target != NONE) {
        int32_t source = source_in(s->via[target]);
        int32_t previous = s->target_of[source];
        s->target_of[source] = target;
        s->source_of[target] = source;
        target = previous;
    }
    s->paths++;
}

/* Raises a closed, matched target and its source by what the search went beyond it. */
static inline void raise_pair(search *s, int32_t target, value distance) {
    value rise = distance - s->distances[target];
    if (rise > 0) { /* rounding can make it negative */
        s->duals[target] += rise;
        s->levels[s->source_of[target]] += rise;
    }
}

/* Hands out the next `count` items of a block, so that a small problem allocates once. Take wider
 * types first. */
static inline void *carve(char **block, size_t count, size_t size) {
    void *items = *block;
    *block += count * size;
    return items;
}

#endif

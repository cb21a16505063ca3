/* Template: the state of a solve, for the arithmetic `value` and its `shortlist`. */
#ifndef BM_CAPACITY_STATE_H
#define BM_CAPACITY_STATE_H

#include "capacity/capacity.h"

enum {
    NONE = -1
};

typedef struct pair {
    value cost;
    value key; /* at most its source's level less its cost */
    int32_t source, target;
    int64_t next, previous; /* among its source's pairs */
    int64_t left, right;    /* in its target's heap */
} pair;

typedef struct source {
    value level;
    int64_t room; /* capacity that is not used */
    int64_t first_pair;
    bool has_list;
    /* In a search: */
    bool is_scanned, has_run_out;
    value base;  /* an edge's cost and price, plus this, is the distance of its target */
    int64_t via; /* the pair that it would give up; NONE for a root */
} source;

typedef struct target {
    int64_t room;
    int64_t holders; /* the top of the heap of its pairs */
    /* In a search: */
    value cost; /* of the edge from `via` */
    int32_t via;
    bool is_closed;
} target;

typedef struct event {
    value distance;
    int32_t node;
} event;

typedef struct event_heap {
    event *events;
    size_t count, capacity;
} event_heap;

typedef struct node_stack {
    int32_t *nodes;
    int32_t count;
} node_stack;

typedef struct search {
    value *distances;    /* by target */
    event_heap frontier; /* a target to close, or ~target for its next holder */
    event_heap bounds;   /* sources, at the distance where their lists end */
    node_stack scanned, offered;
    int64_t lifted; /* pairs that are out of their heaps, chained by `left` */
    bool may_drop;  /* a path may end at a source that gives up a pair at the ceiling */
    /* The best path so far ends at last_target, or if that is NONE at last_source. */
    value length, rounding;
    int32_t last_target, last_source;
    int32_t probed; /* scanned sources that had their turn to look for a tied target with room */
    int64_t scans_at_probe;
} search;

typedef struct solver {
    bm_run *run;
    bm_pool pool;
    const bm_plan *plan;
    const bimatch_graph *lines;
    bimatch_result *result;
    value factor; /* from weight to cost */
    int32_t source_count, target_count;

    source *sources;
    shortlist *lists;
    target *targets;
    value *prices;      /* HIGHEST for a target of capacity 0 */
    value *open_prices; /* the same, but HIGHEST where closed */
    value *room_prices; /* 0, but HIGHEST where full */
    value ceiling;

    pair *pairs;
    size_t pairs_made, pairs_capacity;
    int64_t spare_pair; /* chained by `next` */
    int64_t pair_count;

    search search;
    int32_t next_root;
    value *line_costs, *saved_prices; /* by target, for making a list */
    void *kernel_scratch;
    int64_t lists_made, scans, searches;
} solver;

/* HIGHEST stands for infinity, also among integers. */
static inline value sum(value a, value b) {
    return ROUNDS || (a != HIGHEST && b != HIGHEST) ? a + b : HIGHEST;
}

/* HIGHEST where there is no edge. */
static inline value entry_cost(const solver *s, const bm_row *line, int64_t entry) {
    const void *weight = bm_row_weight(line, entry);
    return weight ? cost_of(s->lines->type, weight, s->factor) : HIGHEST;
}

static inline int64_t source_capacity(const solver *s, int32_t node) {
    return bm_capacity(s->result->problem.graph, s->plan->side, node);
}

static inline int64_t target_capacity(const solver *s, int32_t node) {
    return bm_capacity(s->result->problem.graph, bm_other_side(s->plan->side), node);
}

/* The caller has made room. */
static inline void push_event(event_heap *heap, value distance, int32_t node) {
    size_t at = heap->count++;
    for (; at > 0 && distance < heap->events[(at - 1) / 2].distance; at = (at - 1) / 2)
        heap->events[at] = heap->events[(at - 1) / 2];
    heap->events[at] = (event){distance, node};
}

static inline event pop_event(event_heap *heap) {
    event *events = heap->events;
    event nearest = events[0];
    event last = events[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += events[child + 1].distance < events[child].distance;
        if (events[child].distance >= last.distance)
            break;
        events[at] = events[child];
    }
    events[at] = last;
    return nearest;
}

static inline value nearest_event(const event_heap *heap) {
    return heap->count > 0 ? heap->events[0].distance : HIGHEST;
}

static inline bool reserve_events(solver *s, event_heap *heap, size_t more) {
    if (heap->count + more <= heap->capacity)
        return true;
    event *events = bm_reserve(s->run, &s->pool, heap->events, &heap->capacity, heap->count + more,
                               sizeof *events);
    heap->events = events ? events : heap->events;
    return events != NULL;
}

#endif

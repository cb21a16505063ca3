/* Template: a frontier in a four-way heap. Among equal keys free targets come first, and then the
 * oldest, which makes a search through ties breadth-first. */

enum {
    HEAP_WAYS = 4,
    NEVER_TOUCHED = -2 /* as a place in the heap; NONE is for a target that has left it */
};

typedef struct heap_entry {
    value key;
    uint32_t rank;
    int32_t target;
} heap_entry;

struct frontier {
    heap_entry *heap;
    int32_t *places;  /* by target */
    int32_t *touched; /* the targets to reset */
    int32_t heap_size, touched_count;
    uint32_t arrivals;
};

static bool frontier_begin(search *s) {
    struct frontier *front = s->frontier;
    size_t targets = (size_t)s->targets;
    bm_free(s->run, s->pool, front->heap);
    *front = (struct frontier){
        .heap = bm_alloc(s->run, s->pool, targets, sizeof(heap_entry) + 2 * sizeof(int32_t))};
    if (!front->heap)
        return false;
    front->places = (int32_t *)(front->heap + targets);
    front->touched = front->places + targets;
    for (size_t target = 0; target < targets; target++) {
        s->keys[target] = UNREACHED;
        front->places[target] = NEVER_TOUCHED;
    }
    return true;
}

static void frontier_clear(search *s) {
    struct frontier *front = s->frontier;
    for (int32_t at = 0; at < front->touched_count; at++) {
        s->keys[front->touched[at]] = UNREACHED;
        front->places[front->touched[at]] = NEVER_TOUCHED;
    }
    front->heap_size = front->touched_count = 0;
    front->arrivals = 0;
}

static void frontier_retire(search *s, int32_t target) {
    s->keys[target] = CLOSED;
}

static inline bool precedes(const heap_entry *first, const heap_entry *second) {
    return (first->key < second->key) |
           ((first->key == second->key) & (first->rank < second->rank));
}

static inline void put(struct frontier *front, int64_t place, heap_entry entry) {
    front->heap[place] = entry;
    front->places[entry.target] = (int32_t)place;
}

static void lower_key(search *s, int32_t target, value key) {
    struct frontier *front = s->frontier;
    int32_t place = front->places[target];
    if (place == NEVER_TOUCHED)
        front->touched[front->touched_count++] = target;
    if (place < 0)
        place = front->heap_size++;
    bool is_free = s->source_of[target] == NONE;
    if (is_free && s->ends_at_free_target)
        s->cutoff = key;
    heap_entry entry = {key, (uint32_t)!is_free << 31 | (front->arrivals++ & INT32_MAX), target};
    while (place > 0 && precedes(&entry, &front->heap[(place - 1) / HEAP_WAYS])) {
        put(front, place, front->heap[(place - 1) / HEAP_WAYS]);
        place = (place - 1) / HEAP_WAYS;
    }
    put(front, place, entry);
    s->keys[target] = key;
}

static void remove_first(struct frontier *front) {
    heap_entry last = front->heap[--front->heap_size];
    int64_t place = 0;
    for (int64_t child = 1; child < front->heap_size; child = place * HEAP_WAYS + 1) {
        int64_t end = BM_MIN(child + HEAP_WAYS, front->heap_size);
        int64_t best = child;
        while (++child < end)
            best = precedes(&front->heap[child], &front->heap[best]) ? child : best;
        if (!precedes(&front->heap[best], &last))
            break;
        put(front, place, front->heap[best]);
        place = best;
    }
    put(front, place, last);
}

static int32_t frontier_pop(search *s) {
    struct frontier *front = s->frontier;
    if (front->heap_size == 0)
        return NONE;
    int32_t target = front->heap[0].target;
    remove_first(front);
    front->places[target] = NONE;
    s->distances[target] = s->keys[target];
    s->keys[target] = CLOSED;
    return target;
}

static void frontier_scan(search *s, int32_t source, int64_t tag, value level, value distance) {
    const bm_row line = bm_graph_row(s->lines, source);
    for (int64_t entry = 0; entry < line.length; entry++) {
        value cost = entry_cost(s, &line, entry);
        /* Duals are not negative, so this spares most edges the look at their target. */
        if (cost == UNREACHED || offer_of(cost, level, 0, distance) >= s->cutoff)
            continue;
        int32_t target = (int32_t)bm_row_column(&line, entry);
        value offer = offer_of(cost, level, s->duals[target], distance);
        if (offer < s->cutoff && offer < s->keys[target]) {
            s->via[target] = tag;
            lower_key(s, target, offer);
        }
    }
    s->scans++;
    bm_poll(s->run, line.length + 1);
}

static void frontier_reopen(search *s, int32_t target, value key) {
    s->keys[target] = UNREACHED;
    if (key != UNREACHED)
        lower_key(s, target, key);
}

static bool frontier_prefers_rescan(const search *s, int64_t renewed) {
    return renewed > (int64_t)s->sources + s->targets;
}

/* Template: a frontier that is the array of keys itself. A scan finds the least key on its way.
 * All targets at that key are then closed together and queued, so that ties cost one pass. */
#include "dense/lines.inc"

enum {
    SHORT_LINE = 16
};

struct frontier {
    value *blank_keys; /* UNREACHED, or CLOSED for the retired */
    int32_t *hits;
    int32_t *queue; /* a ring of closed targets that are yet to be popped */
    int32_t queue_start, queue_length;
    value queued_key;
    value least; /* of the open keys; CLOSED when not known */
    bool in_place;
    line_cache cache;
};

static bool frontier_begin(search *s) {
    struct frontier *front = s->frontier;
    const bimatch_graph *lines = s->lines;
    size_t targets = (size_t)s->targets;
    bm_free(s->run, s->pool, front->blank_keys);
    front->blank_keys = bm_alloc(s->run, s->pool, targets, sizeof(value) + 2 * sizeof(int32_t));
    if (!front->blank_keys)
        return false;
    front->hits = (int32_t *)(front->blank_keys + targets);
    front->queue = front->hits + targets;
    for (size_t target = 0; target < targets; target++)
        front->blank_keys[target] = UNREACHED;
    frontier_clear(s);
    front->in_place =
        lines->kind == BM_GRAPH_MATRIX && !lines->matrix.missing &&
        lines->matrix.stride[BIMATCH_COLUMNS] == (ptrdiff_t)bm_type_size(lines->type) &&
        reads_in_place(lines->type);
    return front->in_place || line_cache_begin(s, &front->cache);
}

static void frontier_clear(search *s) {
    struct frontier *front = s->frontier;
    memcpy(s->keys, front->blank_keys, (size_t)s->targets * sizeof(value));
    front->queue_start = front->queue_length = 0;
    front->least = UNREACHED;
}

static void frontier_retire(search *s, int32_t target) {
    s->keys[target] = s->frontier->blank_keys[target] = CLOSED;
}

static void frontier_scan(search *s, int32_t source, int64_t tag, value level, value distance) {
    struct frontier *front = s->frontier;
    const bm_matrix *matrix = &s->lines->matrix;
    const void *cells = front->in_place
                            ? (const void *)(matrix->cells + source * matrix->stride[BIMATCH_ROWS])
                            : cached_line(s, &front->cache, source);
    front->least = relax_line(s, cells, front->in_place, tag, level, distance);
    s->scans++;
    bm_poll(s->run, s->targets + 1);
}

static void close_target(search *s, int32_t target) {
    s->distances[target] = s->keys[target];
    s->keys[target] = CLOSED;
}

/* Closes and returns the first free target at the least key. If there is none, queues them all. */
static int32_t close_nearest(search *s) {
    struct frontier *front = s->frontier;
    int32_t count = collect_key(s, front->least, front->hits);
    value key = front->least;
    front->least = CLOSED;
    bm_poll(s->run, s->targets);
    for (int32_t at = 0; at < count; at++)
        if (s->source_of[front->hits[at]] == NONE) {
            close_target(s, front->hits[at]);
            return front->hits[at];
        }
    for (int32_t at = 0; at < count; at++) {
        int64_t place = (int64_t)front->queue_start + front->queue_length++;
        front->queue[place < s->targets ? place : place - s->targets] = front->hits[at];
        close_target(s, front->hits[at]);
    }
    front->queued_key = key;
    return NONE;
}

static int32_t frontier_pop(search *s) {
    struct frontier *front = s->frontier;
    if (front->queue_length == 0 && front->least == CLOSED)
        front->least = least_key(s);
    bool is_due = front->queue_length == 0
                      ? front->least < s->cutoff
                      : front->least != CLOSED && front->least <= front->queued_key;
    int32_t target = is_due ? close_nearest(s) : NONE;
    if (target != NONE || front->queue_length == 0)
        return target;
    target = front->queue[front->queue_start];
    front->queue_start = front->queue_start + 1 < s->targets ? front->queue_start + 1 : 0;
    front->queue_length--;
    return target;
}

static void frontier_reopen(search *s, int32_t target, value key) {
    struct frontier *front = s->frontier;
    s->keys[target] = key;
    front->least = BM_MIN(front->least, key);
    /* A free target goes before the queue. */
    if (front->queue_length > 0 && key <= front->queued_key && s->source_of[target] == NONE)
        front->least = least_key(s);
}

/* Renewing reads across the lines, at many times the cost of a scan for each cell. */
static bool frontier_prefers_rescan(const search *s, int64_t renewed) {
    return renewed > s->targets / 16 + 2;
}

/* Matches a source to the first free target at its least cost, if there is one. */
static void take_cheapest(search *s, int32_t source, value limit) {
    const bimatch_graph *lines = s->lines;
    const char *cells = lines->matrix.cells + source * lines->matrix.stride[BIMATCH_ROWS];
    ptrdiff_t stride = lines->matrix.stride[BIMATCH_COLUMNS];
    value costs[SHORT_LINE];
    value least = UNREACHED;
    int32_t targets = s->targets;
    for (int32_t target = 0; target < targets; target++) {
        costs[target] = cost_of(lines->type, cells + target * stride, s->factor);
        least = BM_MIN(least, costs[target]);
    }
    unsigned choices = 0;
    for (int32_t target = 0; target < targets; target++)
        choices |= (unsigned)((costs[target] <= least) & (s->source_of[target] == NONE)) << target;
    if (choices == 0 || least >= limit)
        return;
    s->target_of[source] = __builtin_ctz(choices);
    s->source_of[s->target_of[source]] = source;
    s->levels[source] = least;
    s->paths++;
}

/* The first step of a search already takes a free target at the least cost, and the sources'
 * own order suits the memory. Only on a short line does setting up the search cost more. */
static bool frontier_head_start(search *s, value limit) {
    const struct frontier *front = s->frontier;
    bool pays = front->in_place && s->targets > 0 && s->targets <= SHORT_LINE;
    for (int32_t target = 0; pays && target < s->targets; target++)
        pays = front->blank_keys[target] != CLOSED;
    for (int32_t at = 0; pays && at < s->waiting_count && bm_poll(s->run, s->targets); at++)
        take_cheapest(s, s->waiting[at], limit);
    return bm_ok(s->run);
}

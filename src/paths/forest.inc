/* Template: the best matching of each size in turn, by growing a tree from every free source.
 *
 * Free sources share one level, `now`, which only rises, and a key is the value of `now` at which
 * the target's best edge from the forest becomes tight. Potentials inside the forest rise with
 * `now`, and are brought up to date when their tree dissolves.
 *
 * An augmentation dissolves its own tree alone. Keys that came from that tree remain lower bounds,
 * so each is renewed only if it reaches the front; a tag tells, as it counts how often its source
 * has left the forest. */

typedef struct forest {
    const bimatch_graph *reverse; /* its rows are the targets */
    value now;
    int64_t renewed; /* since the last augmentation or rescan */
    /* By source. */
    int64_t *tags;
    int32_t *roots;        /* NONE outside the forest */
    int32_t *first_target; /* of a root's tree */
    /* By target. */
    int32_t *next_target;
} forest;

static bool forest_plant(search *s, forest *f) {
    f->tags = BM_NEW(s->run, s->pool, int64_t, s->sources);
    f->roots = BM_NEW(s->run, s->pool, int32_t, s->sources);
    f->first_target = BM_NEW(s->run, s->pool, int32_t, s->sources);
    f->next_target = BM_NEW(s->run, s->pool, int32_t, s->targets);
    if (!f->next_target)
        return false;
    for (int32_t source = 0; source < s->sources; source++) {
        f->tags[source] = f->roots[source] = source;
        f->first_target[source] = NONE;
    }
    f->now = LOWEST;
    s->ends_at_free_target = false;
    s->cutoff = UNREACHED;
    return true;
}

/* A root counts as having joined at 0 with level 0. */
static value joined_at(const search *s, int32_t source) {
    return s->target_of[source] == NONE ? 0 : s->distances[s->target_of[source]];
}

static bool in_forest(const search *s, const forest *f, int32_t target) {
    return s->source_of[target] != NONE && f->roots[s->source_of[target]] != NONE;
}

static void scan_forest(search *s, forest *f) {
    frontier_clear(s);
    for (int32_t target = 0; target < s->targets; target++)
        if (in_forest(s, f, target))
            s->keys[target] = CLOSED;
    for (int32_t source = 0; source < s->sources && bm_ok(s->run); source++)
        if (f->roots[source] != NONE)
            frontier_scan(s, source, f->tags[source], s->levels[source], joined_at(s, source));
    f->renewed = 0;
}

static void renew_key(search *s, forest *f, int32_t target) {
    bm_row line = bm_graph_row(f->reverse, target);
    value best = UNREACHED;
    int64_t entry = 0;
    for (; entry < line.length && best > f->now; entry++) {
        int32_t source = (int32_t)bm_row_column(&line, entry);
        value cost = f->roots[source] == NONE ? UNREACHED : entry_cost(s, &line, entry);
        if (cost == UNREACHED)
            continue;
        value offer = offer_of(cost, s->levels[source], s->duals[target], joined_at(s, source));
        if (offer < best) {
            best = offer;
            s->via[target] = f->tags[source];
        }
    }
    frontier_reopen(s, target, best);
    f->renewed++;
    bm_poll(s->run, entry + 1);
}

static void leave_forest(forest *f, int32_t source) {
    f->roots[source] = NONE;
    f->tags[source] += (int64_t)1 << 32;
}

/* The tree's targets keep tags that are now out of date, which gets their keys renewed. */
static void augment_and_dissolve(search *s, forest *f, int32_t end) {
    int32_t root = f->roots[source_in(s->via[end])];
    for (int32_t target = f->first_target[root]; target != NONE; target = f->next_target[target]) {
        raise_pair(s, target, f->now);
        leave_forest(f, s->source_of[target]);
        frontier_reopen(s, target, f->now);
    }
    s->levels[root] = f->now;
    leave_forest(f, root);
    augment(s, end);
    frontier_reopen(s, end, f->now);
    f->renewed = 0;
}

static void join_forest(search *s, forest *f, int32_t target) {
    int32_t source = s->source_of[target];
    int32_t root = f->roots[source_in(s->via[target])];
    f->roots[source] = root;
    f->next_target[target] = f->first_target[root];
    f->first_target[root] = target;
    frontier_scan(s, source, f->tags[source], s->levels[source], s->distances[target]);
}

/* Grows the forest until it touches a free target, which it returns; NONE if it cannot. */
static int32_t grow_forest(search *s, forest *f) {
    while (bm_ok(s->run)) {
        int32_t target = frontier_pop(s);
        if (target == NONE)
            break;
        if (s->via[target] != f->tags[source_in(s->via[target])]) {
            if (frontier_prefers_rescan(s, f->renewed))
                scan_forest(s, f);
            else
                renew_key(s, f, target);
            continue;
        }
        f->now = BM_MAX(f->now, s->distances[target]);
        if (s->source_of[target] == NONE)
            return target;
        join_forest(s, f, target);
    }
    return NONE;
}

/* Starts from the empty matching. On success f->now is a level that all free sources can share.
 * Otherwise no edge leaves the forest. */
static bool match_pairs(search *s, forest *f, int64_t pairs) {
    if (!forest_plant(s, f))
        return false;
    scan_forest(s, f);
    if (pairs == 0 && grow_forest(s, f) == NONE)
        f->now = 0;
    s->run->total = pairs;
    for (s->run->done = 0; s->run->done < pairs; s->run->done++) {
        int32_t end = grow_forest(s, f);
        if (end == NONE)
            return false;
        augment_and_dissolve(s, f, end);
    }
    for (int32_t target = 0; target < s->targets; target++)
        if (in_forest(s, f, target))
            raise_pair(s, target, f->now);
    return bm_ok(s->run);
}

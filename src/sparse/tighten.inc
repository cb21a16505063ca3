/* Template: from duals under which the pairs are nearly tight to duals under which they are tight.
 *
 * If no level rises by more than a margin, only the edges with less slack than that can matter, and
 * they are few: the links. When a target's dual rises, so must those of its owner's other links.
 * Bellman and Ford's method finds the least such rises, with Tarjan's tree of which target lifted
 * which. A target that would lift its own ancestor closes a cycle of better pairs, which are then
 * taken. A pair that is not tight in the end is dropped. */

enum {
    /* Lifting stops after following each link about so many times. */
    MOST_VISITS = 64,
    DETACHED = -1 /* as a depth: an ancestor was lifted, so this target will be again */
};

typedef struct link {
    value slack; /* before any rise */
    int32_t target;
} link;

/* A target. Each tree is a list in depth-first order, and a root has depth 0. */
typedef struct lift {
    value rise;
    int32_t parent, depth, next, previous;
    bool is_queued;
} lift;

typedef struct tightening {
    bm_pool pool;
    value margin;
    value noise; /* the rounding error of a slack */
    link *links;
    size_t link_count, link_capacity;
    size_t *first_link; /* by source; its first is to its partner */
    lift *lifts;
    int32_t *queue; /* a ring of targets */
    int32_t head, queued;
} tightening;

static inline int64_t entry_of(const bm_row *line, int32_t target) {
    if (!line->columns)
        return target;
    int64_t entry = 0;
    for (int64_t left = line->length; left > 1; left -= left / 2)
        entry += line->columns[entry + left / 2] <= target ? left / 2 : 0;
    return entry;
}

/* Also sets the level to what the source's pair costs it. */
static bool link_rivals(search *s, tightening *t, int32_t source) {
    const bm_row line = bm_graph_row(s->lines, source);
    const int32_t partner = s->target_of[source];
    link *links = bm_reserve(s->run, &t->pool, t->links, &t->link_capacity,
                             t->link_count + (size_t)line.length + 1, sizeof(link));
    if (!links)
        return false;
    t->links = links;
    const bimatch_type type = s->lines->type;
    const value *duals = s->duals;
    const value factor = s->factor;
    const value margin = t->margin;
    const value level = entry_cost(s, &line, entry_of(&line, partner)) + duals[partner];
    links[t->link_count++] = (link){0, partner};
    for (int64_t entry = 0; entry < line.length; entry++) {
        const void *weight = bm_row_weight(&line, entry);
        if (!weight)
            continue;
        int32_t rival = (int32_t)bm_row_column(&line, entry);
        value slack = (cost_of(type, weight, factor) - level) + duals[rival];
        if (slack < margin && rival != partner && s->keys[rival] != CLOSED)
            links[t->link_count++] = (link){slack, rival};
    }
    s->levels[source] = level;
    return bm_poll(s->run, line.length + 1);
}

static void drop_pair(search *s, int32_t source) {
    s->source_of[s->target_of[source]] = NONE;
    s->target_of[source] = NONE;
}

static inline value level_rise(const tightening *t, int32_t source) {
    const link *own = &t->links[t->first_link[source]];
    return own->slack + t->lifts[own->target].rise;
}

static void enqueue(const search *s, tightening *t, int32_t target) {
    if (t->lifts[target].is_queued || s->source_of[target] == NONE || s->keys[target] == CLOSED)
        return;
    t->lifts[target].is_queued = true;
    int64_t place = (int64_t)t->head + t->queued++;
    t->queue[place < s->targets ? place : place - s->targets] = target;
}

/* Takes a target and all below it out of their tree, and says whether `sought` was among them. */
static bool detach(lift *lifts, int32_t top, int32_t sought) {
    const int32_t depth = lifts[top].depth;
    if (depth == DETACHED)
        return false;
    int32_t next = lifts[top].next;
    for (; next != NONE && lifts[next].depth > depth; next = lifts[next].next)
        lifts[next].depth = DETACHED;
    if (lifts[top].previous != NONE)
        lifts[lifts[top].previous].next = next;
    if (next != NONE)
        lifts[next].previous = lifts[top].previous;
    lifts[top].depth = DETACHED;
    return lifts[sought].depth == DETACHED;
}

static void attach(lift *lifts, int32_t target, int32_t parent) {
    lift *child = &lifts[target];
    *child = (lift){child->rise,        parent, lifts[parent].depth + 1,
                    lifts[parent].next, parent, child->is_queued};
    if (child->next != NONE)
        lifts[child->next].previous = target;
    lifts[parent].next = target;
}

static void move_source(search *s, tightening *t, int32_t source, int32_t target) {
    link *first = &t->links[t->first_link[source]];
    link *chosen = first;
    while (chosen->target != target)
        chosen++;
    link former = *first;
    *first = *chosen;
    *chosen = former;
    s->target_of[source] = target;
    s->source_of[target] = source;
}

/* Each owner on the path from `top` down to `bottom` moves one step down, and the last to `top`. */
static void turn_cycle(search *s, tightening *t, int32_t top, int32_t bottom) {
    const int32_t last = s->source_of[bottom];
    for (int32_t target = bottom; target != top; target = t->lifts[target].parent)
        move_source(s, t, s->source_of[t->lifts[target].parent], target);
    move_source(s, t, last, top);
}

static void lift_rivals(search *s, tightening *t, int32_t source) {
    const int32_t partner = s->target_of[source];
    const value rise = level_rise(t, source);
    for (size_t at = t->first_link[source] + 1; at < t->first_link[source + 1]; at++) {
        int32_t rival = t->links[at].target;
        value needed = rise - t->links[at].slack;
        if (needed <= t->lifts[rival].rise + t->noise || needed > t->margin)
            continue;
        if (detach(t->lifts, rival, partner)) {
            turn_cycle(s, t, rival, partner);
            return;
        }
        t->lifts[rival].rise = needed;
        attach(t->lifts, rival, partner);
        enqueue(s, t, rival);
    }
}

static void plant_detached(search *s, tightening *t) {
    for (int32_t target = 0; target < s->targets; target++) {
        lift *root = &t->lifts[target];
        if (root->depth != DETACHED)
            continue;
        *root = (lift){root->rise, NONE, 0, NONE, NONE, false};
        enqueue(s, t, target);
    }
    bm_poll(s->run, s->targets);
}

static void find_rises(search *s, tightening *t) {
    const size_t most_work = MOST_VISITS * (t->link_count + (size_t)s->targets);
    for (int32_t target = 0; target < s->targets; target++)
        t->lifts[target] = (lift){.depth = DETACHED};
    for (size_t work = 0; work < most_work && bm_ok(s->run);) {
        if (t->queued == 0) {
            plant_detached(s, t);
            work += (size_t)s->targets / 4;
        }
        if (t->queued == 0)
            return;
        int32_t target = t->queue[t->head];
        int32_t source = s->source_of[target];
        t->head = t->head + 1 < s->targets ? t->head + 1 : 0;
        t->queued--;
        t->lifts[target].is_queued = false;
        if (t->lifts[target].depth == DETACHED)
            continue;
        lift_rivals(s, t, source);
        size_t followed = t->first_link[source + 1] - t->first_link[source];
        work += followed;
        bm_poll(s->run, (int64_t)followed);
    }
}

static bool is_tight(const search *s, const tightening *t, int32_t source, value limit) {
    const value rise = level_rise(t, source);
    for (size_t at = t->first_link[source] + 1; at < t->first_link[source + 1]; at++)
        if (rise - t->links[at].slack > t->lifts[t->links[at].target].rise + t->noise)
            return false;
    return rise <= t->margin && s->levels[source] + rise <= limit;
}

static void keep_tight_pairs(search *s, const tightening *t, const uint8_t *has_source,
                             value limit) {
    for (int32_t source = 0; source < s->sources; source++) {
        if (!has_source[source])
            continue;
        int32_t partner = s->target_of[source];
        if (partner != NONE && is_tight(s, t, source, limit)) {
            s->levels[source] += level_rise(t, source);
            continue;
        }
        if (partner != NONE)
            drop_pair(s, source);
        s->waiting[s->waiting_count++] = source;
    }
    for (int32_t target = 0; target < s->targets; target++)
        s->duals[target] += t->lifts[target].rise;
}

/* Leaves the free sources of the part waiting. Targets of other parts must be retired. */
static bool tighten(search *s, const uint8_t *has_source, value margin, value limit) {
    tightening t = {.margin = margin};
    t.first_link = BM_NEW_ZEROED(s->run, &t.pool, size_t, s->sources + 1);
    t.lifts = BM_NEW(s->run, &t.pool, lift, s->targets);
    t.queue = BM_NEW(s->run, &t.pool, int32_t, s->targets);
    for (int32_t source = 0; source < s->sources && bm_ok(s->run); source++) {
        int32_t partner = s->target_of[source];
        bool is_linked = has_source[source] && partner != NONE && link_rivals(s, &t, source);
        t.first_link[source + 1] = t.link_count;
        if (ROUNDS && is_linked) {
            value size = BM_MAX(s->levels[source], -s->levels[source]) + s->duals[partner];
            t.noise += size / (value)s->sources / (value)0x1p50;
        }
    }
    t.noise = BM_MIN(t.noise, margin / (1 << 16));
    s->waiting_count = 0;
    if (bm_ok(s->run)) {
        find_rises(s, &t);
        keep_tight_pairs(s, &t, has_source, limit);
    }
    bm_pool_release(s->run, &t.pool);
    return bm_ok(s->run);
}

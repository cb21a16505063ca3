/* Template: what the sparse engine does before its first search, while all duals are 0.
 *
 * It matches along each source's cheapest edges, in rounds of depth-first searches that share
 * their marks (Pothen and Fan), so that a round through any amount of ties is linear. Then it
 * shuffles the sources. A search cannot pass a source that is still waiting, so in a random order
 * long chains stay in short pieces until the end, whatever their weights. */

enum {
    /* Rounds go on while each matches one in so many of the free sources. */
    WORTHWHILE_ROUND = 32
};

typedef struct tight_step {
    int32_t source;
    int32_t tried; /* entries of its line */
} tight_step;

typedef struct tight_search {
    tight_step *path;
    int32_t *seen_in; /* by target: the last round that met it */
    int32_t round;
} tight_search;

/* The entry's target if its edge is among the source's cheapest, or else NONE. */
static int32_t tight_target(const search *s, int32_t source, const bm_row *line, int64_t entry) {
    if (entry_cost(s, line, entry) != s->levels[source])
        return NONE;
    int32_t target = (int32_t)bm_row_column(line, entry);
    return s->keys[target] == CLOSED ? NONE : target;
}

static value cheapest_cost(search *s, int32_t source) {
    bm_row line = bm_graph_row(s->lines, source);
    value least = UNREACHED;
    for (int64_t entry = 0; entry < line.length; entry++) {
        value cost = entry_cost(s, &line, entry);
        if (cost < least && s->keys[bm_row_column(&line, entry)] != CLOSED)
            least = cost;
    }
    bm_poll(s->run, line.length + 1);
    return least;
}

static bool take_free_target(search *s, int32_t source) {
    bm_row line = bm_graph_row(s->lines, source);
    s->scans++;
    bm_poll(s->run, line.length + 1);
    for (int64_t entry = 0; entry < line.length; entry++) {
        int32_t target = tight_target(s, source, &line, entry);
        if (target != NONE && s->source_of[target] == NONE) {
            s->via[target] = source;
            augment(s, target);
            return true;
        }
    }
    return false;
}

/* Rounds take the edges in alternate directions, so that no part of a line is always last. */
static int32_t next_unseen_target(const search *s, const tight_search *tight, tight_step *step) {
    bm_row line = bm_graph_row(s->lines, step->source);
    while (step->tried < line.length) {
        int64_t entry = tight->round % 2 ? step->tried : line.length - 1 - step->tried;
        int32_t target = tight_target(s, step->source, &line, entry);
        step->tried++;
        if (target != NONE && tight->seen_in[target] != tight->round)
            return target;
    }
    return NONE;
}

/* The root has no tight edge to a free target. */
static bool match_along_tight_edges(search *s, tight_search *tight, int32_t root) {
    tight->path[0] = (tight_step){root, 0};
    for (int32_t depth = 0; depth >= 0 && bm_poll(s->run, 1);) {
        int32_t target = next_unseen_target(s, tight, &tight->path[depth]);
        if (target == NONE) {
            depth--;
            continue;
        }
        tight->seen_in[target] = tight->round;
        s->via[target] = tight->path[depth].source;
        if (take_free_target(s, s->source_of[target]))
            return true;
        tight->path[++depth] = (tight_step){s->source_of[target], 0};
    }
    return false;
}

/* `stuck` lists the sources whose cheapest targets are all taken. */
static void match_in_rounds(search *s, int32_t *stuck, int32_t count) {
    bm_pool scratch = {0};
    tight_search tight = {BM_NEW(s->run, &scratch, tight_step, s->sources),
                          BM_NEW_ZEROED(s->run, &scratch, int32_t, s->targets), 0};
    for (bool worthwhile = true; worthwhile && count > 0 && bm_ok(s->run);) {
        int32_t left = 0;
        tight.round++;
        for (int32_t at = 0; at < count; at++)
            if (!match_along_tight_edges(s, &tight, stuck[at]))
                stuck[left++] = stuck[at];
        worthwhile = count - left > count / WORTHWHILE_ROUND;
        count = left;
    }
    bm_pool_release(s->run, &scratch);
}

/* The seed is fixed: the same input gives the same pairs. */
static void shuffle(int32_t *sources, int32_t count) {
    uint64_t state = 1;
    for (int32_t left = count; left > 1; left--) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        uint64_t pick = (state >> 32) * (uint64_t)left >> 32;
        int32_t picked = sources[pick];
        sources[pick] = sources[left - 1];
        sources[left - 1] = picked;
    }
}

static bool frontier_head_start(search *s, value limit) {
    int32_t *stuck = s->closed; /* unused until the first search */
    int32_t stuck_count = 0;
    for (int32_t at = 0; at < s->waiting_count && bm_ok(s->run); at++) {
        int32_t source = s->waiting[at];
        s->levels[source] = cheapest_cost(s, source);
        if (s->levels[source] < limit && !take_free_target(s, source))
            stuck[stuck_count++] = source;
    }
    if (stuck_count > 0)
        match_in_rounds(s, stuck, stuck_count);
    shuffle(s->waiting, s->waiting_count);
    return bm_ok(s->run);
}

/* Template: a search from start to end, with the prices and pairs that it leaves. */

static void raise_prices(solver *s) {
    const search *tree = &s->search;
    for (int32_t at = 0; at < tree->offered.count; at++) {
        int32_t node = tree->offered.nodes[at];
        if (s->targets[node].is_closed && tree->distances[node] < tree->length)
            s->prices[node] += tree->length - tree->distances[node];
    }
    for (int32_t at = 0; at < tree->scanned.count; at++) {
        source *seeker = &s->sources[tree->scanned.nodes[at]];
        seeker->level = BM_MAX(seeker->level, tree->length - seeker->base);
    }
}

/* Each source on the path moves one pair to the next target, and the root gains one. */
static void shift_pairs(solver *s, int32_t taken) {
    for (;;) {
        int32_t node = s->targets[taken].via;
        int64_t via = s->sources[node].via;
        exchange_in_list(s, node, taken, via == NONE ? NULL : &s->pairs[via]);
        int64_t at = via == NONE ? open_pair(s, node) : via;
        int32_t released = s->pairs[at].target;
        s->pairs[at].target = taken;
        s->pairs[at].cost = s->targets[taken].cost;
        if (via == NONE) {
            add_holder(s, at);
            return;
        }
        taken = released;
    }
}

/* False if the root did best to stay short. */
static bool follow_path(solver *s) {
    const search *tree = &s->search;
    int32_t taken = tree->last_target;
    if (taken == NONE) {
        int64_t via = s->sources[tree->last_source].via;
        if (via == NONE)
            return false;
        taken = s->pairs[via].target;
        exchange_in_list(s, tree->last_source, NONE, &s->pairs[via]);
        drop_pair(s, via);
    } else if (--s->targets[taken].room == 0) {
        s->room_prices[taken] = HIGHEST;
    }
    shift_pairs(s, taken);
    return true;
}

/* The lifted pairs go back to the targets that they now have; only now may a dropped one be reused.
 */
static void lower_pairs(solver *s) {
    for (int64_t at = s->search.lifted; at != NONE;) {
        int64_t next = s->pairs[at].left;
        if (s->pairs[at].target != NONE)
            add_holder(s, at);
        else
            recycle_pair(s, at);
        at = next;
    }
}

static void clear_tree(solver *s) {
    search *tree = &s->search;
    while (tree->offered.count > 0) {
        int32_t node = tree->offered.nodes[--tree->offered.count];
        tree->distances[node] = HIGHEST;
        s->targets[node].is_closed = false;
        s->open_prices[node] = s->prices[node];
    }
    while (tree->scanned.count > 0) {
        source *seeker = &s->sources[tree->scanned.nodes[--tree->scanned.count]];
        seeker->is_scanned = seeker->has_run_out = false;
    }
    tree->frontier.count = tree->bounds.count = 0;
}

/* Whether a root gained a pair. */
static bool end_search(solver *s) {
    bool has_path = bm_ok(s->run) && s->search.length < HIGHEST;
    if (has_path)
        raise_prices(s);
    has_path = has_path && follow_path(s);
    lower_pairs(s);
    clear_tree(s);
    return has_path;
}

/* Gives the root one more pair, if one is worth having below the ceiling. Distances count from the
 * root's best offer, which keeps small ones exact beside huge costs. */
static bool augment_from(solver *s, int32_t root) {
    value best = best_offer(s, root);
    value level = BM_MIN(best, s->ceiling);
    if (level == HIGHEST || !begin_search(s, true))
        return false;
    if (scan(s, root, -level, NONE))
        grow_tree(s, HIGHEST);
    return end_search(s);
}

/* Adds the cheapest pair of all and raises the ceiling to its cost; false if there is none. No path
 * is shorter than 0, so among ties the first will do, and the next search goes on from its root. */
static bool augment_from_all(solver *s) {
    search *tree = &s->search;
    if (!begin_search(s, false))
        return false;
    for (int32_t left = s->source_count; left > 0 && bm_poll(s->run, 1); left--) {
        const source *root = &s->sources[s->next_root];
        if (root->room > 0 && !root->is_scanned && scan(s, s->next_root, -s->ceiling, NONE))
            grow_tree(s, 0);
        if (tree->length <= tree->rounding) {
            tree->length = 0;
            return end_search(s);
        }
        s->next_root = s->next_root + 1 < s->source_count ? s->next_root + 1 : 0;
    }
    if (bm_ok(s->run) && grow_tree(s, HIGHEST) && tree->length < HIGHEST)
        s->ceiling += BM_MAX(tree->length, 0);
    return end_search(s);
}

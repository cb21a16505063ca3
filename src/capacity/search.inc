/* Template: Dijkstra's search for a target with room. A list's bound waits in a heap like an edge,
 * and the source's whole line is read only if the search gets that far. */

enum {
    CELLS_PER_SCAN = 64 /* a list costs about as much to scan as so many cells to read */
};

/* How far rounding may have moved a distance. Ignoring that much spares a search from chasing the
 * noise among costs that are equal but for it. */
static value rounding_of(const solver *s, value cost, value base) {
    if (s->result->problem.exact)
        return 0;
    return (value)(0x1p-49 * fabs((double)cost) + 0x1p-49 * fabs((double)base));
}

static bool relax(solver *s, int32_t node, const shortlist *list) {
    search *tree = &s->search;
    if (!reserve_events(s, &tree->frontier, BM_LISTED))
        return false;
    value base = s->sources[node].base;
    for (int slot = 0; slot < BM_LISTED; slot++) {
        int32_t place = list->places[slot];
        value distance = sum(sum(list->costs[slot], s->open_prices[place]), base);
        if (distance >= tree->length || distance >= tree->distances[place])
            continue;
        if (tree->distances[place] == HIGHEST)
            tree->offered.nodes[tree->offered.count++] = place;
        tree->distances[place] = distance;
        target *reached = &s->targets[place];
        reached->cost = list->costs[slot];
        reached->via = node;
        if (reached->room == 0) {
            push_event(&tree->frontier, distance, place);
            continue;
        }
        tree->length = distance;
        tree->rounding = rounding_of(s, reached->cost, base);
        tree->last_target = place;
    }
    return bm_poll(s->run, BM_LISTED);
}

static bool relax_with_bound(solver *s, int32_t node, const shortlist *list) {
    search *tree = &s->search;
    if (!relax(s, node, list) || !reserve_events(s, &tree->bounds, 1))
        return false;
    value unlisted = sum(list->bound, s->sources[node].base);
    if (unlisted < tree->length)
        push_event(&tree->bounds, unlisted, node);
    return true;
}

static bool scan(solver *s, int32_t node, value base, int64_t via) {
    search *tree = &s->search;
    source *seeker = &s->sources[node];
    /* The higher its level, the longer its pairs stay out of later searches. */
    value best = best_offer(s, node);
    seeker->level = BM_MAX(seeker->level, BM_MIN(best, s->ceiling));
    seeker->base = base;
    seeker->via = via;
    seeker->is_scanned = true;
    tree->scanned.nodes[tree->scanned.count++] = node;
    s->scans++;
    if (tree->may_drop && sum(s->ceiling, base) < tree->length) {
        tree->length = s->ceiling + base;
        tree->rounding = 0;
        tree->last_target = NONE;
        tree->last_source = node;
    }
    return relax_with_bound(s, node, &s->lists[node]);
}

/* The first time renews the source's list. Later ones skip the closed targets, and so give a list
 * for this search alone. */
static bool look_further(solver *s, int32_t node) {
    source *seeker = &s->sources[node];
    shortlist passing;
    shortlist *list = seeker->has_run_out ? &passing : &s->lists[node];
    value *prices = seeker->has_run_out ? s->open_prices : s->prices;
    seeker->has_run_out = true;
    return make_list(s, node, prices, list) && relax_with_bound(s, node, list);
}

/* Among more ties than a list holds, a target with room could take long to come up. So the sources
 * take turns to look for one, with about as much time as the search itself gets. */
static bool probe_ties(solver *s, value distance) {
    search *tree = &s->search;
    while (tree->probed < tree->scanned.count) {
        int32_t node = tree->scanned.nodes[tree->probed++];
        if (sum(s->lists[node].bound, s->sources[node].base) <= distance) {
            shortlist list;
            return make_list(s, node, s->room_prices, &list) && relax(s, node, &list);
        }
    }
    return true;
}

static bool await_holder(solver *s, int32_t node) {
    search *tree = &s->search;
    int64_t top = s->targets[node].holders;
    if (top == NONE)
        return true;
    value distance = sum(sum(s->pairs[top].key, -s->prices[node]), tree->distances[node]);
    if (!reserve_events(s, &tree->frontier, 1))
        return false;
    if (distance < tree->length)
        push_event(&tree->frontier, distance, ~node);
    return bm_poll(s->run, 1);
}

static bool meet_holder(solver *s, int32_t node) {
    search *tree = &s->search;
    int64_t at = take_holder(s, node);
    pair *held = &s->pairs[at];
    if (held->key < current_key(s, held)) {
        add_holder(s, at);
        return await_holder(s, node);
    }
    held->left = tree->lifted;
    tree->lifted = at;
    value base = tree->distances[node] - (held->cost + s->prices[node]);
    return (s->sources[held->source].is_scanned || scan(s, held->source, base, at)) &&
           await_holder(s, node);
}

static bool advance(solver *s) {
    int32_t node = pop_event(&s->search.frontier).node;
    if (node < 0)
        return meet_holder(s, ~node);
    if (s->targets[node].is_closed)
        return true;
    s->targets[node].is_closed = true;
    s->open_prices[node] = HIGHEST;
    return await_holder(s, node);
}

/* Goes on until the best path is certain, or all within `reach` is known. */
static bool grow_tree(solver *s, value reach) {
    search *tree = &s->search;
    for (bool is_ok = true; is_ok;) {
        value listed = nearest_event(&tree->frontier);
        value unlisted = nearest_event(&tree->bounds);
        value nearest = BM_MIN(listed, unlisted);
        if (nearest > reach || nearest >= tree->length - tree->rounding)
            return true;
        if (unlisted <= listed &&
            (s->scans - tree->scans_at_probe) * CELLS_PER_SCAN > s->target_count) {
            tree->scans_at_probe = s->scans;
            is_ok = probe_ties(s, nearest);
        } else {
            is_ok = unlisted < listed ? look_further(s, pop_event(&tree->bounds).node) : advance(s);
        }
    }
    return false;
}

static bool begin_search(solver *s, bool may_drop) {
    search *tree = &s->search;
    tree->may_drop = may_drop;
    tree->length = HIGHEST;
    tree->rounding = 0;
    tree->lifted = NONE;
    tree->probed = 0;
    tree->scans_at_probe = s->scans;
    s->searches++;
    s->run->done = s->pair_count;
    return reserve_pair(s);
}

/* Template: a source's list holds its best edges that are not pairs. */

/* Ties go to the source's own stretch of the line, so that equal sources list different targets. */
static int32_t first_tie(const solver *s, int32_t node, int64_t length) {
    return (int32_t)(node * length / s->source_count);
}

static void select_plainly(const solver *s, int32_t node, const bm_row *line, const value *prices,
                           shortlist *list) {
    value values[BM_LISTED];
    *list = (shortlist){.bound = HIGHEST};
    for (int slot = 0; slot < BM_LISTED; slot++)
        values[slot] = list->costs[slot] = HIGHEST;
    int64_t entry = first_tie(s, node, line->length);
    for (int64_t left = line->length; left > 0; left--) {
        int32_t place = (int32_t)bm_row_column(line, entry);
        value cost = entry_cost(s, line, entry);
        value offer = sum(cost, prices[place]);
        entry = entry + 1 < line->length ? entry + 1 : 0;
        int slot = BM_LISTED - 1;
        list->bound = BM_MIN(list->bound, BM_MAX(offer, values[slot]));
        if (offer >= values[slot])
            continue;
        for (; slot > 0 && offer < values[slot - 1]; slot--) {
            values[slot] = values[slot - 1];
            list->costs[slot] = list->costs[slot - 1];
            list->places[slot] = list->places[slot - 1];
        }
        values[slot] = offer;
        list->costs[slot] = cost;
        list->places[slot] = place;
    }
}

/* False if this arithmetic has no kernel for the line. */
static bool select_by_kernel(const solver *s, const bm_row *line, int32_t tie, const value *prices,
                             shortlist *list);

/* `prices` is as it was on return. */
static bool make_list(solver *s, int32_t node, value *prices, shortlist *list) {
    bm_row line = bm_graph_row(s->lines, node);
    int64_t first = s->sources[node].first_pair;
    for (int64_t at = first; at != NONE; at = s->pairs[at].next) {
        s->saved_prices[s->pairs[at].target] = prices[s->pairs[at].target];
        prices[s->pairs[at].target] = HIGHEST;
    }
    if (!select_by_kernel(s, &line, first_tie(s, node, line.length), prices, list))
        select_plainly(s, node, &line, prices, list);
    for (int64_t at = first; at != NONE; at = s->pairs[at].next)
        prices[s->pairs[at].target] = s->saved_prices[s->pairs[at].target];
    s->lists_made++;
    return bm_poll(s->run, line.length + 1);
}

/* A lower bound on cost plus price over the source's edges that are not pairs. */
static value best_offer(solver *s, int32_t node) {
    source *seeker = &s->sources[node];
    shortlist *list = &s->lists[node];
    if (!seeker->has_list)
        make_list(s, node, s->prices, list);
    seeker->has_list = true;
    value best = list->bound = BM_MAX(list->bound, seeker->level);
    for (int slot = 0; slot < BM_LISTED; slot++) {
        value offer = sum(list->costs[slot], s->prices[list->places[slot]]);
        best = BM_MIN(best, offer);
    }
    return best;
}

/* The source takes the edge to `taken` and gives up `released`; either may be absent. */
static void exchange_in_list(solver *s, int32_t node, int32_t taken, const pair *released) {
    shortlist *list = &s->lists[node];
    for (int slot = 0; slot < BM_LISTED; slot++) {
        if (list->places[slot] == taken && list->costs[slot] != HIGHEST) {
            list->costs[slot] = released ? released->cost : HIGHEST;
            list->places[slot] = released ? released->target : 0;
            return;
        }
    }
    if (released)
        list->bound = BM_MIN(list->bound, released->cost + s->prices[released->target]);
}

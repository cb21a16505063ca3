#include "market/search.h"

bool bm_search_open(bm_search *search, bm_pool *pool, bm_market *market, bm_deals *deals,
                    const bm_adjacency *adjacency) {
    bm_run *run = market->run;
    const bm_costs *costs = market->costs;
    int32_t sources = adjacency ? costs->targets : costs->sources;
    int32_t targets = adjacency ? costs->sources : costs->targets;
    *search = (bm_search){
        .market = market,
        .pool = pool,
        .deals = deals,
        .adjacency = adjacency,
        .targets = targets,
        .keys = BM_NEW(run, pool, double, targets),
        .visits = BM_NEW(run, pool, bm_visit, targets),
        .offered = BM_NEW(run, pool, int32_t, targets + 1),
        .closed = BM_NEW(run, pool, int32_t, targets),
        .bases = BM_NEW(run, pool, double, sources),
        .ran_out = BM_NEW_ZEROED(run, pool, uint8_t, sources),
        .outdated = BM_NEW(run, pool, int32_t, sources),
        .free_prices = BM_NEW(run, pool, double, targets),
    };
    for (int32_t target = 0; target < targets && bm_ok(run); target++)
        search->keys[target] = INFINITY;
    return bm_ok(run);
}

/* Up to BM_LISTED edges. Most improve nothing, and those are sifted out without a branch. */
static inline void relax(bm_search *search, int32_t source, const int32_t *places,
                         const double *costs, int count) {
    const double *prices = search->deals->prices;
    double base = search->bases[source];
    double distances[BM_LISTED];
    unsigned better = 0;
    for (int slot = 0; slot < count; slot++) {
        double key = search->keys[places[slot]];
        distances[slot] = (costs[slot] + prices[places[slot]]) + base;
        better |= (unsigned)(distances[slot] < BM_MIN(key, search->length)) << slot;
    }
    for (; better != 0; better &= better - 1) {
        int slot = __builtin_ctz(better);
        int32_t target = places[slot];
        if (distances[slot] >= search->length)
            continue;
        search->offered[search->offered_count] = target;
        search->offered_count += search->keys[target] == INFINITY;
        search->keys[target] = distances[slot];
        search->visits[target].cost = costs[slot];
        search->visits[target].via = source;
        if (search->deals->source_of[target] == BM_NOBODY) {
            search->length = distances[slot];
            search->rounding = bm_rounding(search->market, costs[slot], prices[target]);
            search->last_target = target;
        } else {
            bm_heap_push(&search->frontier, distances[slot], target);
        }
    }
}

static bool make_room(bm_search *search, size_t edges) {
    bm_market *market = search->market;
    return bm_heap_reserve(market->run, search->pool, &search->frontier, edges) &&
           bm_heap_reserve(market->run, search->pool, &search->bounds, 1) &&
           bm_poll(market->run, (int64_t)edges);
}

static bool relax_list(bm_search *search, int32_t source, const bm_shortlist *list) {
    if (!make_room(search, BM_LISTED))
        return false;
    relax(search, source, list->places, list->costs, BM_LISTED);
    double unlisted = list->bound + search->bases[source];
    if (unlisted < search->length)
        bm_heap_push(&search->bounds, unlisted, source);
    return true;
}

static bool scan(bm_search *search, int32_t source, double base) {
    search->bases[source] = base;
    search->market->counts.scans++;
    if (search->deals->ceiling + base < search->length) {
        search->length = search->deals->ceiling + base;
        search->rounding = 0;
        search->last_target = BM_NOBODY;
        search->last_source = source;
    }
    const bm_adjacency *edges = search->adjacency;
    if (!edges)
        return relax_list(search, source, &search->market->lists[source]);
    int64_t end = edges->start[source + 1];
    for (int64_t at = edges->start[source]; at < end; at += BM_LISTED) {
        if (!make_room(search, BM_LISTED))
            return false;
        relax(search, source, edges->places + at, edges->costs + at,
              (int)BM_MIN(end - at, BM_LISTED));
    }
    return true;
}

/* Among more ties than a list holds, a free target could take a long time to come up. */
static bool try_free_targets(bm_search *search, int32_t source) {
    const bm_deals *deals = search->deals;
    for (int32_t target = 0; target < search->targets; target++)
        search->free_prices[target] =
            deals->source_of[target] == BM_NOBODY ? deals->prices[target] : INFINITY;
    bm_shortlist list;
    if (!bm_market_peek(search->market, source, search->free_prices, &list) ||
        !make_room(search, BM_LISTED))
        return false;
    relax(search, source, list.places, list.costs, BM_LISTED);
    return true;
}

/* Closed targets have an infinite price, so this list has only new ones, for this search alone. */
static bool look_further(bm_search *search, int32_t source) {
    bm_shortlist list;
    if (!bm_market_peek(search->market, source, search->deals->prices, &list) ||
        !relax_list(search, source, &list))
        return false;
    bool is_first = !search->ran_out[source];
    if (is_first) {
        search->ran_out[source] = true;
        search->outdated[search->outdated_count++] = source;
    }
    bool is_all_ties = list.spread <= bm_rounding(search->market, list.costs[0], list.bound) &&
                       list.bound + search->bases[source] < search->length - search->rounding;
    return !is_first || !is_all_ties || try_free_targets(search, source);
}

static bool close_nearest(bm_search *search) {
    bm_deals *deals = search->deals;
    bm_entry nearest = bm_heap_pop(&search->frontier);
    int32_t target = nearest.item;
    if (nearest.key > search->keys[target])
        return true;
    int32_t source = deals->source_of[target];
    double price = search->visits[target].price = deals->prices[target];
    deals->prices[target] = INFINITY;
    search->closed[search->closed_count++] = target;
    return scan(search, source, nearest.key - (deals->paid[source] + price));
}

static bool grow_tree(bm_search *search) {
    for (;;) {
        double nearest = bm_heap_least(&search->frontier);
        double unlisted = bm_heap_least(&search->bounds);
        if (BM_MIN(nearest, unlisted) >= search->length - search->rounding)
            return search->length < INFINITY;
        if (!(unlisted < nearest ? look_further(search, bm_heap_pop(&search->bounds).item)
                                 : close_nearest(search)))
            return false;
    }
}

static void augment(bm_search *search) {
    bm_deals *deals = search->deals;
    for (int32_t at = 0; at < search->closed_count; at++) {
        int32_t target = search->closed[at];
        double rise = search->length - search->keys[target]; /* rounding can make it negative */
        deals->prices[target] = search->visits[target].price + BM_MAX(rise, 0);
    }
    int32_t target = search->last_target;
    if (target == BM_NOBODY) {
        target = deals->target_of[search->last_source];
        deals->target_of[search->last_source] = BM_NOBODY;
    }
    while (target != BM_NOBODY) {
        int32_t source = search->visits[target].via;
        int32_t left = deals->target_of[source];
        deals->target_of[source] = target;
        deals->source_of[target] = source;
        deals->paid[source] = search->visits[target].cost;
        target = left;
    }
}

static void clean_up(bm_search *search) {
    bm_market *market = search->market;
    for (int32_t at = 0; at < search->offered_count; at++)
        search->keys[search->offered[at]] = INFINITY;
    for (int32_t at = 0; at < search->outdated_count; at++)
        search->ran_out[search->outdated[at]] = false;
    for (int32_t at = 0; at < search->outdated_count && bm_market_ok(market); at += BM_PANEL)
        bm_market_renew_few(market, search->outdated + at,
                            BM_MIN(BM_PANEL, search->outdated_count - at));
    search->offered_count = search->outdated_count = 0;
    search->frontier.count = search->bounds.count = 0;
}

/* Distances count from the root's best value, which keeps small ones exact beside huge costs. */
static double root_level(bm_search *search, int32_t root) {
    bm_market *market = search->market;
    if (search->adjacency)
        return 0;
    bm_shortlist *list = &market->lists[root];
    double value = bm_favourite_of(market, root).value;
    if (value > list->bound && list->bound < search->deals->ceiling &&
        bm_market_renew_few(market, &root, 1))
        value = bm_favourite_of(market, root).value;
    value = BM_MIN(value, search->deals->ceiling);
    return value < INFINITY ? value : 0;
}

static void begin(bm_search *search) {
    search->closed_count = 0;
    search->length = INFINITY;
    search->rounding = 0;
}

static bool finish(bm_search *search, bool has_roots) {
    bool has_path = has_roots && grow_tree(search);
    if (has_path)
        augment(search);
    clean_up(search);
    return has_path && bm_market_ok(search->market);
}

bool bm_search_from(bm_search *search, int32_t root) {
    begin(search);
    return finish(search, scan(search, root, -root_level(search, root)));
}

bool bm_search_from_all(bm_search *search) {
    bm_deals *deals = search->deals;
    double level = deals->ceiling;
    bool has_roots = true;
    deals->ceiling = INFINITY; /* nobody may go free instead */
    begin(search);
    int32_t sources = search->market->costs->sources;
    /* No path is shorter than 0, so among ties the first will do. */
    for (int32_t source = 0; source < sources && has_roots && search->length > 0; source++)
        if (deals->target_of[source] == BM_NOBODY)
            has_roots = scan(search, source, -level);
    bool has_path = finish(search, has_roots);
    deals->ceiling = has_path ? level + BM_MAX(search->length, 0) : level;
    return has_path;
}

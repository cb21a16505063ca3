#include "scaling/state.h"

#include <string.h>

enum {
    /* How far along the queue lists are fetched, and then the prices that they name. */
    LIST_LEAD = 12,
    PRICE_LEAD = 5,
    FETCHED_ARCS = 256,
    CACHE_LINE = 64,
    BIDS_BETWEEN_POLLS = 256,
    /* The most that a bid adds, in gaps or epsilons. A source with no second choice would
     * otherwise set a price that rounds all costs away. */
    LARGEST_RAISE = 16
};

typedef struct choice {
    double best, second;
    int32_t target;
} choice;

static inline choice choose(const bm_arc_list *list, const double *prices) {
    choice found = {list->costs[0] + prices[list->targets[0]], 8 * FAR, 0};
    double values[LISTED_ARCS] = {found.best};
#pragma GCC unroll 8
    for (int at = 1; at < LISTED_ARCS; at++) {
        values[at] = list->costs[at] + prices[list->targets[at]];
        found.second = bm_lesser(found.second, bm_greater(found.best, values[at]));
        found.best = bm_lesser(found.best, values[at]);
    }
    unsigned winners = 0;
#pragma GCC unroll 8
    for (int at = 0; at < LISTED_ARCS; at++)
        winners |= (unsigned)(values[at] <= found.best) << at;
    found.target = list->targets[__builtin_ctz(winners)];
    return found;
}

static inline double way_out(const bm_auction_state *a, int32_t source) {
    if (a->goods == a->targets)
        return FAR;
    return (a->scale.limit - a->least_costs[source]) + a->prices[(int64_t)a->targets + source];
}

static inline int32_t queued(const bm_auction_state *a, uint32_t place) {
    return a->queue[(a->head + place) & a->queue_mask];
}

/* FAR if the target is not listed. */
static inline double listed_value(const bm_arc_list *list, const double *prices, int32_t target) {
    unsigned places = 0;
    for (int at = 0; at < LISTED_ARCS; at++)
        places |= (unsigned)(list->targets[at] == target) << at;
    return places ? list->costs[__builtin_ctz(places)] + prices[target] : FAR;
}

static void find_holdings(bm_auction_state *a) {
    memset(a->holdings, UINT8_MAX, (size_t)a->sources * sizeof *a->holdings);
    for (int64_t good = 0; good < a->goods; good++)
        if (a->owners[good] >= 0)
            a->holdings[a->owners[good]] = (uint32_t)good;
}

static inline bool is_content(const bm_auction_state *a, int32_t source, double slack) {
    const bm_arc_list *list = &a->lists[source];
    const uint32_t good = a->holdings[source];
    const double out = way_out(a, source);
    double best = bm_lesser(list->bound, out);
    for (int at = 0; at < LISTED_ARCS; at++)
        best = bm_lesser(best, list->costs[at] + a->prices[list->targets[at]]);
    double held = good < (uint32_t)a->targets ? listed_value(list, a->prices, (int32_t)good) : out;
    return held <= best + slack;
}

void bm_review_pairs(bm_auction_state *a, double slack) {
    find_holdings(a);
    bm_review_stand_ins(a);
    a->head = a->tail = 0;
    for (int32_t source = 0; source < a->sources && bm_poll(a->run, LISTED_ARCS); source++) {
        bool holds = a->holdings[source] != UINT32_MAX;
        if (!a->part->has_source[source] || (holds && is_content(a, source, slack)))
            continue;
        if (holds)
            a->owners[a->holdings[source]] = NOBODY;
        bm_enqueue(a, source);
    }
}

/* A source that waits for its list to be renewed stands in the queue as a negative number. This
 * converts both ways. */
static inline int32_t postponed(int32_t source) {
    return -2 - source;
}

static void fetch_line(const bimatch_graph *lines, int32_t source) {
    const int64_t *starts = &lines->edges.row_start[source];
    const size_t size = bm_type_size(lines->type);
    const size_t length = (size_t)BM_MIN(starts[1] - starts[0], FETCHED_ARCS);
    const char *columns = (const char *)&lines->edges.columns[starts[0]];
    const char *weights = (const char *)lines->edges.weights + (size_t)starts[0] * size;
    for (size_t at = 0; at < length * sizeof(int32_t); at += CACHE_LINE)
        __builtin_prefetch(columns + at);
    for (size_t at = 0; at < length * size; at += CACHE_LINE)
        __builtin_prefetch(weights + at);
    __builtin_prefetch(columns + length * sizeof(int32_t));
    __builtin_prefetch(weights + length * size);
}

static inline void fetch_ahead(const bm_auction_state *a) {
    if (bm_waiting(a) > LIST_LEAD) {
        int32_t far = queued(a, LIST_LEAD);
        if (far < 0) {
            far = postponed(far);
            __builtin_prefetch(&a->part->lines->edges.row_start[far]);
            __builtin_prefetch(&a->least_costs[far]);
        }
        __builtin_prefetch(&a->lists[far]);
    }
    if (bm_waiting(a) <= PRICE_LEAD)
        return;
    int32_t near = queued(a, PRICE_LEAD);
    if (near < 0) {
        fetch_line(a->part->lines, postponed(near));
        return;
    }
#pragma GCC unroll 8
    for (int at = 0; at < LISTED_ARCS; at++)
        __builtin_prefetch(&a->prices[a->lists[near].targets[at]]);
}

static inline void bid(bm_auction_state *a, int32_t source, double largest_raise) {
    bool is_renewed = source < 0;
    if (is_renewed) {
        source = postponed(source);
        bm_renew_shortlist(a, source);
    }
    const bm_arc_list *list = &a->lists[source];
    double out = way_out(a, source);
    choice found = choose(list, a->prices);
    if (bm_lesser(found.best, out) > list->bound + a->leniency && !is_renewed) {
        if (bm_waiting(a) > LIST_LEAD && a->part->lines->kind == BM_GRAPH_EDGES) {
            a->queue[a->tail++ & a->queue_mask] = postponed(source);
            return;
        }
        bm_renew_shortlist(a, source);
        found = choose(list, a->prices);
    }
    a->bids++;
    a->work += LISTED_ARCS;
    bool leaves = out < found.best;
    int64_t good = leaves ? (int64_t)a->targets + source : found.target;
    double second = bm_lesser(bm_lesser(found.second, list->bound), bm_greater(found.best, out));
    double lead = second - bm_lesser(found.best, out);
    a->prices[good] += bm_lesser(bm_greater(lead, 0), largest_raise) + a->epsilon;
    int32_t outbid = a->owners[good];
    a->owners[good] = source;
    a->idle_stand_ins += outbid == STAND_IN;
    bm_enqueue(a, outbid);
    __builtin_prefetch(&a->lists[BM_MAX(outbid, 0)]);
}

void bm_take_bids(bm_auction_state *a, int64_t left, int64_t most_bids) {
    const double largest_raise = LARGEST_RAISE * bm_greater(a->epsilon, 1);
    const int64_t before = a->bids;
    while (bm_unplaced(a) > left && a->bids - before < most_bids && a->work < a->most_work &&
           bm_poll(a->run, BIDS_BETWEEN_POLLS)) {
        if (bm_waiting(a) <= left / 2 && a->idle_stand_ins > a->excused_stand_ins)
            bm_place_stand_ins(a);
        for (int batch = 0; batch < BIDS_BETWEEN_POLLS && bm_waiting(a) > left / 2; batch++) {
            fetch_ahead(a);
            bid(a, a->queue[a->head++ & a->queue_mask], largest_raise);
        }
    }
}

#include "scaling/state.h"

#include <math.h>
#include <string.h>

enum {
    KEPT = LISTED_ARCS + 1
};

static inline uint64_t bits_of(double real) {
    uint64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

/* A value that carries its entry in its last bits sorts without branches. */
static inline double tagged(double value, uint64_t mask, uint64_t tag) {
    uint64_t bits = (bits_of(value) & ~mask) | tag;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline void insert(double best[KEPT], double key) {
#pragma GCC unroll 8
    for (int at = KEPT - 1; at > 0; at--)
        best[at] = bm_lesser(best[at], bm_greater(best[at - 1], key));
    best[0] = bm_lesser(best[0], key);
}

static void list_all_arcs(bm_auction_state *a, int32_t source, const bm_row *line) {
    bm_arc_list *list = &a->lists[source];
    for (int at = 0; at < LISTED_ARCS; at++) {
        bool exists = at < line->length;
        list->targets[at] = line->length ? (int32_t)bm_row_column(line, exists ? at : 0) : 0;
        list->costs[at] = exists ? bm_listed_cost(a->line[at], a->least_costs[source]) : (float)FAR;
    }
    list->bound = FAR;
    a->work += line->length;
}

static inline float listed_cost(const bm_auction_state *a, const bm_row *line, int64_t entry,
                                double least) {
    return bm_listed_cost(bm_cost_at(&a->scale, a->part->lines->type, bm_row_weight(line, entry)),
                          least);
}

/* Lists the best of the `count` arcs in a->cheap. */
static void list_best_arcs(bm_auction_state *a, int32_t source, const bm_row *line, int64_t count) {
    const double least = a->least_costs[source];
    const uint64_t mask = UINT64_MAX >> __builtin_clzll((uint64_t)line->length);
    /* Each source breaks ties in its own order, which spreads them over the targets. */
    const uint64_t order = ((uint64_t)source * 0x9E3779B97F4A7C15U >> 32) & mask;
    double best[KEPT];
    for (int at = 0; at < KEPT; at++)
        best[at] = 8 * FAR;
    for (int64_t at = 0; at < count; at++) {
        int32_t entry = a->cheap[at];
        a->line[entry] = listed_cost(a, line, entry, least);
        double value = a->line[entry] + a->prices[bm_row_column(line, entry)];
        insert(best, tagged(value, mask, (uint64_t)entry ^ order));
    }
    bm_arc_list *list = &a->lists[source];
#pragma GCC unroll 8
    for (int at = 0; at < LISTED_ARCS; at++) {
        int64_t entry = (int64_t)((bits_of(best[at]) & mask) ^ order);
        list->targets[at] = (int32_t)bm_row_column(line, entry);
        list->costs[at] = (float)a->line[entry];
    }
    list->bound = best[KEPT - 1];
}

static int64_t find_cheap_arcs(bm_auction_state *a, const bm_row *line, bool clamps) {
    const bimatch_type type = a->part->lines->type;
    bm_arc_scan scan = {.weights = a->line,
                        .columns = line->columns ? line->columns : a->all_targets,
                        .count = line->length,
                        .factor = 1,
                        .prices = a->prices,
                        .values = a->line};
    if (!clamps && line->columns && a->scale.origin == 0 && bm_type_size(type) == sizeof(double)) {
        scan.weights = line->weights;
        scan.are_integers = bm_type_is_integer(type);
        scan.factor = a->scale.factor;
    } else {
        bm_read_costs(&a->scale, type, line, a->line);
    }
    return a->kernels->cheap_arcs(&scan, a->cheap);
}

void bm_renew_shortlist(bm_auction_state *a, int32_t source) {
    bm_row line = bm_graph_row(a->part->lines, source);
    if (line.length <= LISTED_ARCS)
        return;
    const double least = a->least_costs[source];
    list_best_arcs(a, source, &line, find_cheap_arcs(a, &line, least <= -DEAREST));
    /* The kernel does not clamp, and would hide a clamped arc however far prices rose. */
    if (a->part->lines->type == BIMATCH_FLOAT64 && a->lists[source].bound + least >= DEAREST / 2)
        list_best_arcs(a, source, &line, find_cheap_arcs(a, &line, true));
    a->work += line.length;
    bm_poll(a->run, line.length);
}

static double least_of(const double *costs, int64_t count) {
    double least[2] = {DEAREST, DEAREST}; /* two chains of comparisons overlap */
    for (int64_t at = 0; at < count; at += 2) {
        least[0] = bm_lesser(least[0], costs[at]);
        least[1] = bm_lesser(least[1], costs[at + (at + 1 < count)]);
    }
    return bm_lesser(least[0], least[1]);
}

void bm_make_shortlists(bm_auction_state *a) {
    for (int32_t source = 0; source < a->sources && bm_poll(a->run, 1); source++) {
        if (!a->part->has_source[source])
            continue;
        bm_row line = bm_graph_row(a->part->lines, source);
        bm_read_costs(&a->scale, a->part->lines->type, &line, a->line);
        for (int64_t entry = 0; a->lacks_targets && entry < line.length; entry++)
            if (a->part->lacks_target[bm_row_column(&line, entry)])
                a->line[entry] = FAR;
        a->least_costs[source] = least_of(a->line, line.length);
        if (line.length <= LISTED_ARCS)
            list_all_arcs(a, source, &line);
        else
            bm_renew_shortlist(a, source);
    }
}

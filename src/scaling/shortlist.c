#include "scaling/state.h"

#include <math.h>
#include <string.h>

enum {
    KEPT = LISTED_ARCS + 1,
    WORTH_THINNING = 4 * KEPT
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

/* Gathers, without branches, the entries whose cost and price come to at most `most`. Their sums
 * replace the costs in a->line. */
static int64_t gather_costs(const bm_auction_state *a, const bm_row *line, double most) {
    int64_t count = 0;
    for (int64_t entry = 0; entry < line->length; entry++) {
        double value = a->line[entry] + a->prices[bm_row_column(line, entry)];
        a->line[count] = value;
        a->cheap[count] = (int32_t)entry;
        count += value <= most;
    }
    return count;
}

/* The same straight from listed weights of 64 bits, for the common case of no origin. */
static inline int64_t gather_weights(const bm_auction_state *a, const bm_row *line,
                                     bimatch_type type, double most) {
    const double factor = a->scale.factor;
    const double *prices = a->prices;
    const bm_row arcs = *line;
    double *values = a->line;
    int32_t *cheap = a->cheap;
    int64_t count = 0;
#pragma GCC unroll 4
    for (int64_t entry = 0; entry < arcs.length; entry++) {
        double cost = bm_load_real(type, arcs.weights + entry * 8) * factor;
        double value = cost + prices[arcs.columns[entry]];
        values[count] = value;
        cheap[count] = (int32_t)entry;
        count += value <= most;
    }
    return count;
}

/* Deals the gathered values into as many hands as arcs are kept, and drops all that are above the
 * least of every hand. */
static int64_t thin_out(const bm_auction_state *a, int64_t count) {
    double *values = a->line;
    double least[KEPT];
    memcpy(least, values, sizeof least);
    for (int64_t at = KEPT; at + KEPT <= count; at += KEPT)
        for (int hand = 0; hand < KEPT; hand++)
            least[hand] = bm_lesser(least[hand], values[at + hand]);
    double most = least[0];
    for (int hand = 1; hand < KEPT; hand++)
        most = bm_greater(most, least[hand]);
    int64_t left = 0;
    for (int64_t at = 0; at < count; at++) {
        a->cheap[left] = a->cheap[at];
        left += values[at] <= most;
    }
    return left;
}

static inline float listed_cost(const bm_auction_state *a, const bm_row *line, int64_t entry,
                                double least) {
    return bm_listed_cost(bm_cost_at(&a->scale, a->part->lines->type, bm_row_weight(line, entry)),
                          least);
}

/* Lists the best of the `count` gathered arcs; the others are above `bound`. */
static void list_best_arcs(bm_auction_state *a, int32_t source, const bm_row *line, int64_t count,
                           double bound) {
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
    list->bound = bm_lesser(best[KEPT - 1], bound);
}

static int64_t gather(bm_auction_state *a, const bm_row *line, double most) {
    const bimatch_type type = a->part->lines->type;
    if (!line->columns || a->scale.origin != 0 || bm_type_size(type) != 8) {
        bm_read_costs(&a->scale, type, line, a->line);
        return gather_costs(a, line, most);
    }
    return type == BIMATCH_INT64 ? gather_weights(a, line, BIMATCH_INT64, most)
                                 : gather_weights(a, line, BIMATCH_FLOAT64, most);
}

/* `reach` is a guess at the bound. The lower it is, the fewer arcs need sorting. */
static void list_within(bm_auction_state *a, int32_t source, const bm_row *line, double reach) {
    int64_t count = gather(a, line, reach + a->least_costs[source]);
    if (count < LISTED_ARCS) {
        reach = INFINITY;
        count = gather(a, line, reach);
    }
    list_best_arcs(a, source, line, count < WORTH_THINNING ? count : thin_out(a, count), reach);
    a->work += line->length;
    bm_poll(a->run, line->length);
}

/* A full list's own arcs show that so many lie within reach. */
void bm_renew_shortlist(bm_auction_state *a, int32_t source) {
    const bm_arc_list *list = &a->lists[source];
    bm_row line = bm_graph_row(a->part->lines, source);
    if (line.length <= LISTED_ARCS)
        return;
    double reach = 0;
    for (int at = 0; at < LISTED_ARCS; at++)
        reach = bm_greater(reach, list->costs[at] + a->prices[list->targets[at]]);
    list_within(a, source, &line, reach + reach * 0x1p-22);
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
    double reach = INFINITY;
    for (int32_t source = 0; source < a->sources && bm_poll(a->run, 1); source++) {
        if (!a->part->has_source[source])
            continue;
        bm_row line = bm_graph_row(a->part->lines, source);
        bm_read_costs(&a->scale, a->part->lines->type, &line, a->line);
        for (int64_t entry = 0; a->lacks_targets && entry < line.length; entry++)
            if (a->part->lacks_target[bm_row_column(&line, entry)])
                a->line[entry] = FAR;
        a->least_costs[source] = least_of(a->line, line.length);
        if (line.length <= LISTED_ARCS) {
            list_all_arcs(a, source, &line);
            continue;
        }
        list_within(a, source, &line, reach);
        /* The next row is probably like the last few. */
        double wanted = a->lists[source].bound * 1.5;
        reach = reach < 16 * wanted && wanted < 16 * reach ? (7 * reach + wanted) / 8 : wanted;
    }
}

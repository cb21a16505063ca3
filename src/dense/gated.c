/* One vector pass lists the edges that beat the threshold, and bids and shortest paths match
 * along them. The sources are the lines that lie together in memory. Potentials are as in
 * kernels/small.h. */
#include "dense/gated.h"

#include "dense/precision.h"
#include "dense/small.h"
#include "kernels/kernels.h"
#include "paths/transpose.h"

#include <string.h>

enum {
    NONE = -1,
    MOST_CELLS = 1 << 22,
    EDGES_A_NODE = 8,  /* of the smaller side */
    CELLS_AN_EDGE = 3, /* in a fuller matrix, whole lines are faster */
    STEPS_AN_EDGE = 64,
    BIDS_A_SOURCE = 4,
    MOST_ROUNDS = 16,
    BATCH = 4, /* edges that a bid reads with no branch */
    STACK_BYTES = 32768
};

typedef struct span {
    int32_t start, end;
} span;

typedef struct gated {
    bm_gate gate;

    /* By edge. */
    double *costs;
    int32_t *edge_targets;

    /* By source. Only those with an edge are set. */
    span *spans;
    double *levels;

    /* By target. A key is infinite outside a search, and minus that once closed. */
    double *duals, *keys;
    int32_t *source_of, *edge_of, *via_edge, *via_source;

    int32_t *waiting;   /* sources */
    int32_t *target_of; /* by source; set for the searches */

    /* The matched targets that a search has reached, the closed ones first. */
    int32_t *reached;
    double *distances;

    int64_t scans, steps_left;
} gated;

/* The nearest way to end a search: at a free target, or else by leaving `source` unmatched. */
typedef struct ending {
    double distance;
    int32_t source, edge;
} ending;

static bool describe(bm_gate *gate, const bm_problem *problem, bimatch_side side) {
    const bimatch_graph *graph = problem->graph;
    int64_t cells = graph->nodes[BIMATCH_ROWS] * graph->nodes[BIMATCH_COLUMNS];
    int64_t fewer = graph->nodes[bm_smaller_side(graph)];
    if (cells == 0 || cells > MOST_CELLS || graph->matrix.missing ||
        graph->matrix.stride[bm_other_side(side)] != (ptrdiff_t)bm_type_size(graph->type))
        return false;
    *gate = (bm_gate){.cells = graph->matrix.cells,
                      .source_stride = graph->matrix.stride[side],
                      .type = graph->type,
                      .factor = -problem->sign,
                      .limit = -problem->threshold.real,
                      .sources = (int32_t)graph->nodes[side],
                      .targets = (int32_t)graph->nodes[bm_other_side(side)],
                      .most_edges = (int32_t)BM_MIN(EDGES_A_NODE * fewer, cells / CELLS_AN_EDGE)};
    return fabs(gate->limit) < bm_safe_bound(problem->exact);
}

static size_t bytes_needed(const bm_gate *gate) {
    size_t edges = (size_t)gate->most_edges + BATCH;
    return edges * (sizeof(bm_gate_word) + sizeof(double) + 2 * sizeof(int32_t)) +
           (size_t)gate->sources * (sizeof(span) + sizeof(double) + sizeof(int32_t)) +
           ((size_t)gate->targets + 1) * (3 * sizeof(double) + 5 * sizeof(int32_t));
}

static void lay_out(gated *g, double *block) {
    bm_gate *gate = &g->gate;
    ptrdiff_t edges = gate->most_edges + BATCH;
    ptrdiff_t targets = gate->targets + 1;
    g->costs = block;
    g->levels = g->costs + edges;
    g->duals = g->levels + gate->sources;
    g->keys = g->duals + targets;
    g->distances = g->keys + targets;
    gate->words = (bm_gate_word *)(g->distances + targets);
    g->spans = (span *)(gate->words + edges);
    g->edge_targets = (int32_t *)(g->spans + gate->sources);
    g->waiting = g->edge_targets + edges;
    g->target_of = g->waiting + edges;
    g->source_of = g->target_of + gate->sources;
    g->edge_of = g->source_of + targets;
    g->via_edge = g->edge_of + targets;
    g->via_source = g->via_edge + targets;
    g->reached = g->via_source + targets;
}

/* One flat loop, for the length of a line cannot be predicted. Returns the number of sources with
 * an edge, which now wait, or NONE if a cost is NaN or not above minus the bound. */
static int32_t load_edges(const gated *shared, double bound) {
    const gated g = *shared;
    const size_t size = bm_type_size(g.gate.type);
    const bm_gate_word *word = g.gate.words;
    uint64_t bits = word->bits;
    int32_t sources = 0;
    int32_t start = 0;
    bool is_safe = true;
    for (int32_t edge = 0; edge < g.gate.edges; edge++) {
        int32_t source = word->source;
        int32_t target = g.edge_targets[edge] = word->first_target + __builtin_ctzll(bits);
        const char *cell = g.gate.cells + source * g.gate.source_stride + (size_t)target * size;
        g.costs[edge] = g.gate.factor * bm_load_real(g.gate.type, cell);
        is_safe &= g.costs[edge] > -bound;
        g.spans[source] = (span){start, edge + 1};
        g.waiting[sources] = source;
        bits &= bits - 1;
        uint64_t if_spent = -(uint64_t)(bits == 0);
        bits |= word[1].bits & if_spent;
        word += if_spent & 1;
        int32_t if_last = -(word->source != source);
        sources -= if_last;
        start += (edge + 1 - start) & if_last;
    }
    for (int at = 0; at < BATCH; at++) {
        g.costs[g.gate.edges + at] = 0;
        g.edge_targets[g.gate.edges + at] = 0;
    }
    return is_safe ? sources : NONE;
}

/* A source takes its best target, and raises that dual until its second best, or staying free, is
 * as good. Returns the source that this leaves waiting: the former partner, NONE, or itself if it
 * can raise nothing. */
static inline int32_t bid(const gated *g, int32_t source) {
    static const double PAST_THE_END[2 * BATCH] = {[BATCH] = INFINITY, INFINITY, INFINITY};
    const span own = g->spans[source];
    double least = g->gate.limit;
    double level = least;
    int32_t best = NONE;
    for (int32_t first = own.start; first < own.end; first += BATCH) {
        uint32_t missing = (uint32_t)(first + BATCH - own.end);
        const double *padding = PAST_THE_END + (missing & ((missing >> 31) - 1));
        double keys[BATCH];
        double former = least;
#pragma GCC unroll 4
        for (int32_t at = 0; at < BATCH; at++) {
            keys[at] = (g->costs[first + at] + padding[at]) + g->duals[g->edge_targets[first + at]];
            double worse = BM_MAX(keys[at], least);
            level = BM_MIN(level, worse);
            least = BM_MIN(keys[at], least);
        }
        unsigned winners = 1U << BATCH;
#pragma GCC unroll 4
        for (int32_t at = 0; at < BATCH; at++)
            winners |= (unsigned)(keys[at] <= least) << at;
        best = least < former ? first + __builtin_ctz(winners) : best;
    }
    if (best == NONE)
        return NONE;
    int32_t target = g->edge_targets[best];
    int32_t outbid = g->source_of[target];
    if (level <= least && outbid != NONE)
        return source;
    g->duals[target] += level - least;
    g->levels[source] = level;
    g->source_of[target] = source;
    g->edge_of[target] = best;
    return outbid;
}

/* The bids are bounded, because one may gain next to nothing. Returns how many sources wait. */
static int32_t hold_auction(gated *shared, int32_t waiting) {
    const gated g = *shared;
    int32_t most_bids = BIDS_A_SOURCE * waiting;
    int32_t bids = 0;
    for (int round = 0; waiting > 0 && bids < most_bids && round < MOST_ROUNDS; round++) {
        int32_t bidders = waiting;
        bids += bidders;
        waiting = 0;
        for (int32_t at = 0; at < bidders; at++) {
            int32_t left = bid(&g, g.waiting[at]);
            g.waiting[waiting] = left;
            waiting += left != NONE;
        }
    }
    shared->scans = bids;
    return waiting;
}

/* Offers each partner of a source its cost plus its dual plus `offset`. Returns the new number of
 * reached targets. */
static inline int32_t relax(const gated *g, int32_t source, double offset, ending *end,
                            int32_t reached) {
    if (g->gate.limit + offset < end->distance)
        *end = (ending){g->gate.limit + offset, source, NONE};
    for (int32_t edge = g->spans[source].start; edge < g->spans[source].end; edge++) {
        int32_t target = g->edge_targets[edge];
        double offer = (g->costs[edge] + g->duals[target]) + offset;
        if (!(offer < BM_MIN(end->distance, g->keys[target])))
            continue;
        if (g->source_of[target] == NONE) {
            *end = (ending){offer, source, edge};
            continue;
        }
        g->reached[reached] = target;
        reached += g->keys[target] == INFINITY;
        g->keys[target] = offer;
        g->via_edge[target] = edge;
        g->via_source[target] = source;
    }
    return reached;
}

static inline int32_t place_of_nearest(const gated *g, int32_t closed, int32_t reached) {
    int32_t place = closed;
    double least = g->keys[g->reached[closed]];
    for (int32_t at = closed + 1; at < reached; at++) {
        double key = g->keys[g->reached[at]];
        place = key < least ? at : place;
        least = BM_MIN(key, least);
    }
    return place;
}

static inline void augment(const gated *g, int32_t root, ending end) {
    for (int32_t source = end.source, edge = end.edge;;) {
        int32_t former = g->target_of[source];
        int32_t target = g->target_of[source] = edge == NONE ? NONE : g->edge_targets[edge];
        if (edge != NONE) {
            g->source_of[target] = source;
            g->edge_of[target] = edge;
        }
        if (source == root)
            return;
        source = g->via_source[former];
        edge = g->via_edge[former];
    }
}

/* Dijkstra's search. Its frontier is short, so a scan beats a heap. */
static inline void match_source(gated *g, int32_t root) {
    ending end = {INFINITY, root, NONE};
    int32_t closed = 0;
    int32_t reached = relax(g, root, 0, &end, 0);
    for (; closed < reached; closed++) {
        int32_t place = place_of_nearest(g, closed, reached);
        int32_t target = g->reached[place];
        double distance = g->keys[target];
        g->steps_left -= reached - closed;
        if (distance >= end.distance)
            break;
        g->reached[place] = g->reached[closed];
        g->reached[closed] = target;
        g->distances[closed] = distance;
        g->keys[target] = -INFINITY;
        int32_t source = g->source_of[target];
        g->steps_left -= g->spans[source].end - g->spans[source].start;
        reached = relax(g, source, distance - g->levels[source], &end, reached);
    }
    for (int32_t at = 0; at < reached; at++)
        g->keys[g->reached[at]] = INFINITY;
    for (int32_t at = 0; at < closed; at++) {
        double rise = end.distance - g->distances[at];
        g->duals[g->reached[at]] += rise;
        g->levels[g->source_of[g->reached[at]]] += rise;
    }
    g->levels[root] = end.distance;
    g->scans += closed + 1;
    augment(g, root, end);
}

/* Lists the matched targets in `reached`, and returns their number. */
static int32_t list_pairs(const gated *g) {
    int32_t pairs = 0;
    for (int32_t target = 0; target < g->gate.targets; target++) {
        g->reached[pairs] = target;
        pairs += g->source_of[target] != NONE;
    }
    return pairs;
}

static bool match(gated *g, bool exact) {
    const bm_gate *gate = &g->gate;
    int32_t waiting = load_edges(g, bm_safe_bound(exact));
    if (waiting == NONE)
        return false;
    for (int32_t target = 0; target < gate->targets; target++) {
        g->duals[target] = 0;
        g->keys[target] = INFINITY;
        g->source_of[target] = NONE;
    }
    waiting = hold_auction(g, waiting);
    memset(g->target_of, NONE, (size_t)gate->sources * sizeof *g->target_of);
    for (int32_t pair = list_pairs(g); pair-- > 0;)
        g->target_of[g->source_of[g->reached[pair]]] = g->reached[pair];
    g->steps_left = (int64_t)STEPS_AN_EDGE * gate->most_edges;
    for (int32_t at = 0; at < waiting && g->steps_left >= 0; at++)
        match_source(g, g->waiting[at]);
    return g->steps_left >= 0;
}

static bool kept_precision(const gated *g, int32_t pairs, bool exact) {
    bm_magnitudes seen = bm_no_magnitudes();
    if (pairs < BM_MIN(g->gate.sources, g->gate.targets))
        bm_note_pair(&seen, 0, 0, g->gate.limit);
    for (int32_t pair = 0; pair < pairs; pair++) {
        int32_t target = g->reached[pair];
        int32_t source = g->source_of[target];
        bm_note_pair(&seen, g->levels[source], g->duals[target], g->costs[g->edge_of[target]]);
    }
    return bm_kept_precision(&seen, exact);
}

static bool write_result(bm_run *run, const gated *g, bimatch_side side, bimatch_result *result) {
    int32_t pairs = list_pairs(g);
    if (!kept_precision(g, pairs, result->problem.exact) || !bm_result_add_duals(run, result))
        return false;
    for (int32_t pair = 0; pair < pairs; pair++) {
        int32_t target = g->reached[pair];
        int32_t source = g->source_of[target];
        bm_store_small_dual(result, side, source, g->gate.limit - g->levels[source]);
        bm_store_small_dual(result, bm_other_side(side), target, g->duals[target]);
    }
    result->price = result->problem.threshold;
    bm_result_count(result, "paths", pairs);
    bm_result_count(result, "scans", g->scans);
    bm_result_count(result, "tied", g->gate.has_tie);
    return bm_result_set_pairs(run, result, side == BIMATCH_ROWS ? g->target_of : g->source_of);
}

bool bm_gated_solve(bm_run *run, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    if (problem->size != BM_SIZE_ANY || problem->graph->kind != BM_GRAPH_MATRIX)
        return false;
    bimatch_side side = bm_closer_packed_side(problem->graph);
    gated g;
    const bm_kernels *kernels = describe(&g.gate, problem, side) ? bm_choose_kernels(run) : NULL;
    size_t bytes = kernels ? bytes_needed(&g.gate) : 0;
    if (!kernels || (bytes > STACK_BYTES && !bm_memory_allows(run, 4 * bytes)))
        return false;
    double stack[STACK_BYTES / sizeof(double)];
    bm_pool pool = {0};
    double *block = bytes > STACK_BYTES ? bm_alloc(run, &pool, bytes, 1) : stack;
    if (!block)
        return false;
    lay_out(&g, block);
    bool solved = kernels->small->list_passing(&g.gate) && match(&g, problem->exact) &&
                  bm_poll(run, (int64_t)g.gate.sources * g.gate.targets) &&
                  write_result(run, &g, side, result);
    bm_pool_release(run, &pool);
    return solved;
}

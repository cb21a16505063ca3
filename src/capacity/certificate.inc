/* Template: the pairs, duals and cover of a finished flow. */
#include <stdlib.h>

static int compare_int64(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static bool write_pairs(solver *s) {
    bimatch_result *result = s->result;
    if (!bm_result_add_pairs(s->run, result, s->pair_count))
        return false;
    int64_t *rows = result->nodes[BIMATCH_ROWS];
    int64_t count = 0;
    for (int64_t node = 0; node < s->source_count; node++) {
        for (int64_t at = s->sources[node].first_pair; at != NONE; at = s->pairs[at].next) {
            int64_t partner = s->pairs[at].target;
            rows[count++] =
                s->plan->side == BIMATCH_ROWS ? node << 32 | partner : partner << 32 | node;
        }
    }
    qsort(rows, (size_t)count, sizeof *rows, compare_int64);
    for (int64_t at = 0; at < count; at++) {
        result->nodes[BIMATCH_COLUMNS][at] = rows[at] & INT32_MAX;
        rows[at] >>= 32;
    }
    bm_result_total_pairs(result);
    return true;
}

/* Lowers each level to the source's dearest pair, and sets a ceiling if there was none. */
static void settle_levels(solver *s) {
    value highest = LOWEST;
    for (int32_t node = 0; node < s->source_count; node++) {
        value level = LOWEST;
        for (int64_t at = s->sources[node].first_pair; at != NONE; at = s->pairs[at].next)
            level = BM_MAX(level, s->pairs[at].cost + s->prices[s->pairs[at].target]);
        s->sources[node].level = level;
        highest = BM_MAX(highest, level);
    }
    if (s->ceiling == HIGHEST)
        s->ceiling = s->pair_count > 0 ? highest : 0;
    for (int32_t node = 0; node < s->source_count; node++)
        if (s->sources[node].room > 0 || s->sources[node].level > s->ceiling)
            s->sources[node].level = s->ceiling;
}

/* A node of capacity 0 is filled, so its dual may be as large as its edges need. */
static bool price_closed_targets(solver *s) {
    node_stack *closed = &s->search.offered;
    for (int32_t node = 0; node < s->target_count; node++) {
        if (target_capacity(s, node) == 0) {
            closed->nodes[closed->count++] = node;
            s->prices[node] = 0;
        }
    }
    for (int32_t node = 0; node < s->source_count && closed->count > 0; node++) {
        bm_row line = bm_graph_row(s->lines, node);
        int64_t count = line.columns ? line.length : BM_MIN(line.length, closed->count);
        for (int64_t at = 0; at < count && source_capacity(s, node) > 0; at++) {
            int32_t place = line.columns ? line.columns[at] : closed->nodes[at];
            value cost = entry_cost(s, &line, line.columns ? at : place);
            if (cost < HIGHEST && target_capacity(s, place) == 0)
                s->prices[place] = BM_MAX(s->prices[place], s->sources[node].level - cost);
        }
        if (!bm_poll(s->run, count + 1))
            return false;
    }
    return true;
}

static bool level_closed_sources(solver *s) {
    for (int32_t node = 0; node < s->source_count && bm_ok(s->run); node++) {
        if (source_capacity(s, node) == 0) {
            s->sources[node].has_list = false;
            value best = best_offer(s, node);
            s->sources[node].level = BM_MIN(best, s->ceiling);
        }
    }
    return bm_ok(s->run);
}

static bimatch_number result_number(const solver *s, value amount) {
    return s->result->problem.exact ? bm_integer((bm_int128)amount)
                                    : number_of(amount, s->plan->scale);
}

static void write_dual(const solver *s, bimatch_side side, int32_t node, value dual) {
    if (s->result->problem.exact)
        s->result->exact_duals[side][node] = (bm_int128)dual;
    else
        store_dual(s->result, (int)side, node, dual, s->plan->scale);
}

static bool write_duals(solver *s) {
    bimatch_result *result = s->result;
    settle_levels(s);
    if (!price_closed_targets(s) || !level_closed_sources(s) ||
        !bm_result_add_duals(s->run, result))
        return false;
    result->price = result->problem.size == BM_SIZE_ANY ? result->problem.threshold
                                                        : result_number(s, 0 - s->ceiling);
    for (int32_t node = 0; node < s->source_count; node++)
        write_dual(s, s->plan->side, node, s->ceiling - s->sources[node].level);
    for (int32_t node = 0; node < s->target_count; node++)
        write_dual(s, bm_other_side(s->plan->side), node, s->prices[node]);
    return true;
}

/* Covers the targets of the source's other edges, and uncovers their holders. */
static bool spread_cover(solver *s, int32_t node) {
    uint8_t *source_cover = s->result->cover[s->plan->side];
    uint8_t *target_cover = s->result->cover[bm_other_side(s->plan->side)];
    node_stack *waiting = &s->search.scanned;
    for (int64_t at = s->sources[node].first_pair; at != NONE; at = s->pairs[at].next)
        s->targets[s->pairs[at].target].via = node;
    bm_row line = bm_graph_row(s->lines, node);
    for (int64_t entry = 0; entry < line.length; entry++) {
        int32_t place = (int32_t)bm_row_column(&line, entry);
        if (target_cover[place] || s->targets[place].via == node ||
            entry_cost(s, &line, entry) == HIGHEST)
            continue;
        target_cover[place] = 1;
        while (s->targets[place].holders != NONE) {
            int32_t holder = s->pairs[take_holder(s, place)].source;
            if (source_cover[holder])
                waiting->nodes[waiting->count++] = holder;
            source_cover[holder] = 0;
        }
    }
    return bm_poll(s->run, line.length + 1);
}

/* The least cut: the targets that a short source can reach, and the sources that it cannot. This
 * uses up the heaps of holders. */
static bool write_cover(solver *s) {
    if (!bm_result_add_cover(s->run, s->result))
        return false;
    node_stack *waiting = &s->search.scanned;
    for (int32_t node = 0; node < s->target_count; node++)
        s->targets[node].via = NONE;
    for (int32_t node = 0; node < s->source_count; node++) {
        s->result->cover[s->plan->side][node] = s->sources[node].room == 0;
        if (s->sources[node].room > 0)
            waiting->nodes[waiting->count++] = node;
    }
    while (waiting->count > 0)
        if (!spread_cover(s, waiting->nodes[--waiting->count]))
            return false;
    return true;
}

static bool write_result(solver *s) {
    const bm_problem *problem = &s->result->problem;
    bool is_required = problem->size == BM_SIZE_FULL || problem->size == BM_SIZE_EXACTLY;
    s->result->infeasible = is_required && s->pair_count < problem->pairs;
    if (s->result->infeasible)
        return write_cover(s);
    bool is_short = problem->size == BM_SIZE_MAX && s->pair_count < bm_full_pairs(problem->graph);
    return write_pairs(s) && write_duals(s) && (!is_short || write_cover(s));
}

/* Template: every size mode, stated through the two searches. An engine includes this after its
 * frontier, and calls solve_by_paths.
 *
 * Size max rests on the Dulmage-Mendelsohn split. What a failed search reaches is crowded: those
 * sources have no other targets, and those targets are matched in every largest matching. So the
 * crowded part is solved from its targets, and the rest from its sources. */
#include "paths/transpose.h"

#include <string.h>

#include "paths/certificate.inc"
#include "paths/forest.inc"
#include "paths/one_tree.inc"

typedef struct solver {
    search search;
    answer found;
    bimatch_result *result;
    bimatch_side side; /* of the sources */
    bool has_transposed;
    bimatch_graph transposed;
} solver;

static bool allocate(solver *work) {
    search *s = &work->search;
    answer *found = &work->found;
    const int64_t *nodes = work->result->problem.graph->nodes;
    size_t most = (size_t)BM_MAX(nodes[BIMATCH_ROWS], nodes[BIMATCH_COLUMNS]);
    most += -most % 8; /* starts each array of values on a cache line */
    size_t node_bytes = 4 * sizeof(value) + sizeof(int64_t) + 4 * sizeof(int32_t) + 2;
    char *block = bm_alloc_aligned(s->run, s->pool, most, node_bytes);
    if (!block)
        return false;
    s->keys = carve(&block, most, sizeof(value));
    s->distances = carve(&block, most, sizeof(value));
    for (int side = 0; side < 2; side++)
        found->potentials[side] = carve(&block, most, sizeof(value));
    s->via = carve(&block, most, sizeof(int64_t));
    s->closed = carve(&block, most, sizeof(int32_t));
    s->waiting = carve(&block, most, sizeof(int32_t));
    for (int side = 0; side < 2; side++) {
        found->nodes[side] = (int32_t)nodes[side];
        found->mates[side] = carve(&block, most, sizeof(int32_t));
        found->leads[side] = carve(&block, most, 1);
        memset(found->leads[side], 0, most);
    }
    return true;
}

static void forget_matching(answer *found) {
    for (int side = 0; side < 2; side++) {
        memset(found->mates[side], NONE, (size_t)found->nodes[side] * sizeof(int32_t));
        memset(found->potentials[side], 0, (size_t)found->nodes[side] * sizeof(value));
    }
}

/* The graph whose rows are the nodes of `side`; NULL on failure. */
static const bimatch_graph *lines_of(solver *work, bimatch_side side) {
    const bimatch_graph *graph = work->result->problem.graph;
    if (side == BIMATCH_ROWS)
        return graph;
    if (!work->has_transposed)
        work->has_transposed =
            bm_transpose(work->search.run, work->search.pool, graph, &work->transposed);
    return work->has_transposed ? &work->transposed : NULL;
}

static bool search_from(solver *work, bimatch_side side) {
    search *s = &work->search;
    const answer *found = &work->found;
    bimatch_side other = bm_other_side(side);
    work->side = side;
    s->lines = lines_of(work, side);
    s->sources = found->nodes[side];
    s->targets = found->nodes[other];
    s->target_of = found->mates[side];
    s->source_of = found->mates[other];
    s->levels = found->potentials[side];
    s->duals = found->potentials[other];
    return s->lines && frontier_begin(s);
}

/* Hands the lead in all that a failed search reached from the sources to the targets. */
static void mark_crowded(solver *work, int32_t root) {
    search *s = &work->search;
    uint8_t *source_leads = work->found.leads[work->side];
    source_leads[root] = false;
    for (int32_t at = 0; at < s->closed_count; at++) {
        int32_t target = s->closed[at];
        source_leads[s->source_of[target]] = false;
        work->found.leads[bm_other_side(work->side)][target] = true;
        frontier_retire(s, target);
    }
}

/* Searches from every leading source, among the targets that do not lead. Returns how many
 * searches failed, stopping at `most_failures`. */
static int32_t match_leaders(solver *work, bimatch_side side, value limit, int32_t most_failures) {
    search *s = &work->search;
    if (!search_from(work, side))
        return 0;
    for (int32_t target = 0; target < s->targets; target++)
        if (work->found.leads[bm_other_side(side)][target])
            frontier_retire(s, target);
    int32_t count = 0;
    for (int32_t source = 0; source < s->sources; source++)
        if (work->found.leads[side][source])
            s->waiting[count++] = source;
    s->waiting_count = count;
    if (!frontier_head_start(s, limit))
        return 0;
    int32_t failures = 0;
    s->run->total = count;
    for (int32_t at = 0; at < count && failures < most_failures && bm_ok(s->run); at++) {
        int32_t root = s->waiting[at];
        s->run->done = at;
        if (s->target_of[root] == NONE && !match_source(s, root, limit)) {
            mark_crowded(work, root);
            failures++;
        }
    }
    return failures;
}

static int32_t match_side(solver *work, bimatch_side side, value limit, int32_t most_failures) {
    answer *found = &work->found;
    forget_matching(found);
    for (int each = 0; each < 2; each++)
        memset(found->leads[each], each == (int)side, (size_t)found->nodes[each]);
    return match_leaders(work, side, limit, most_failures);
}

/* The least ceiling that also covers the edges between two leaders. */
static value ceiling_across_parts(solver *work) {
    search *s = &work->search;
    const answer *found = &work->found;
    const bimatch_graph *graph = work->result->problem.graph;
    bimatch_side side =
        graph->kind == BM_GRAPH_MATRIX ? bm_closer_packed_side(graph) : BIMATCH_ROWS;
    bimatch_side other = bm_other_side(side);
    const bimatch_graph *lines = lines_of(work, side);
    value ceiling = highest_level(found);
    for (int32_t node = 0; node < found->nodes[side] && bm_ok(s->run); node++) {
        bm_row line = found->leads[side][node] ? bm_graph_row(lines, node) : (bm_row){0};
        for (int64_t entry = 0; entry < line.length; entry++) {
            int64_t end = bm_row_column(&line, entry);
            value cost = found->leads[other][end] ? entry_cost(s, &line, entry) : UNREACHED;
            if (cost == UNREACHED)
                continue;
            value needed = (found->potentials[side][node] - cost) + found->potentials[other][end];
            ceiling = BM_MAX(ceiling, needed);
        }
        bm_poll(s->run, line.length + 1);
    }
    return ceiling;
}

static void solve_both_parts(solver *work, bimatch_side side) {
    answer *found = &work->found;
    bimatch_side other = bm_other_side(side);
    if (!memchr(found->leads[other], true, (size_t)found->nodes[other])) {
        found->ceiling = highest_level(found); /* the failed sources have no edges */
        return;
    }
    if (ROUNDS) {
        /* Crowded sources may have taken huge costs that the optimum avoids, and rounded the
         * small potentials of the rest away. */
        forget_matching(found);
        match_leaders(work, side, UNREACHED, 1);
    }
    for (int each = 0; each < 2; each++)
        for (int32_t node = 0; node < found->nodes[each]; node++)
            if (found->leads[each][node] == (each == (int)other)) {
                found->mates[each][node] = NONE;
                found->potentials[each][node] = 0;
            }
    match_leaders(work, other, UNREACHED, 1);
    found->ceiling = ceiling_across_parts(work);
}

static bool finish(solver *work) {
    return write_optimum(work->search.run, &work->found, work->search.plan->scale, work->result);
}

/* Also takes an exact size that is no less than the smaller side. */
static bool solve_max(solver *work, bimatch_side side) {
    bm_run *run = work->search.run;
    const bm_problem *problem = &work->result->problem;
    int32_t failures = match_side(work, side, UNREACHED, INT32_MAX);
    if (problem->size == BM_SIZE_EXACTLY && problem->pairs > work->found.nodes[side] - failures)
        return write_infeasible(run, &work->found, work->result);
    if (failures == 0) {
        work->found.ceiling = highest_level(&work->found);
        return finish(work);
    }
    solve_both_parts(work, side);
    return write_cover(run, &work->found, work->result) && finish(work);
}

static bool solve_full(solver *work, bimatch_side side) {
    if (match_side(work, side, UNREACHED, 1) == 0) {
        work->found.ceiling = highest_level(&work->found);
        return finish(work);
    }
    /* The shortage of a square is told in rows, and a search from them finds a small one. */
    bimatch_side named = bm_smaller_side(work->result->problem.graph);
    if (side != named)
        match_side(work, named, UNREACHED, 1);
    return write_infeasible(work->search.run, &work->found, work->result);
}

static bool solve_any(solver *work, bimatch_side side) {
    work->found.ceiling = -value_of(work->result->problem.threshold, work->search.plan->scale);
    match_side(work, side, work->found.ceiling, 1);
    return finish(work);
}

static bool solve_exactly(solver *work, bimatch_side side) {
    search *s = &work->search;
    answer *found = &work->found;
    forest trees = {.reverse = lines_of(work, bm_other_side(side))};
    forget_matching(found);
    if (!trees.reverse || !search_from(work, side))
        return false;
    if (match_pairs(s, &trees, work->result->problem.pairs)) {
        memset(found->leads[side], true, (size_t)s->sources);
        found->ceiling = trees.now;
        return finish(work);
    }
    if (!bm_ok(s->run))
        return false;
    for (int32_t source = 0; source < s->sources; source++)
        found->leads[side][source] = trees.roots[source] == NONE;
    for (int32_t target = 0; target < s->targets; target++)
        found->leads[bm_other_side(side)][target] = in_forest(s, &trees, target);
    return write_infeasible(s->run, found, work->result);
}

/* Whether potentials as high as the ceiling left the costs of the pairs enough digits. */
static bool ceiling_is_harmless(const solver *work) {
    const search *s = &work->search;
    for (int32_t target = 0; target < s->targets; target++) {
        value cost = s->levels[s->source_of[target]] - s->duals[target];
        if (BM_MAX(cost, -cost) >= work->found.ceiling / (1 << 14))
            return true;
    }
    return false;
}

/* Searches from the larger side, with a way out that is worse than any edge. If that fills the
 * smaller side, as it does when few edges are missing, the matching is the best full one. */
static bool fills_from_larger_side(solver *work, bimatch_side larger) {
    const search *s = &work->search;
    work->found.ceiling = (value)(s->plan->largest * s->plan->scale * 2);
    match_side(work, larger, work->found.ceiling, 1);
    if (!bm_ok(s->run))
        return false;
    for (int32_t target = 0; target < s->targets; target++)
        if (s->source_of[target] == NONE)
            return false;
    return !ROUNDS || ceiling_is_harmless(work);
}

static bool solve_size(solver *work, bimatch_side side) {
    const bm_problem *problem = &work->result->problem;
    bool fills = problem->size == BM_SIZE_FULL || problem->size == BM_SIZE_MAX;
    if (fills && work->search.plan->tries_larger_side &&
        fills_from_larger_side(work, bm_other_side(side)))
        return finish(work);
    if (problem->size == BM_SIZE_FULL)
        return solve_full(work, side);
    if (problem->size == BM_SIZE_ANY)
        return solve_any(work, side);
    if (problem->size == BM_SIZE_EXACTLY && problem->pairs < work->found.nodes[side])
        return solve_exactly(work, side);
    return solve_max(work, side);
}

static bool solve_by_paths(bm_run *run, const bm_plan *plan, bimatch_result *result) {
    bm_pool pool = {0};
    struct frontier frontier = {0};
    value factor = (value)(-result->problem.sign * plan->scale);
    solver work = {
        .search =
            {.run = run, .pool = &pool, .plan = plan, .frontier = &frontier, .factor = factor},
        .result = result,
    };
    bool solved = allocate(&work) && solve_size(&work, plan->side);
    bm_result_count(result, "paths", work.search.paths);
    bm_result_count(result, "scans", work.search.scans);
    bm_pool_release(run, &pool);
    return solved;
}

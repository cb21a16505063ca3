#include "dense/small.h"

#include "dense/precision.h"
#include "kernels/kernels.h"
#include "paths/transpose.h"

#include <math.h>
#include <stdalign.h>

enum {
    MOST_CELLS = 1 << 17,
    STACK_BYTES = 32768,
    TARGET_BYTES = 5 * sizeof(double) + 4 * sizeof(int32_t) + 2
};

static bool is_small(const bm_problem *problem) {
    const bimatch_graph *graph = problem->graph;
    if (graph->kind != BM_GRAPH_MATRIX || graph->matrix.missing)
        return false;
    int64_t cells = graph->nodes[BIMATCH_ROWS] * graph->nodes[BIMATCH_COLUMNS];
    return cells > 0 && cells <= MOST_CELLS &&
           (problem->size != BM_SIZE_EXACTLY ||
            problem->pairs == graph->nodes[bm_smaller_side(graph)]);
}

static bimatch_side side_of_sources(const bimatch_graph *graph) {
    return graph->nodes[BIMATCH_ROWS] == graph->nodes[BIMATCH_COLUMNS]
               ? bm_closer_packed_side(graph)
               : bm_smaller_side(graph);
}

static void describe(bm_small *s, const bm_problem *problem, bimatch_side side) {
    const bimatch_graph *graph = problem->graph;
    s->cells = graph->matrix.cells;
    s->source_stride = graph->matrix.stride[side];
    s->target_stride = graph->matrix.stride[bm_other_side(side)];
    s->type = graph->type;
    s->factor = -problem->sign;
    s->limit = problem->size == BM_SIZE_ANY ? -problem->threshold.real : INFINITY;
    s->bound = bm_safe_bound(problem->exact);
    s->sources = (int32_t)graph->nodes[side];
    s->targets = (int32_t)graph->nodes[bm_other_side(side)];
    s->width = s->targets + (-s->targets & (BM_SMALL_PADDING - 1));
    s->is_lazy = false;
    s->scans = 0;
}

static size_t bytes_needed(const bm_small *s) {
    return (size_t)s->width * ((size_t)s->sources * sizeof(double) + TARGET_BYTES);
}

static void lay_out(bm_small *s, double *block) {
    ptrdiff_t width = s->width;
    s->costs = block;
    s->levels = s->costs + s->sources * width;
    s->duals = s->levels + width;
    s->keys = s->duals + width;
    s->distances = s->keys + width;
    s->via = (int64_t *)(s->distances + width);
    s->target_of = (int32_t *)(s->via + width);
    s->source_of = s->target_of + width;
    s->closed = s->source_of + width;
    s->waiting = s->closed + width;
    s->free_targets = (uint64_t *)(s->waiting + width);
    s->has_line = (uint8_t *)s->free_targets + width;
}

static double pair_cost(const bm_small *s, int32_t source) {
    return s->costs[(ptrdiff_t)source * s->width + s->target_of[source]];
}

static bool kept_precision(const bm_small *s, bool exact) {
    bm_magnitudes seen = bm_no_magnitudes();
    for (int32_t source = 0; source < s->sources; source++)
        bm_note_pair(&seen, s->levels[source], s->duals[s->target_of[source]],
                     pair_cost(s, source));
    return bm_kept_precision(&seen, exact);
}

/* As in paths/certificate.inc, once the least dual has been shifted to 0. */
static bool write_result(bm_run *run, const bm_small *s, bimatch_side side,
                         bimatch_result *result) {
    if (!bm_result_add_duals(run, result))
        return false;
    double shift = s->sources == s->targets ? INFINITY : 0;
    double highest = -INFINITY;
    for (int32_t source = 0; source < s->sources; source++) {
        shift = BM_MIN(shift, s->duals[s->target_of[source]]);
        highest = BM_MAX(highest, s->levels[source]);
    }
    bool has_limit = result->problem.size == BM_SIZE_ANY;
    double ceiling = has_limit ? s->limit : highest - shift;
    for (int32_t source = 0; source < s->sources; source++) {
        int32_t target = s->target_of[source];
        if (pair_cost(s, source) < s->limit) {
            bm_store_small_dual(result, side, source, ceiling - (s->levels[source] - shift));
            bm_store_small_dual(result, bm_other_side(side), target, s->duals[target] - shift);
        } else {
            s->target_of[source] = s->source_of[target] = -1;
        }
    }
    if (has_limit)
        result->price = result->problem.threshold;
    else
        result->price =
            result->problem.exact ? bm_integer(-(int64_t)ceiling) : bm_real(0 - ceiling);
    bm_result_count(result, "paths", s->sources);
    bm_result_count(result, "scans", s->scans);
    return bm_result_set_pairs(run, result, side == BIMATCH_ROWS ? s->target_of : s->source_of);
}

/* A bid can lift a dual to a huge cost that the optimum avoids. Searches alone do not. */
static bool match(const bm_small_kernels *kernels, bm_small *s, bool exact) {
    if (!kernels->load(s) || !kernels->match(s, true))
        return false;
    return kept_precision(s, exact) || (kernels->match(s, false) && kept_precision(s, exact));
}

bool bm_small_solve(bm_run *run, bimatch_result *result) {
    const bm_problem *problem = &result->problem;
    const bm_kernels *kernels = is_small(problem) ? bm_choose_kernels(run) : NULL;
    if (!kernels)
        return false;
    bimatch_side side = side_of_sources(problem->graph);
    bm_small s;
    describe(&s, problem, side);
    if (isfinite(s.limit) && fabs(s.limit) >= s.bound)
        return false;
    size_t bytes = bytes_needed(&s);
    /* Where memory is short, the general search needs no copy. */
    if (bytes > STACK_BYTES && !bm_memory_allows(run, 4 * bytes))
        return false;
    alignas(64) double stack[STACK_BYTES / sizeof(double)];
    bm_pool pool = {0};
    double *block = bytes > STACK_BYTES ? bm_alloc_aligned(run, &pool, bytes, 1) : stack;
    if (!block)
        return false;
    lay_out(&s, block);
    bool solved = match(kernels->small, &s, problem->exact) && bm_poll(run, s.scans * s.width) &&
                  write_result(run, &s, side, result);
    bm_pool_release(run, &pool);
    return solved;
}

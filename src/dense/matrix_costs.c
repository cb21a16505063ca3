#include "dense/matrix_costs.h"

#include "dense/stand_in.h"
#include "market/sample.h"
#include "paths/transpose.h"

#include <math.h>
#include <string.h>

enum {
    LINES_AHEAD = 16
};

/* The scratch of one thread. */
typedef struct workspace {
    void *kernel;
    double *cells;   /* a panel of gathered lines, or a sample and its prices */
    int32_t *starts; /* of a sample's runs */
} workspace;

static size_t padded_length(const bm_costs *costs) {
    /* The odd cache line keeps the lines of a panel out of each other's cache sets. */
    return ((size_t)costs->targets / 16 + 1) * 16 + BM_RUN;
}

static bool reads_in_place(const bimatch_graph *lines) {
    return !lines->matrix.missing &&
           lines->matrix.stride[BIMATCH_COLUMNS] == (ptrdiff_t)bm_type_size(lines->type);
}

static bool runs_across(const bimatch_graph *lines) {
    return !reads_in_place(lines) && bm_closer_packed_side(lines) == BIMATCH_COLUMNS;
}

static workspace divide(const bm_costs *costs, char *scratch) {
    size_t length = padded_length(costs);
    double *kernel = (double *)scratch + length / 2;
    size_t kernel_length = (bm_shortlist_scratch(costs->targets) / 64 + 1) * BM_RUN;
    return (workspace){kernel, kernel + kernel_length, (int32_t *)(void *)scratch};
}

/* An integer too large for a market becomes NaN, which the kernel refuses. */
__attribute__((always_inline)) static inline double cost_in(const bm_row *line, bimatch_type type,
                                                            int64_t at, double factor) {
    double cost = factor * bm_load_real(type, line->weights + at * line->stride);
    if (type == BIMATCH_INT64 && fabs(cost) >= 0x1p51)
        cost = NAN;
    return line->missing && line->missing[at * line->missing_stride] ? INFINITY : cost;
}

/* Lines `first` onward, each into a row of `out`. A run of targets at a time, since the cells of
 * one target may lie together. */
__attribute__((always_inline)) static inline void gather_typed(const bm_matrix_costs *matrix,
                                                               bimatch_type type, int32_t first,
                                                               int count, double *restrict out) {
    const bm_matrix *cells = &matrix->lines.matrix;
    const bm_row top = bm_graph_row(&matrix->lines, first);
    size_t length = padded_length(&matrix->costs);
    double factor = matrix->factor;
    if (!runs_across(&matrix->lines)) {
        for (int64_t target = 0; target < top.length; target++)
            out[target] = cost_in(&top, type, target, factor);
        return;
    }
    for (int64_t target = 0; target < top.length; target++) {
        const bm_row across = {.weights = top.weights + target * top.stride,
                               .stride = cells->stride[BIMATCH_ROWS],
                               .missing =
                                   top.missing ? top.missing + target * top.missing_stride : NULL,
                               .missing_stride = cells->missing_stride[BIMATCH_ROWS]};
        const char *ahead = top.weights + BM_MIN(target + LINES_AHEAD, top.length - 1) * top.stride;
        __builtin_prefetch(ahead);
        __builtin_prefetch(ahead + count / 2 * across.stride);
        __builtin_prefetch(ahead + (count - 1) * across.stride);
        if (!across.missing && count == BM_PANEL) /* unrolled, with no test of the mask */
            for (int line = 0; line < BM_PANEL; line++)
                out[(size_t)line * length + (size_t)target] = cost_in(&across, type, line, factor);
        else
            for (int line = 0; line < count; line++)
                out[(size_t)line * length + (size_t)target] = cost_in(&across, type, line, factor);
    }
}

static void gather(const bm_matrix_costs *matrix, int32_t first, int count, double *out) {
    switch (matrix->lines.type) {
    case BIMATCH_FLOAT64:
        gather_typed(matrix, BIMATCH_FLOAT64, first, count, out);
        break;
    case BIMATCH_FLOAT32:
        gather_typed(matrix, BIMATCH_FLOAT32, first, count, out);
        break;
    case BIMATCH_INT64:
        gather_typed(matrix, BIMATCH_INT64, first, count, out);
        break;
    default:
        gather_typed(matrix, BIMATCH_INT32, first, count, out);
    }
}

static void prefetch_runs(const bm_row *row, const int32_t *starts, int32_t runs) {
    for (int32_t run = 0; run < runs; run++) {
        __builtin_prefetch(row->weights + starts[run] * row->stride, 0, 2);
        __builtin_prefetch(row->weights + (starts[run] + BM_RUN - 1) * row->stride, 0, 2);
    }
}

static bool list_sample(const bm_matrix_costs *matrix, const bm_request *request, int32_t source,
                        const workspace *space, bm_shortlist *list) {
    const bimatch_graph *lines = &matrix->lines;
    const bm_row row = bm_graph_row(lines, source);
    int32_t runs = bm_choose_runs(request, source, matrix->costs.targets, space->starts);
    double *prices = space->cells + padded_length(&matrix->costs);
    bm_line line = {
        space->cells, lines->type, BM_RUN * runs, matrix->factor, prices, source % BM_RUN, 0};
    prefetch_runs(&row, space->starts, runs);
    bm_gather_run_prices(request, space->starts, runs, prices);
    bool in_place = reads_in_place(lines);
    for (size_t run = 0; run < (size_t)runs; run++) {
        int32_t start = space->starts[run];
        if (in_place && row.stride == sizeof(double))
            memcpy(space->cells + BM_RUN * run, row.weights + start * row.stride,
                   BM_RUN * sizeof(double));
        else if (in_place)
            memcpy((float *)space->cells + BM_RUN * run, row.weights + start * row.stride,
                   BM_RUN * sizeof(float));
        for (int at = 0; !in_place && at < BM_RUN; at++)
            space->cells[BM_RUN * run + (size_t)at] =
                cost_in(&row, lines->type, start + at, line.factor);
    }
    if (!in_place) {
        line.type = BIMATCH_FLOAT64;
        line.factor = 1;
    }
    if (!matrix->kernels->shortlist(&line, space->kernel, list))
        return false;
    bm_place_in_runs(list, space->starts);
    return true;
}

static bool list_consecutive(const bm_matrix_costs *matrix, const bm_request *request,
                             int32_t first, int count, bm_shortlist *const *lists,
                             const workspace *space) {
    const bimatch_graph *lines = &matrix->lines;
    int32_t targets = matrix->costs.targets;
    bool is_sound = true;
    if (runs_across(lines))
        gather(matrix, first, count, space->cells);
    for (int at = 0; at < count; at++) {
        int32_t source = first + at;
        bm_line line = {space->cells,    BIMATCH_FLOAT64,  targets, 1,
                        request->prices, source % targets, 0};
        if (reads_in_place(lines)) {
            line.cells = bm_graph_row(lines, source).weights;
            line.type = lines->type;
            line.factor = matrix->factor;
            line.readable_bytes = (size_t)targets * bm_type_size(lines->type);
            if (lines->matrix.stride[BIMATCH_ROWS] == (ptrdiff_t)line.readable_bytes)
                line.readable_bytes *= (size_t)(count - at);
        } else if (runs_across(lines)) {
            line.cells = space->cells + (size_t)at * padded_length(&matrix->costs);
        } else {
            gather(matrix, source, 1, space->cells);
        }
        is_sound &= matrix->kernels->shortlist(&line, space->kernel, lists[at]);
    }
    return is_sound;
}

static bool list_lines(bm_costs *costs, const bm_request *request, const int32_t *sources,
                       int count, bm_shortlist *const *lists, void *scratch) {
    const bm_matrix_costs *matrix = (const bm_matrix_costs *)costs;
    workspace space = divide(costs, scratch);
    bool is_sound = true;
    for (int at = 0, together = 1; at < count; at += together) {
        if (request->sparsity > 1) {
            is_sound &= list_sample(matrix, request, sources[at], &space, lists[at]);
            continue;
        }
        together = 1;
        while (at + together < count && sources[at + together] == sources[at] + together)
            together++;
        is_sound &= list_consecutive(matrix, request, sources[at], together, lists + at, &space);
    }
    return is_sound;
}

/* Reading one line across the memory costs as much as eight along it, so if that is to be done many
 * times over, and there is room, a copy pays. */
static bool turn_lines(bm_costs *costs, bm_run *run, bm_pool *pool) {
    bm_matrix_costs *matrix = (bm_matrix_costs *)costs;
    size_t length = padded_length(costs);
    size_t cells = (size_t)costs->sources * length;
    if (!runs_across(&matrix->lines) || !bm_memory_allows(run, 4 * cells * sizeof(double)))
        return true;
    double *copy = bm_alloc_aligned(run, pool, cells, sizeof *copy);
    for (int32_t first = 0; first < costs->sources && bm_poll(run, BM_PANEL * costs->work);
         first += BM_PANEL)
        gather(matrix, first, BM_MIN(BM_PANEL, costs->sources - first),
               copy + (size_t)first * length);
    matrix->lines.type = BIMATCH_FLOAT64;
    matrix->lines.matrix = (bm_matrix){
        .cells = (const char *)copy, .stride = {(ptrdiff_t)(length * sizeof *copy), sizeof *copy}};
    matrix->factor = 1;
    return bm_ok(run);
}

bm_matrix_costs bm_costs_of_matrix(const bm_problem *problem, const bm_kernels *kernels,
                                   bimatch_side sources) {
    const bimatch_graph *graph = problem->graph;
    bm_matrix_costs matrix = {
        .costs = {.sources = (int32_t)graph->nodes[sources],
                  .targets = (int32_t)graph->nodes[bm_other_side(sources)],
                  .work = graph->nodes[bm_other_side(sources)],
                  .stand_in = bm_likely_stand_in(problem),
                  .list = list_lines,
                  .expect_many = turn_lines},
        .kernels = kernels,
        .lines = sources == BIMATCH_ROWS ? *graph : bm_transposed_matrix(graph),
        .factor = -problem->sign,
    };
    size_t lines = 1 + (runs_across(&matrix.lines) ? BM_PANEL : 2);
    matrix.costs.scratch_bytes = lines * padded_length(&matrix.costs) * sizeof(double) +
                                 bm_shortlist_scratch(matrix.costs.targets) + 64;
    return matrix;
}

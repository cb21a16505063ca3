#include "paths/plan.h"

#include "paths/transpose.h"

#include <float.h>
#include <math.h>

enum {
    CELLS_BETWEEN_POLLS = 1 << 16
};

/* Unlike fmax, this keeps a NaN. */
static double larger(double so_far, double next) {
    return next > so_far || isnan(next) ? next : so_far;
}

static double adjacent_magnitude(bm_run *run, const bm_problem *problem, const bm_kernels *kernels,
                                 const char *cells, int64_t count) {
    bimatch_type type = problem->graph->type;
    double largest = 0;
    for (int64_t at = 0; at < count; at += CELLS_BETWEEN_POLLS) {
        int64_t length = BM_MIN(count - at, CELLS_BETWEEN_POLLS);
        const char *first = cells + (size_t)at * bm_type_size(type);
        largest = larger(largest, kernels->magnitude(type, first, length, problem->sign));
        if (!bm_poll(run, length))
            break;
    }
    return largest;
}

static double scattered_magnitude(bm_run *run, const bm_problem *problem, const bm_row *line) {
    double largest = 0;
    for (int64_t entry = 0; entry < line->length; entry++) {
        const void *weight = bm_row_weight(line, entry);
        double gain = weight ? problem->sign * bm_load_real(problem->graph->type, weight) : 0;
        largest = larger(largest, gain == -INFINITY ? 0 : fabs(gain));
    }
    bm_poll(run, line->length + 1);
    return largest;
}

static double matrix_magnitude(bm_run *run, const bm_problem *problem, const bm_kernels *kernels) {
    bimatch_graph lines = *problem->graph;
    if (bm_closer_packed_side(&lines) == BIMATCH_COLUMNS)
        lines = bm_transposed_matrix(problem->graph);
    const bm_matrix *matrix = &lines.matrix;
    int64_t length = lines.nodes[BIMATCH_COLUMNS];
    ptrdiff_t size = (ptrdiff_t)bm_type_size(lines.type);
    bool adjacent = !matrix->missing && matrix->stride[BIMATCH_COLUMNS] == size;
    if (adjacent && matrix->stride[BIMATCH_ROWS] == length * size)
        return adjacent_magnitude(run, problem, kernels, matrix->cells,
                                  lines.nodes[BIMATCH_ROWS] * length);
    double largest = 0;
    for (int64_t row = 0; row < lines.nodes[BIMATCH_ROWS] && length > 0 && bm_ok(run); row++) {
        bm_row line = bm_graph_row(&lines, row);
        largest = larger(largest,
                         adjacent ? adjacent_magnitude(run, problem, kernels, line.weights, length)
                                  : scattered_magnitude(run, problem, &line));
    }
    return largest;
}

static double magnitude(bm_run *run, const bm_problem *problem, const bm_kernels *kernels) {
    const bimatch_graph *graph = problem->graph;
    if (graph->type == BIMATCH_INT32)
        return 0x1p31;
    if (graph->kind == BM_GRAPH_MATRIX)
        return matrix_magnitude(run, problem, kernels);
    return adjacent_magnitude(run, problem, kernels, graph->edges.weights,
                              graph->edges.row_start[graph->nodes[BIMATCH_ROWS]]);
}

bool bm_plan_make(bm_run *run, const bm_problem *problem, bm_plan *plan) {
    *plan = (bm_plan){
        .kernels = bm_choose_kernels(run), .scale = 1, .side = bm_smaller_side(problem->graph)};
    if (!plan->kernels)
        return false;
    double largest = magnitude(run, problem, plan->kernels);
    if (!isfinite(largest))
        return bm_problem_check_weights(run, problem);
    plan->largest = largest;
    largest = larger(largest, fabs(problem->threshold.real));
    /* A potential is a difference of two alternating paths, each of at most 2n + 1 costs, and no
     * sum that we form has more than four potentials. */
    double growth = 16 * ((double)problem->graph->nodes[plan->side] + 1);
    if (problem->exact)
        plan->arithmetic = largest * growth < 0x1p62 ? BM_ARITHMETIC_INT64 : BM_ARITHMETIC_INT128;
    else if (largest > DBL_MAX / growth)
        plan->scale = ldexp(1, -ilogb(growth) - 1);
    return bm_ok(run);
}

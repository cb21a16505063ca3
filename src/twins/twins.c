#include "twins/twins.h"

#include "capacity/capacity.h"
#include "paths/transpose.h"
#include "twins/find.h"

#include <string.h>

enum {
    CELLS_WORTH_A_LOOK = 1 << 17
};

/* In `lines` and `merged`, the twins are the columns. */
typedef struct merger {
    bm_run *run;
    bm_pool pool;
    bimatch_result *result;
    bimatch_side side; /* of the twins, in the caller's graph */
    bimatch_graph lines;
    bm_twins twins;
    bimatch_graph merged;
    const bimatch_result *answer; /* to `merged` */
} merger;

static double gain_of(const merger *work, int64_t row, int64_t group) {
    const void *weight = bm_graph_find(&work->merged, row, group);
    return weight ? work->result->problem.sign * bm_load_real(work->merged.type, weight)
                  : -INFINITY;
}

/* False at a weight that must be refused, which is better done under the caller's numbering. */
static bool copy_cells(merger *work, char *cells, uint8_t *missing) {
    const bm_matrix *copy = &work->merged.matrix;
    int32_t groups = work->twins.groups;
    bool is_sound = true;
    for (int64_t row = 0; row < work->lines.nodes[BIMATCH_ROWS] && bm_poll(work->run, groups);
         row++)
        for (int32_t group = 0; group < groups; group++) {
            const void *weight = bm_graph_find(&work->lines, row, work->twins.first_of[group]);
            if (weight)
                memcpy(cells + row * copy->stride[0] + group * copy->stride[1], weight,
                       bm_type_size(work->lines.type));
            if (missing)
                missing[row * copy->missing_stride[0] + group * copy->missing_stride[1]] = !weight;
            is_sound &= gain_of(work, row, group) < INFINITY;
        }
    return is_sound && bm_ok(work->run);
}

static bool merge(merger *work) {
    const bimatch_graph *lines = &work->lines;
    int64_t rows = lines->nodes[BIMATCH_ROWS];
    int64_t columns = lines->nodes[BIMATCH_COLUMNS];
    int64_t groups = work->twins.groups;
    size_t size = bm_type_size(lines->type);
    size_t count = (size_t)(rows * groups);
    if (!bm_memory_allows(work->run, 4 * count * size))
        return false;
    char *cells = bm_alloc_zeroed(work->run, &work->pool, count, size);
    uint8_t *missing =
        lines->matrix.missing ? BM_NEW(work->run, &work->pool, uint8_t, count) : NULL;
    int64_t *copies = BM_NEW_ZEROED(work->run, &work->pool, int64_t, groups);
    if (!copies)
        return false;
    for (int64_t column = 0; column < columns; column++)
        copies[work->twins.group_of[column]]++;
    /* The smaller side will be read line by line. */
    ptrdiff_t steps[2] = {columns < rows ? 1 : groups, columns < rows ? rows : 1};
    work->merged = (bimatch_graph){
        .kind = BM_GRAPH_MATRIX,
        .type = lines->type,
        .nodes = {rows, groups},
        .matrix = {cells,
                   {steps[0] * (ptrdiff_t)size, steps[1] * (ptrdiff_t)size},
                   missing,
                   {steps[0], steps[1]}},
        .capacities[BIMATCH_COLUMNS] = {.given = true, .listed = copies, .total = columns},
    };
    return copy_cells(work, cells, missing);
}

/* A group's rows take its columns in order. */
static bool share_out_pairs(merger *work) {
    const bimatch_result *answer = work->answer;
    int64_t columns = work->lines.nodes[BIMATCH_COLUMNS];
    int64_t own_rows = work->result->problem.graph->nodes[BIMATCH_ROWS];
    int32_t *next_copy = BM_NEW(work->run, &work->pool, int32_t, columns);
    int32_t *partners = BM_NEW(work->run, &work->pool, int32_t, own_rows);
    if (!partners)
        return false;
    int32_t *unused = work->twins.first_of;
    for (int32_t column = (int32_t)columns; column-- > 0;) {
        next_copy[column] = unused[work->twins.group_of[column]];
        unused[work->twins.group_of[column]] = column;
    }
    memset(partners, -1, (size_t)own_rows * sizeof *partners);
    for (int64_t pair = 0; pair < answer->pairs; pair++) {
        int64_t group = answer->nodes[BIMATCH_COLUMNS][pair];
        const int32_t ends[2] = {(int32_t)answer->nodes[BIMATCH_ROWS][pair], unused[group]};
        unused[group] = next_copy[unused[group]];
        partners[ends[work->side == BIMATCH_ROWS]] = ends[work->side != BIMATCH_ROWS];
    }
    return bm_result_set_pairs(work->run, work->result, partners);
}

/* Each copy has its group's dual. A row is in one pair, so it can take over that pair's own dual.
 */
static bool share_out_duals(merger *work) {
    const bimatch_result *answer = work->answer;
    bimatch_result *result = work->result;
    bimatch_side other = bm_other_side(work->side);
    if (!bm_result_add_duals(work->run, result))
        return false;
    result->price = answer->price;
    for (int64_t column = 0; column < work->lines.nodes[BIMATCH_COLUMNS]; column++) {
        int32_t group = work->twins.group_of[column];
        if (result->problem.exact)
            result->exact_duals[work->side][column] = answer->exact_duals[BIMATCH_COLUMNS][group];
        else
            result->real_duals[work->side][column] = answer->real_duals[BIMATCH_COLUMNS][group];
    }
    for (int64_t pair = 0; pair < answer->pairs; pair++) {
        int64_t row = answer->nodes[BIMATCH_ROWS][pair];
        int64_t group = answer->nodes[BIMATCH_COLUMNS][pair];
        if (result->problem.exact)
            result->exact_duals[other][row] =
                (bm_int128)result->problem.sign *
                    bm_load_integer(work->merged.type, bm_graph_find(&work->merged, row, group)) -
                bm_integer_of(answer->price) - answer->exact_duals[BIMATCH_COLUMNS][group];
        else
            result->real_duals[other][row] = fmax((gain_of(work, row, group) - answer->price.real) -
                                                      answer->real_duals[BIMATCH_COLUMNS][group],
                                                  answer->real_duals[BIMATCH_ROWS][row]);
    }
    return true;
}

/* A cover with capacities may miss some edges, and counts each. Their rows cost no more. */
static bool share_out_cover(merger *work) {
    uint8_t *const *covered = work->answer->cover;
    uint8_t **cover = work->result->cover;
    int32_t groups = work->twins.groups;
    if (!bm_result_add_cover(work->run, work->result))
        return false;
    for (int64_t column = 0; column < work->lines.nodes[BIMATCH_COLUMNS]; column++)
        cover[work->side][column] = covered[BIMATCH_COLUMNS][work->twins.group_of[column]];
    for (int64_t row = 0; row < work->lines.nodes[BIMATCH_ROWS] && bm_poll(work->run, groups);
         row++) {
        bool is_needed = covered[BIMATCH_ROWS][row];
        for (int32_t group = 0; group < groups && !is_needed; group++)
            is_needed = !covered[BIMATCH_COLUMNS][group] && gain_of(work, row, group) > -INFINITY;
        cover[bm_other_side(work->side)][row] = is_needed;
    }
    return bm_ok(work->run);
}

static bool solve_merged(merger *work) {
    bimatch_result *result = work->result;
    bm_problem problem = result->problem;
    problem.graph = &work->merged;
    bimatch_result *answer = bm_result_new(work->run, &problem);
    if (!answer)
        return false;
    work->answer = answer;
    if (bm_capacity_solve(work->run, answer) && (!answer->cover[0] || share_out_cover(work)) &&
        !answer->infeasible && share_out_pairs(work))
        share_out_duals(work);
    result->infeasible = answer->infeasible;
    result->engine = "dense";
    bm_result_count(result, "groups", work->twins.groups);
    for (size_t at = 0; at < answer->stat_count; at++)
        bm_result_count(result, answer->stats[at].name, answer->stats[at].value);
    bm_pool pool = answer->pool;
    bm_pool_release(work->run, &pool);
    return bm_ok(work->run);
}

static bool solve_with_twins_on(bm_run *run, bimatch_result *result, bimatch_side side) {
    const bimatch_graph *graph = result->problem.graph;
    merger work = {.run = run,
                   .result = result,
                   .side = side,
                   .lines = side == BIMATCH_COLUMNS ? *graph : bm_transposed_matrix(graph)};
    bool is_solved =
        bm_find_twins(run, &work.pool, result->problem.sign, &work.lines, &work.twins) &&
        merge(&work) && solve_merged(&work);
    bm_pool_release(run, &work.pool);
    return is_solved;
}

bool bm_solve_as_twins(bm_run *run, bimatch_result *result) {
    const bimatch_graph *graph = result->problem.graph;
    return graph->kind == BM_GRAPH_MATRIX && run->options->method == BM_METHOD_AUTO &&
           graph->nodes[BIMATCH_ROWS] * graph->nodes[BIMATCH_COLUMNS] > CELLS_WORTH_A_LOOK &&
           (solve_with_twins_on(run, result, BIMATCH_COLUMNS) ||
            solve_with_twins_on(run, result, BIMATCH_ROWS));
}

#include "listing/answer.h"

#include "dd/diagrams.h"
#include "dd/labels.h"
#include "dd/relation.h"
#include "dd/set.h"

/* Appends the members within the block that starts at `first`, and returns the new end. */
static int32_t *append_members(const bm_dd *dd, bm_node set, int level, int64_t first,
                               int32_t *end) {
    if (set == BM_NONE || !bm_poll(dd->run, 16))
        return end;
    for (uint64_t rest = level == 0 ? bm_word(dd, set) : 0; rest != 0; rest &= rest - 1)
        *end++ = (int32_t)(first + bm_lowest_bit(rest));
    for (int bit = 0; level > 0 && bit < 2; bit++)
        end = append_members(dd, bm_child(dd, set, level, bit), level - 1,
                             first + bit * bm_span(level - 1), end);
    return end;
}

/* For each class, its members by rank. */
static int32_t **list_members(const bm_diagrams *diagrams, int side, bm_pool *pool) {
    const bm_dd *dd = diagrams->dd;
    const bm_classes *classes = diagrams->classes;
    int32_t *end = BM_NEW(dd->run, pool, int32_t, diagrams->problem.graph->nodes[side]);
    int32_t **members = BM_NEW(dd->run, pool, int32_t *, classes->count[side]);
    for (int32_t at = 0; members && at < classes->count[side]; at++) {
        members[at] = end;
        end = append_members(dd, classes->members[side][at], dd->levels, 0, end);
    }
    return bm_ok(dd->run) ? members : NULL;
}

static void pair_by_rank(const bm_diagrams *diagrams, bm_pool *scratch, int32_t *column_of_row) {
    int32_t **rows = list_members(diagrams, BIMATCH_ROWS, scratch);
    int32_t **columns = list_members(diagrams, BIMATCH_COLUMNS, scratch);
    for (int64_t at = 0; rows && columns && at < diagrams->classes->transfer_count; at++) {
        const bm_transfer *transfer = &diagrams->classes->transfers[at];
        const int32_t *from = rows[transfer->classes[0]] + transfer->first_rank[0];
        const int32_t *to = columns[transfer->classes[1]] + transfer->first_rank[1];
        for (int64_t pair = 0; pair < transfer->count; pair++)
            column_of_row[from[pair]] = to[pair];
    }
}

bool bm_list_pairs(bm_run *run, bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    int64_t rows = result->problem.graph->nodes[BIMATCH_ROWS];
    bm_pool scratch = {0};
    int32_t *column_of_row = BM_NEW(run, &scratch, int32_t, rows);
    for (int64_t row = 0; row < rows && bm_poll(run, 64); row++)
        column_of_row[row] =
            (int32_t)bm_relation_partner(diagrams->dd, diagrams->matching, BIMATCH_ROWS, row);
    if (diagrams->classes)
        pair_by_rank(diagrams, &scratch, column_of_row);
    bm_free(run, &result->pool, result->nodes[BIMATCH_ROWS]);
    if (bm_ok(run))
        bm_result_set_pairs(run, result, column_of_row);
    bm_pool_release(run, &scratch);
    return bm_ok(run);
}

bool bm_list_cover(bm_run *run, bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    if (!diagrams->has_cover || !bm_result_add_cover(run, result))
        return bm_ok(run);
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < result->problem.graph->nodes[side] && bm_poll(run, 16);
             node++)
            result->cover[side][node] = bm_set_contains(diagrams->dd, diagrams->cover[side], node);
    return bm_ok(run);
}

bool bm_list_exact_duals(bm_run *run, bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    if (!bm_result_add_duals(run, result))
        return false;
    for (int side = 0; side < 2; side++)
        for (int64_t node = 0; node < result->problem.graph->nodes[side] && bm_poll(run, 16);
             node++)
            result->exact_duals[side][node] =
                bm_labels_at(diagrams->dd, diagrams->duals[side], node);
    result->price = bm_integer(diagrams->price);
    return bm_ok(run);
}

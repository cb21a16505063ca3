#include "query/index.h"

#include "dd/weights.h"

static bool reject(bm_run *run, const char *fault) {
    return bm_fail(run, BIMATCH_REJECTED, "the certificate fails: %s", fault);
}

static bool sort_transfers(bm_run *run, bimatch_result *result, bimatch_side side) {
    const bm_classes *classes = result->diagrams->classes;
    int64_t *starts = BM_NEW_ZEROED(run, &result->pool, int64_t, classes->count[side] + 1L);
    int64_t *order = BM_NEW(run, &result->pool, int64_t, classes->transfer_count);
    if (!starts || !order)
        return false;
    for (int64_t at = 0; at < classes->transfer_count; at++)
        starts[classes->transfers[at].classes[side]]++;
    for (int32_t at = 0; at < classes->count[side]; at++)
        starts[at + 1] += starts[at];
    for (int64_t at = classes->transfer_count - 1; at >= 0; at--)
        order[--starts[classes->transfers[at].classes[side]]] = at;
    result->index->starts[side] = starts;
    result->index->order[side] = order;
    return true;
}

static bool weigh_transfer(bm_run *run, const bimatch_result *result, const bm_transfer *transfer,
                           int64_t *weight) {
    const bm_diagrams *diagrams = result->diagrams;
    int64_t ends[2];
    for (bimatch_side side = 0; side < 2; side++) {
        bm_node members = diagrams->classes->members[side][transfer->classes[side]];
        int64_t size =
            bm_ranks_below(&result->index->ranks, members, result->problem.graph->nodes[side]);
        if (transfer->count > size - transfer->first_rank[side])
            return reject(run, "a class has fewer members than pairs");
        ends[side] = bm_transfer_node(result, transfer, side, 0);
    }
    return bm_weights_at(diagrams->dd, diagrams->weights, ends[0], ends[1], weight) ||
           reject(run, "a pair is not an edge");
}

static bool index_classes(bm_run *run, bimatch_result *result) {
    const bm_classes *classes = result->diagrams->classes;
    bm_index *index = result->index;
    for (bimatch_side side = 0; side < 2 && sort_transfers(run, result, side); side++)
        for (int32_t at = 0; at < classes->count[side]; at++)
            bm_ranks_add(run, &index->ranks, classes->members[side][at]);
    index->weights = BM_NEW(run, &result->pool, int64_t, classes->transfer_count);
    for (int64_t at = 0; at < classes->transfer_count && bm_poll(run, 256); at++)
        weigh_transfer(run, result, &classes->transfers[at], &index->weights[at]);
    return bm_ok(run);
}

bool bm_index_matching(bm_run *run, bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    bm_index *index = result->index = BM_NEW_ZEROED(run, &result->pool, bm_index, 1);
    result->price = bm_integer(diagrams->price);
    if (!index || (!diagrams->has_cover && !diagrams->classes))
        return bm_ok(run);
    if (!bm_ranks_init(run, &result->pool, &index->ranks, diagrams->dd))
        return false;
    for (bimatch_side side = 0; diagrams->has_cover && side < 2; side++)
        bm_ranks_add(run, &index->ranks, diagrams->cover[side]);
    return diagrams->classes ? index_classes(run, result) : bm_ok(run);
}

#include "classes/classes.h"

#include "classes/find.h"
#include "classes/quotient.h"
#include "dd/collect.h"
#include "dd/labels.h"
#include "dd/set.h"

/* What a gain of the quotient lacks of the true one. */
static int gain_offset(const bm_diagrams *diagrams) {
    return diagrams->problem.sign < 0;
}

static bool safe_point(const bm_diagrams *diagrams) {
    if (bm_dd_wants_collection(diagrams->dd)) {
        bm_diagrams_keep(diagrams);
        bm_dd_sweep(diagrams->dd);
    }
    return bm_poll(diagrams->dd->run, 16);
}

static bool write_transfers(const bm_diagrams *diagrams, const bm_flow *flow, bm_pool *scratch) {
    bm_dd *dd = diagrams->dd;
    bm_classes *classes = diagrams->classes;
    int64_t *used[2];
    for (int side = 0; side < 2; side++)
        used[side] = BM_NEW_ZEROED(dd->run, scratch, int64_t, classes->count[side]);
    classes->transfers = BM_NEW(dd->run, dd->pool, bm_transfer, flow->shipment_count);
    if (!bm_ok(dd->run))
        return false;
    classes->transfer_count = flow->shipment_count;
    for (int64_t at = 0; at < flow->shipment_count; at++) {
        const bm_shipment *shipment = &flow->shipments[at];
        bm_transfer *transfer = &classes->transfers[at];
        transfer->count = shipment->amount;
        for (int side = 0; side < 2; side++) {
            int32_t end = transfer->classes[side] = shipment->ends[side];
            transfer->first_rank[side] = used[side][end];
            used[side][end] += shipment->amount;
        }
    }
    return true;
}

static void write_proof(bm_diagrams *diagrams, const bm_flow *flow) {
    bm_dd *dd = diagrams->dd;
    const bm_classes *classes = diagrams->classes;
    diagrams->matching = BM_NONE;
    diagrams->price = flow->infeasible ? 0 : flow->price + gain_offset(diagrams);
    diagrams->has_cover = flow->cover[BIMATCH_ROWS] != NULL;
    for (int side = 0; side < 2; side++) {
        diagrams->duals[side] = diagrams->cover[side] = BM_NONE;
        for (int32_t at = 0; at < classes->count[side] && safe_point(diagrams); at++) {
            bm_node members = classes->members[side][at];
            if (!flow->infeasible && flow->duals[side][at] != 0)
                diagrams->duals[side] =
                    bm_labels_update(dd, diagrams->duals[side], members, 0, flow->duals[side][at]);
            if (diagrams->has_cover && flow->cover[side][at])
                diagrams->cover[side] = bm_set_or(dd, diagrams->cover[side], members);
        }
    }
}

static void write_result(const bm_diagrams *diagrams, const bm_flow *flow, bimatch_result *result) {
    bm_int128 gain = 0;
    for (int64_t at = 0; at < flow->shipment_count; at++)
        gain += ((bm_int128)flow->shipments[at].gain + gain_offset(diagrams)) *
                flow->shipments[at].amount;
    result->engine = "classes";
    result->infeasible = flow->infeasible;
    result->pairs = flow->pairs;
    result->weight = bm_integer(diagrams->problem.sign * gain);
    bm_result_count(result, "row_classes", diagrams->classes->count[BIMATCH_ROWS]);
    bm_result_count(result, "column_classes", diagrams->classes->count[BIMATCH_COLUMNS]);
    bm_result_count(result, "transfers", flow->shipment_count);
    bm_result_count(result, "pivots", flow->pivots);
}

static bool solve_between_classes(bm_diagrams *diagrams, bimatch_result *result) {
    bm_run *run = diagrams->dd->run;
    const bm_problem *problem = &diagrams->problem;
    bm_pool scratch = {0};
    bm_transport quotient = {.size = problem->size,
                             .pairs = problem->pairs,
                             .threshold =
                                 bm_integer_of(problem->threshold) - gain_offset(diagrams)};
    bm_flow flow;
    run->stage = "matching the classes";
    if (bm_build_quotient(diagrams, diagrams->classes, &scratch, &quotient) &&
        bm_transport_solve(run, &scratch, &quotient, &flow) &&
        write_transfers(diagrams, &flow, &scratch)) {
        write_proof(diagrams, &flow);
        write_result(diagrams, &flow, result);
    }
    bm_pool_release(run, &scratch);
    return bm_ok(run);
}

bool bm_classes_solve(bm_diagrams *diagrams, int32_t most_classes, bimatch_result *result,
                      bool *too_many) {
    bm_dd *dd = diagrams->dd;
    bm_classes found = {0};
    dd->run->stage = "finding the classes";
    dd->run->done = dd->run->total = 0;
    most_classes = BM_MIN(most_classes, BM_MAX_TRANSPORT_NODES);
    bool are_few = bm_find_classes(diagrams, most_classes, &found);
    *too_many = !are_few && bm_ok(dd->run);
    if (are_few && (diagrams->classes = BM_NEW(dd->run, dd->pool, bm_classes, 1))) {
        *diagrams->classes = found;
        return solve_between_classes(diagrams, result);
    }
    for (int side = 0; side < 2; side++)
        bm_free(dd->run, dd->pool, found.members[side]);
    return false;
}

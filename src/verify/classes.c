/* Nothing here assumes that the members of a class are alike. Each transfer's whole block, every
 * member of one class against every member of the other, is shown to be tight edges of one weight,
 * so it does not matter which members the ranks pick. */
#include "verify/classes.h"

#include "dd/labels.h"
#include "dd/set.h"
#include "dd/weights.h"
#include "verify/diagrams.h"
#include "verify/transfers.h"

#include <inttypes.h>

static bm_account *open_accounts(const bm_diagrams *diagrams, int side, bm_pool *scratch,
                                 bm_node *numbers) {
    bm_dd *dd = diagrams->dd;
    const bm_classes *classes = diagrams->classes;
    bm_account *accounts = BM_NEW_ZEROED(dd->run, scratch, bm_account, classes->count[side]);
    bm_node unclaimed = diagrams->nodes[side];
    for (int32_t at = 0; at < classes->count[side] && bm_poll(dd->run, 4); at++) {
        bm_node members = classes->members[side][at];
        if (bm_set_minus(dd, members, unclaimed) != BM_NONE)
            (void)bm_reject_diagrams(diagrams, "classes overlap or reach beyond the graph");
        unclaimed = bm_set_minus(dd, unclaimed, members);
        accounts[at].size = bm_set_count(dd, members);
        *numbers = bm_labels_update(dd, *numbers, members, 0, at + 1);
    }
    bm_read_class_duals(dd, diagrams->duals[side], *numbers, accounts);
    return bm_ok(dd->run) ? accounts : NULL;
}

static bool reject_transfer(const bm_diagrams *diagrams, int64_t at, const char *fault) {
    return bm_reject_diagrams(diagrams, "transfer %" PRId64 " %s", at, fault);
}

/* Books one end of a transfer to its class. */
static bool book(const bm_diagrams *diagrams, int64_t at, int side, bm_account *accounts) {
    const bm_classes *classes = diagrams->classes;
    const bm_transfer *transfer = &classes->transfers[at];
    int32_t end = transfer->classes[side];
    if (end < 0 || end >= classes->count[side])
        return reject_transfer(diagrams, at, "names no class");
    bm_account *own = &accounts[end];
    if (transfer->first_rank[side] != own->used)
        return reject_transfer(diagrams, at, "does not start at the next rank of its class");
    if (transfer->count <= 0 || transfer->count > own->size - own->used)
        return reject_transfer(diagrams, at, "is empty or overdraws its class");
    if (own->duals_differ)
        return reject_transfer(diagrams, at, "has a class whose duals differ");
    if (own->transfer_count++ == 0)
        own->first_transfer = at;
    own->used += transfer->count;
    return bm_ok(diagrams->dd->run);
}

static bool precedes(const int32_t first[2], const int32_t second[2]) {
    return first[0] != second[0] ? first[0] < second[0] : first[1] < second[1];
}

static bool check_transfer(const bm_diagrams *diagrams, int64_t at, bm_account *accounts[2],
                           bm_tally *tally) {
    const bm_classes *classes = diagrams->classes;
    const bm_transfer *transfer = &classes->transfers[at];
    const int32_t *ends = transfer->classes;
    if (!book(diagrams, at, BIMATCH_ROWS, accounts[BIMATCH_ROWS]) ||
        !book(diagrams, at, BIMATCH_COLUMNS, accounts[BIMATCH_COLUMNS]))
        return false;
    if (at > 0 && !precedes(classes->transfers[at - 1].classes, ends))
        return reject_transfer(diagrams, at, "is out of order");
    /* One pair gives the weight, and check_blocks shows that the others are like it. */
    const bm_dd *dd = diagrams->dd;
    int64_t value = 0;
    if (!bm_weights_at(dd, diagrams->weights, bm_set_least(dd, classes->members[0][ends[0]]),
                       bm_set_least(dd, classes->members[1][ends[1]]), &value))
        return reject_transfer(diagrams, at, "spans a missing edge");
    bm_int128 weight = value;
    if (accounts[0][ends[0]].dual + accounts[1][ends[1]].dual + diagrams->price !=
        diagrams->problem.sign * weight)
        return reject_transfer(diagrams, at, "does not meet its duals");
    tally->pairs += transfer->count;
    tally->weight += transfer->count * weight;
    return bm_poll(diagrams->dd->run, 4);
}

/* The blocks are disjoint, so their tight edges add up to their area only if none is lacking. */
static bool check_blocks(const bm_diagrams *diagrams, const bm_node numbers[2],
                         bm_account *const accounts[2]) {
    bm_int128 area = 0;
    for (int64_t at = 0; at < diagrams->classes->transfer_count; at++) {
        const int32_t *ends = diagrams->classes->transfers[at].classes;
        area += (bm_int128)accounts[0][ends[0]].size * accounts[1][ends[1]].size;
    }
    return bm_count_tight_edges(diagrams, numbers, accounts) == area ||
           bm_reject_diagrams(diagrams, "a transfer spans a missing edge or different weights");
}

static bm_node matched_nodes(const bm_diagrams *diagrams, int side, const bm_account *accounts) {
    bm_dd *dd = diagrams->dd;
    const bm_classes *classes = diagrams->classes;
    bm_node matched = BM_NONE;
    for (int32_t at = 0; at < classes->count[side] && bm_poll(dd->run, 4); at++)
        matched =
            bm_set_or(dd, matched, bm_set_first(dd, classes->members[side][at], accounts[at].used));
    return matched;
}

bool bm_verify_classes(const bm_diagrams *diagrams, bm_tally *tally) {
    bm_run *run = diagrams->dd->run;
    const bm_classes *classes = diagrams->classes;
    if (classes->count[0] < 0 || classes->count[1] < 0 || classes->transfer_count < 0)
        return bm_reject_diagrams(diagrams, "a count of classes or transfers is negative");
    bm_pool scratch = {0};
    bm_account *accounts[2];
    bm_node numbers[2] = {BM_NONE, BM_NONE};
    for (int side = 0; side < 2; side++)
        accounts[side] = open_accounts(diagrams, side, &scratch, &numbers[side]);
    *tally = (bm_tally){0};
    bool holds = accounts[0] && accounts[1];
    for (int64_t at = 0; holds && at < classes->transfer_count; at++)
        holds = check_transfer(diagrams, at, accounts, tally);
    holds = holds && check_blocks(diagrams, numbers, accounts);
    for (int side = 0; holds && side < 2; side++)
        tally->matched[side] = matched_nodes(diagrams, side, accounts[side]);
    bm_pool_release(run, &scratch);
    return bm_ok(run);
}

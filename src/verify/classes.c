/* Nothing here assumes that the members of a class are alike. Each transfer's whole block, every
 * member of one class against every member of the other, is shown to be tight edges of one weight,
 * so it does not matter which members the ranks pick. */
#include "verify/classes.h"

#include "dd/cache.h"
#include "dd/labels.h"
#include "dd/set.h"
#include "dd/weights.h"
#include "verify/diagrams.h"

#include <inttypes.h>

typedef struct account {
    int64_t size;
    int64_t used;
    bm_int128 dual; /* known once the class is used */
} account;

static const bm_range EMPTY_BLOCK = {INT64_MAX, INT64_MIN};
static const bm_range MISSING_EDGE = {INT64_MIN, INT64_MAX};

static bm_range widened(bm_range range, bm_range other) {
    return (bm_range){BM_MIN(range.low, other.low), BM_MAX(range.high, other.high)};
}

static bm_range range_in_leaf(const bm_dd *dd, bm_node leaf, uint64_t rows, uint64_t columns) {
    bm_weight_view view = bm_weights_view(dd, leaf);
    bm_range range = EMPTY_BLOCK;
    if (rows & ~view.support->rows)
        return MISSING_EDGE;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);) {
        if (!(rows >> row.index & 1) || (row.twin != row.index && rows >> row.twin & 1))
            continue;
        if (columns & ~row.columns)
            return MISSING_EDGE;
        for (uint64_t rest = row.values ? columns : 1; rest != 0; rest &= rest - 1) {
            int64_t weight = bm_weight_in_row(&row, bm_lowest_bit(rest));
            range = widened(range, (bm_range){weight, weight});
        }
    }
    return range;
}

/* The weights between two sets. A pair that is no edge makes the range as wide as can be. */
static bm_range range_in_block(bm_dd *dd, bm_node weights, bm_node rows, bm_node columns) {
    if (rows == BM_NONE || columns == BM_NONE)
        return EMPTY_BLOCK;
    if (weights == BM_NONE)
        return MISSING_EDGE;
    bm_key key = {bm_op(BM_OP_CHECK_BLOCK, 0), {weights, rows, columns}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return (bm_range){known.integer[0], known.integer[1]};
    int level = bm_top3(dd, weights, rows, columns);
    bm_range range = EMPTY_BLOCK;
    if (level == 0)
        range = range_in_leaf(dd, weights, bm_word(dd, rows), bm_word(dd, columns));
    for (int which = 0; level > 0 && which < 4; which++)
        range = widened(range, range_in_block(dd, bm_child(dd, weights, level, which),
                                              bm_child(dd, rows, level, which >> 1),
                                              bm_child(dd, columns, level, which & 1)));
    bm_cache_store(dd, &key, (bm_answer){.integer = {range.low, range.high}});
    return range;
}

static account *open_accounts(const bm_diagrams *diagrams, int side, bm_pool *scratch) {
    bm_dd *dd = diagrams->dd;
    const bm_classes *classes = diagrams->classes;
    account *accounts = BM_NEW_ZEROED(dd->run, scratch, account, classes->count[side]);
    bm_node unclaimed = diagrams->nodes[side];
    for (int32_t at = 0; at < classes->count[side] && bm_poll(dd->run, 4); at++) {
        bm_node members = classes->members[side][at];
        if (bm_set_minus(dd, members, unclaimed) != BM_NONE)
            (void)bm_reject_diagrams(diagrams, "classes overlap or reach beyond the graph");
        unclaimed = bm_set_minus(dd, unclaimed, members);
        accounts[at].size = bm_set_count(dd, members);
    }
    return bm_ok(dd->run) ? accounts : NULL;
}

static bool reject_transfer(const bm_diagrams *diagrams, int64_t at, const char *fault) {
    return bm_reject_diagrams(diagrams, "transfer %" PRId64 " %s", at, fault);
}

/* Books one end of a transfer to its class. */
static bool book(const bm_diagrams *diagrams, int64_t at, int side, account *accounts) {
    const bm_classes *classes = diagrams->classes;
    const bm_transfer *transfer = &classes->transfers[at];
    int32_t end = transfer->classes[side];
    if (end < 0 || end >= classes->count[side])
        return reject_transfer(diagrams, at, "names no class");
    account *own = &accounts[end];
    if (transfer->first_rank[side] != own->used)
        return reject_transfer(diagrams, at, "does not start at the next rank of its class");
    if (transfer->count <= 0 || transfer->count > own->size - own->used)
        return reject_transfer(diagrams, at, "is empty or overdraws its class");
    if (own->used == 0) {
        bm_node members = classes->members[side][end];
        own->dual = bm_labels_least(diagrams->dd, diagrams->duals[side], members);
        if (bm_labels_above(diagrams->dd, diagrams->duals[side], members, own->dual) != BM_NONE)
            return reject_transfer(diagrams, at, "has a class whose duals differ");
    }
    own->used += transfer->count;
    return bm_ok(diagrams->dd->run);
}

static bool precedes(const int32_t first[2], const int32_t second[2]) {
    return first[0] != second[0] ? first[0] < second[0] : first[1] < second[1];
}

static bool check_transfer(const bm_diagrams *diagrams, int64_t at, account *accounts[2],
                           bm_tally *tally) {
    const bm_classes *classes = diagrams->classes;
    const bm_transfer *transfer = &classes->transfers[at];
    const int32_t *ends = transfer->classes;
    if (!book(diagrams, at, BIMATCH_ROWS, accounts[BIMATCH_ROWS]) ||
        !book(diagrams, at, BIMATCH_COLUMNS, accounts[BIMATCH_COLUMNS]))
        return false;
    if (at > 0 && !precedes(classes->transfers[at - 1].classes, ends))
        return reject_transfer(diagrams, at, "is out of order");
    bm_range range = range_in_block(diagrams->dd, diagrams->weights, classes->members[0][ends[0]],
                                    classes->members[1][ends[1]]);
    if (range.low != range.high)
        return reject_transfer(diagrams, at, "spans a missing edge or different weights");
    bm_int128 weight = range.low;
    if (accounts[0][ends[0]].dual + accounts[1][ends[1]].dual + diagrams->price !=
        diagrams->problem.sign * weight)
        return reject_transfer(diagrams, at, "does not meet its duals");
    tally->pairs += transfer->count;
    tally->weight += transfer->count * weight;
    return bm_poll(diagrams->dd->run, 4);
}

static bm_node matched_nodes(const bm_diagrams *diagrams, int side, const account *accounts) {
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
    account *accounts[2];
    for (int side = 0; side < 2; side++)
        accounts[side] = open_accounts(diagrams, side, &scratch);
    *tally = (bm_tally){0};
    bool holds = accounts[0] && accounts[1];
    for (int64_t at = 0; holds && at < classes->transfer_count; at++)
        holds = check_transfer(diagrams, at, accounts, tally);
    for (int side = 0; holds && side < 2; side++)
        tally->matched[side] = matched_nodes(diagrams, side, accounts[side]);
    bm_pool_release(run, &scratch);
    return bm_ok(run);
}

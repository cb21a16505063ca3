/* The inequality of every edge, one block of the graph at a time. */
#include "verify/diagrams.h"

#include "dd/cache.h"
#include "dd/labels.h"
#include "dd/weights.h"

#include <inttypes.h>

typedef struct block {
    bm_node weights;
    bm_node matching;
    bm_node duals[2];
    int64_t corner[2];
} block;

static bool reject_cell(const bm_diagrams *diagrams, const block *leaf, int row, int column,
                        const char *fault) {
    return bm_reject_diagrams(diagrams, "row %" PRId64 ", column %" PRId64 " %s",
                              leaf->corner[BIMATCH_ROWS] + row,
                              leaf->corner[BIMATCH_COLUMNS] + column, fault);
}

static bool check_row(const bm_diagrams *diagrams, const block *leaf, const bm_weight_row *row) {
    const bm_dd *dd = diagrams->dd;
    uint64_t pairs = bm_bit_tile_row(bm_relation_tile(dd, leaf->matching), row->index);
    bm_label_view column_duals = bm_labels_view(dd, leaf->duals[BIMATCH_COLUMNS]);
    bm_int128 bound =
        diagrams->price + bm_label(bm_labels_view(dd, leaf->duals[BIMATCH_ROWS]), row->index);
    /* Where all edges are alike, one of them speaks for the others. */
    bool are_alike = !row->values && column_duals.mask == 0;
    uint64_t columns = are_alike ? pairs | (row->columns & -row->columns) : row->columns;
    for (; columns != 0; columns &= columns - 1) {
        int column = bm_lowest_bit(columns);
        bm_int128 weight = bm_weight_in_row(row, column);
        bm_int128 slack = bound + bm_label(column_duals, column) -
                          (diagrams->problem.sign > 0 ? weight : -weight);
        if (slack < 0)
            return reject_cell(diagrams, leaf, row->index, column,
                               "is better than its duals allow");
        if (slack > 0 && pairs >> column & 1)
            return reject_cell(diagrams, leaf, row->index, column, "is a pair below its duals");
    }
    return true;
}

/* The usual case, in a tight loop: a full row with no pair and no fault. */
static bool passes_quickly(const bm_diagrams *diagrams, const block *leaf,
                           const bm_weight_row *row) {
    const bm_dd *dd = diagrams->dd;
    bm_label_view duals = bm_labels_view(dd, leaf->duals[BIMATCH_COLUMNS]);
    if (!row->values || row->columns != UINT64_MAX || duals.mask == 0 ||
        bm_relation_tile(dd, leaf->matching)->rows >> row->index & 1)
        return false;
    bm_int128 bound =
        diagrams->price + bm_label(bm_labels_view(dd, leaf->duals[BIMATCH_ROWS]), row->index);
    /* A weight's complement is 1 less than its negative. */
    int64_t complement = diagrams->problem.sign < 0 ? -1 : 0;
    bound += complement;
    for (int column = 0; column < BM_TILE; column++)
        if (bound + duals.values[column] < (row->values[column] ^ complement))
            return false;
    return true;
}

/* Whether a row has no pair, and the weights and dual of one that has passed. */
static bool is_repeat(const bm_weight_row *row, bm_label_view duals, uint64_t paired_rows) {
    return row->twin != row->index && bm_label(duals, row->twin) == bm_label(duals, row->index) &&
           !(paired_rows >> row->index & 1);
}

static bool check_leaf(const bm_diagrams *diagrams, const block *leaf) {
    bm_weight_view view = bm_weights_view(diagrams->dd, leaf->weights);
    bm_label_view duals = bm_labels_view(diagrams->dd, leaf->duals[BIMATCH_ROWS]);
    uint64_t paired_rows = bm_relation_tile(diagrams->dd, leaf->matching)->rows;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);)
        if (!is_repeat(&row, duals, paired_rows) && !passes_quickly(diagrams, leaf, &row) &&
            !check_row(diagrams, leaf, &row))
            return false;
    return bm_poll(diagrams->dd->run, (int64_t)BM_TILE * BM_TILE);
}

static bool check_block(const bm_diagrams *diagrams, const block *whole, uint32_t stamp) {
    bm_dd *dd = diagrams->dd;
    bm_key key = {bm_op(BM_OP_CHECK_SLACK, 0),
                  {whole->weights, whole->matching, whole->duals[0], whole->duals[1], stamp}};
    bm_answer passed;
    if (whole->weights == BM_NONE || bm_cache_find(dd, &key, &passed))
        return bm_ok(dd->run);
    int level = bm_top2(dd, whole->weights, whole->matching);
    level = BM_MAX(level, bm_top2(dd, whole->duals[0], whole->duals[1]));
    if (level == 0 && !check_leaf(diagrams, whole))
        return false;
    for (int which = 0; level > 0 && which < 4; which++) {
        const int bits[2] = {which >> 1, which & 1};
        block part = {.weights = bm_child(dd, whole->weights, level, which),
                      .matching = bm_child(dd, whole->matching, level, which)};
        for (int side = 0; side < 2; side++) {
            part.duals[side] = bm_child(dd, whole->duals[side], level, bits[side]);
            part.corner[side] = whole->corner[side] + bits[side] * bm_span(level - 1);
        }
        if (!check_block(diagrams, &part, stamp))
            return false;
    }
    bm_cache_store_node(dd, &key, BM_ALL);
    return true;
}

bool bm_verify_diagram_slack(const bm_diagrams *diagrams, bm_node matching) {
    block whole = {diagrams->weights, matching, {diagrams->duals[0], diagrams->duals[1]}, {0, 0}};
    return check_block(diagrams, &whole, bm_cache_stamp(diagrams->dd));
}

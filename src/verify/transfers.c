#include "verify/transfers.h"

#include "dd/cache.h"
#include "dd/labels.h"
#include "dd/weights.h"

static void read_leaf_duals(bm_label_view duals, bm_label_view numbers, bm_account *accounts) {
    for (int index = 0; index <= (duals.mask | numbers.mask); index++) {
        int64_t number = (int64_t)bm_label(numbers, index);
        if (number == 0)
            continue;
        bm_account *own = &accounts[number - 1];
        own->duals_differ |= own->has_dual && own->dual != bm_label(duals, index);
        own->dual = bm_label(duals, index);
        own->has_dual = true;
    }
}

static void read_duals(bm_dd *dd, bm_node duals, bm_node numbers, bm_account *accounts,
                       uint32_t stamp) {
    bm_key key = {bm_op(BM_OP_CHECK_DUALS, 0), {duals, numbers, stamp}};
    bm_answer seen;
    if (numbers == BM_NONE || bm_cache_find(dd, &key, &seen))
        return;
    int level = bm_top2(dd, duals, numbers);
    if (level == 0)
        read_leaf_duals(bm_labels_view(dd, duals), bm_labels_view(dd, numbers), accounts);
    for (int bit = 0; level > 0 && bit < 2; bit++)
        read_duals(dd, bm_child(dd, duals, level, bit), bm_child(dd, numbers, level, bit), accounts,
                   stamp);
    bm_cache_store_node(dd, &key, BM_ALL);
}

void bm_read_class_duals(bm_dd *dd, bm_node duals, bm_node numbers, bm_account *accounts) {
    read_duals(dd, duals, numbers, accounts, bm_cache_stamp(dd));
}

typedef struct census {
    const bm_diagrams *diagrams;
    bm_account *const *accounts;
    uint32_t stamp;
} census;

/* Searches the transfers of one row class, which has some. */
static bool has_transfer(const bm_transfer *first, int64_t count, int32_t column_class) {
    for (; count > 1; count -= count / 2)
        if (first[count / 2].classes[BIMATCH_COLUMNS] <= column_class)
            first += count / 2;
    return first->classes[BIMATCH_COLUMNS] == column_class;
}

/* The columns of a leaf by class. A class of -1 is none. */
typedef struct column_groups {
    int count;
    int32_t classes[BM_TILE];
    uint64_t members[BM_TILE];
} column_groups;

static void group_columns(bm_label_view numbers, column_groups *groups) {
    int8_t latest[BM_TILE]; /* by the low bits of a number; a class may get several groups */
    memset(latest, -1, sizeof latest);
    groups->count = 0;
    for (int index = 0; index < BM_TILE; index++) {
        int32_t number = (int32_t)bm_label(numbers, index);
        int8_t *group = &latest[number & (BM_TILE - 1)];
        if (*group < 0 || groups->classes[*group] != number - 1) {
            *group = (int8_t)groups->count++;
            groups->classes[*group] = number - 1;
            groups->members[*group] = 0;
        }
        groups->members[*group] |= bm_bit(index);
    }
}

static int count_in_row(const census *state, const bm_account *own, const bm_weight_row *row,
                        const column_groups *groups) {
    const bm_diagrams *diagrams = state->diagrams;
    int tight = 0;
    for (int at = 0; own->transfer_count > 0 && at < groups->count; at++) {
        uint64_t columns = row->columns & groups->members[at];
        if (columns == 0 || !has_transfer(diagrams->classes->transfers + own->first_transfer,
                                          own->transfer_count, groups->classes[at]))
            continue;
        bm_int128 gain = own->dual + diagrams->price +
                         state->accounts[BIMATCH_COLUMNS][groups->classes[at]].dual;
        bm_int128 weight = diagrams->problem.sign * gain;
        for (; columns != 0; columns &= columns - 1)
            tight += bm_weight_in_row(row, bm_lowest_bit(columns)) == weight;
    }
    return tight;
}

static int count_in_leaf(const census *state, bm_node leaf, bm_node rows, bm_node columns) {
    const bm_dd *dd = state->diagrams->dd;
    bm_weight_view view = bm_weights_view(dd, leaf);
    bm_label_view numbers = bm_labels_view(dd, rows);
    column_groups groups;
    group_columns(bm_labels_view(dd, columns), &groups);
    int in_row[BM_TILE] = {0};
    int tight = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);) {
        int64_t number = (int64_t)bm_label(numbers, row.index);
        if (row.twin != row.index && (int64_t)bm_label(numbers, row.twin) == number)
            in_row[row.index] = in_row[row.twin];
        else if (number != 0)
            in_row[row.index] =
                count_in_row(state, &state->accounts[BIMATCH_ROWS][number - 1], &row, &groups);
        tight += in_row[row.index];
    }
    bm_poll(dd->run, (int64_t)BM_TILE * groups.count);
    return tight;
}

static bm_int128 count_in_block(const census *state, bm_node weights, bm_node rows, bm_node columns,
                                int level) {
    bm_dd *dd = state->diagrams->dd;
    if (weights == BM_NONE || rows == BM_NONE || columns == BM_NONE)
        return 0;
    int top = bm_top3(dd, weights, rows, columns);
    int doublings = 2 * (level - top);
    bm_key key = {bm_op(BM_OP_CHECK_BLOCK, 0), {weights, rows, columns, state->stamp}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return bm_answer_wide(known) << doublings;
    bm_int128 tight = top == 0 ? count_in_leaf(state, weights, rows, columns) : 0;
    for (int which = 0; top > 0 && which < 4; which++)
        tight += count_in_block(state, bm_child(dd, weights, top, which),
                                bm_child(dd, rows, top, which >> 1),
                                bm_child(dd, columns, top, which & 1), top - 1);
    return bm_cache_store_wide(dd, &key, tight) << doublings;
}

bm_int128 bm_count_tight_edges(const bm_diagrams *diagrams, const bm_node numbers[2],
                               bm_account *const accounts[2]) {
    const census state = {diagrams, accounts, bm_cache_stamp(diagrams->dd)};
    return count_in_block(&state, diagrams->weights, numbers[BIMATCH_ROWS],
                          numbers[BIMATCH_COLUMNS], diagrams->dd->levels);
}

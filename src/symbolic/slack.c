#include "symbolic/slack.h"

#include "dd/cache.h"
#include "dd/labels.h"

enum {
    WORK_PER_LEAF = 1024
};

static int parameters(bm_reading reading) {
    return 2 * reading.shift + reading.complement;
}

static void split(const bm_dd *dd, const bm_node whole[2], int level, int which, bm_node part[2]) {
    part[BIMATCH_ROWS] = bm_child(dd, whole[BIMATCH_ROWS], level, which >> 1);
    part[BIMATCH_COLUMNS] = bm_child(dd, whole[BIMATCH_COLUMNS], level, which & 1);
}

typedef struct leaf {
    bm_reading reading;
    bm_weight_view weights;
    bm_label_view row_labels;
    bm_label_view column_labels;
    bm_int128 least_column_label; /* among the columns in question */
    bool is_flat;                 /* all edges of a row have one slack */
} leaf;

static leaf open_leaf(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2],
                      uint64_t columns) {
    leaf opened = {reading,
                   bm_weights_view(dd, weights),
                   bm_labels_view(dd, labels[BIMATCH_ROWS]),
                   bm_labels_view(dd, labels[BIMATCH_COLUMNS]),
                   BM_INT128_MAX,
                   false};
    opened.is_flat = !opened.weights.values && opened.column_labels.mask == 0;
    columns = opened.column_labels.mask ? columns & opened.weights.support->columns : 1;
    for (; columns != 0; columns &= columns - 1) {
        bm_int128 label = bm_label(opened.column_labels, bm_lowest_bit(columns));
        opened.least_column_label = BM_MIN(opened.least_column_label, label);
    }
    bm_poll(dd->run, WORK_PER_LEAF);
    return opened;
}

/* No edge of the row has less slack than this. */
static inline bm_int128 slack_bound(const leaf *tile, const bm_weight_row *row) {
    return bm_label(tile->row_labels, row->index) + tile->least_column_label -
           bm_read_best(tile->reading, row->range);
}

static inline bm_int128 slack_at(const leaf *tile, const bm_weight_row *row, int column) {
    return bm_label(tile->row_labels, row->index) + bm_label(tile->column_labels, column) -
           bm_read_weight(tile->reading, bm_weight_in_row(row, column));
}

static uint64_t near_in_row(const leaf *tile, const bm_weight_row *row, int margin) {
    if (slack_bound(tile, row) > margin)
        return 0;
    if (tile->is_flat)
        return row->columns;
    /* Only a weight this large can be near, and most are not: that test needs no wide sum. */
    bm_int128 needed = bm_label(tile->row_labels, row->index) + tile->least_column_label - margin;
    int64_t least = (int64_t)BM_MAX(needed, INT64_MIN);
    const int64_t *value = row->values ? row->values : &row->range.low;
    uint64_t near = 0;
    for (uint64_t rest = row->columns; rest != 0; rest &= rest - 1, value += row->values != NULL)
        if (bm_read_weight(tile->reading, *value) >= least &&
            slack_at(tile, row, bm_lowest_bit(rest)) <= margin)
            near |= rest & -rest;
    return near;
}

typedef struct edge_filter {
    bm_dd *dd;
    bm_reading reading;
    int margin;
    bool keeps_weights; /* or else gives a relation */
} edge_filter;

static bm_node filter_leaf(const edge_filter *filter, bm_node weights, const bm_node labels[2]) {
    bm_dd *dd = filter->dd;
    leaf tile = open_leaf(dd, filter->reading, weights, labels, UINT64_MAX);
    if (tile.is_flat && tile.row_labels.mask == 0) {
        bm_weight_row any_row = {.range = tile.weights.range};
        if (slack_bound(&tile, &any_row) > filter->margin)
            return BM_NONE;
        return filter->keeps_weights ? weights : bm_relation_leaf(dd, tile.weights.support);
    }
    bm_bit_tile near;
    near.rows = near.columns = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&tile.weights, &row);)
        bm_bit_tile_add(&near, row.index, near_in_row(&tile, &row, filter->margin));
    return filter->keeps_weights ? bm_weights_leaf_part(dd, weights, &near)
                                 : bm_relation_leaf(dd, &near);
}

static bm_node filter_edges(const edge_filter *filter, bm_node weights, const bm_node labels[2]) {
    if (weights == BM_NONE)
        return BM_NONE;
    bm_dd *dd = filter->dd;
    bm_key key = {bm_op(BM_OP_NEAR_EDGES, 2 * parameters(filter->reading) + filter->keeps_weights),
                  {weights, labels[0], labels[1], (uint32_t)filter->margin}};
    bm_answer known;
    if (bm_cache_find(dd, &key, &known))
        return known.node[0];
    int level = bm_top3(dd, weights, labels[0], labels[1]);
    if (level == 0)
        return bm_cache_store_node(dd, &key, filter_leaf(filter, weights, labels));
    bm_node child[4];
    for (int which = 0; which < 4; which++) {
        bm_node part[2];
        split(dd, labels, level, which, part);
        child[which] = filter_edges(filter, bm_child(dd, weights, level, which), part);
    }
    return bm_cache_store_node(dd, &key, bm_dd_branch4(dd, level, child));
}

bm_node bm_tight_edges(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2]) {
    return filter_edges(&(edge_filter){dd, reading, 0, false}, weights, labels);
}

bm_node bm_near_edges(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2],
                      int margin) {
    return filter_edges(&(edge_filter){dd, reading, margin, true}, weights, labels);
}

typedef struct slack_search {
    bm_dd *dd;
    bm_reading reading;
    uint32_t stamp;
    bm_int128 least;
} slack_search;

static void search_leaf(slack_search *search, bm_node weights, const bm_node labels[2],
                        uint64_t rows, uint64_t columns) {
    leaf tile = open_leaf(search->dd, search->reading, weights, labels, columns);
    bm_int128 least = search->least;
    for (bm_weight_row row = {0}; bm_weights_next_row(&tile.weights, &row);) {
        uint64_t rest = rows >> row.index & 1 ? row.columns & columns : 0;
        if (rest == 0)
            continue;
        bm_int128 bound = slack_bound(&tile, &row);
        for (; rest != 0 && bound < least; rest &= rest - 1) {
            bm_int128 slack = slack_at(&tile, &row, bm_lowest_bit(rest));
            least = BM_MIN(least, slack);
        }
        if (tile.is_flat && tile.row_labels.mask == 0)
            break;
    }
    search->least = least;
}

/* The cache only notes which blocks this search has seen. The sets have no tight edge between them,
 * so a slack of 1 ends it. */
static void search_block(slack_search *search, bm_node weights, const bm_node labels[2],
                         const bm_node sets[2]) {
    bm_dd *dd = search->dd;
    if (weights == BM_NONE || sets[0] == BM_NONE || sets[1] == BM_NONE || search->least <= 1)
        return;
    bm_key key = {bm_op(BM_OP_LEAST_SLACK, 0), {weights, labels[0], labels[1], sets[0], sets[1]}};
    bm_answer seen;
    if (bm_cache_find(dd, &key, &seen) && (seen.node[0] == search->stamp || !bm_ok(dd->run)))
        return;
    int level = bm_top3(dd, weights, labels[0], labels[1]);
    level = BM_MAX(level, bm_top2(dd, sets[0], sets[1]));
    if (level == 0)
        search_leaf(search, weights, labels, bm_word(dd, sets[0]), bm_word(dd, sets[1]));
    for (int which = 0; level > 0 && which < 4; which++) {
        bm_node label_parts[2];
        bm_node set_parts[2];
        split(dd, labels, level, which, label_parts);
        split(dd, sets, level, which, set_parts);
        search_block(search, bm_child(dd, weights, level, which), label_parts, set_parts);
    }
    bm_cache_store_node(dd, &key, search->stamp);
}

bm_int128 bm_least_slack(bm_dd *dd, bm_reading reading, bm_node weights, const bm_node labels[2],
                         const bm_node sets[2]) {
    slack_search search = {dd, reading, bm_cache_stamp(dd), BM_INT128_MAX};
    search_block(&search, weights, labels, sets);
    return search.least;
}

#include "symbolic/slack.h"

#include "dd/cache.h"
#include "dd/labels.h"

enum {
    WORK_PER_LEAF = 1024
};

static bool is_empty(const bm_labelled *block) {
    return block->weights == BM_NONE || block->ends[0] == BM_NONE || block->ends[1] == BM_NONE;
}

static int top_level(const bm_dd *dd, const bm_labelled *block) {
    int top = bm_top3(dd, block->weights, block->labels[0], block->labels[1]);
    return BM_MAX(top, bm_top2(dd, block->ends[0], block->ends[1]));
}

static bm_key key_of(uint32_t operation, const bm_labelled *block) {
    return (bm_key){
        operation,
        {block->weights, block->labels[0], block->labels[1], block->ends[0], block->ends[1]}};
}

static bm_labelled quadrant(const bm_dd *dd, const bm_labelled *block, int level, int which) {
    bm_labelled part = {.weights = bm_child(dd, block->weights, level, which)};
    for (int side = 0; side < 2; side++) {
        int bit = side == BIMATCH_ROWS ? which >> 1 : which & 1;
        part.labels[side] = bm_child(dd, block->labels[side], level, bit);
        part.ends[side] = bm_child(dd, block->ends[side], level, bit);
    }
    return part;
}

typedef struct leaf {
    bm_reading reading;
    bm_weight_view weights;
    bm_label_view row_labels;
    bm_label_view column_labels;
    uint64_t rows;
    uint64_t columns;
    bm_int128 least_column_label;
    bool is_flat;    /* all edges of a row have one slack */
    bool is_uniform; /* all edges have one slack */
} leaf;

static leaf open_leaf(bm_dd *dd, bm_reading reading, const bm_labelled *block) {
    leaf tile = {
        .reading = reading,
        .weights = bm_weights_view(dd, block->weights),
        .row_labels = bm_labels_view(dd, block->labels[BIMATCH_ROWS]),
        .column_labels = bm_labels_view(dd, block->labels[BIMATCH_COLUMNS]),
        .rows = bm_word(dd, block->ends[BIMATCH_ROWS]),
        .columns = bm_word(dd, block->ends[BIMATCH_COLUMNS]),
    };
    tile.is_flat = !tile.weights.values && tile.column_labels.mask == 0;
    tile.is_uniform = tile.is_flat && tile.row_labels.mask == 0;
    uint64_t rest = tile.column_labels.mask ? tile.columns & tile.weights.support->columns : 0;
    tile.least_column_label = bm_label(tile.column_labels, rest ? bm_lowest_bit(rest) : 0);
    for (; rest != 0; rest &= rest - 1) {
        bm_int128 label = bm_label(tile.column_labels, bm_lowest_bit(rest));
        tile.least_column_label = BM_MIN(tile.least_column_label, label);
    }
    bm_poll(dd->run, WORK_PER_LEAF);
    return tile;
}

static inline uint64_t edges_in_row(const leaf *tile, const bm_weight_row *row) {
    return tile->rows >> row->index & 1 ? row->columns & tile->columns : 0;
}

/* Whether the row has the same slacks as its twin, which has been looked at. */
static inline bool repeats_twin(const leaf *tile, const bm_weight_row *row) {
    return row->twin != row->index && tile->rows >> row->twin & tile->rows >> row->index & 1 &&
           bm_label(tile->row_labels, row->twin) == bm_label(tile->row_labels, row->index);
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

static uint64_t near_in_row(const leaf *tile, const bm_weight_row *row, bm_int128 margin) {
    uint64_t rest = edges_in_row(tile, row);
    if (rest == 0 || slack_bound(tile, row) > margin)
        return 0;
    if (tile->is_flat)
        return rest;
    /* Only a weight this large can be near, and most are not: that test needs no wide sum. */
    bm_int128 needed = bm_label(tile->row_labels, row->index) + tile->least_column_label - margin;
    int64_t least = (int64_t)BM_MAX(needed, INT64_MIN);
    uint64_t near = 0;
    for (; rest != 0; rest &= rest - 1) {
        int column = bm_lowest_bit(rest);
        if (bm_read_weight(tile->reading, bm_weight_in_row(row, column)) >= least &&
            slack_at(tile, row, column) <= margin)
            near |= bm_bit(column);
    }
    return near;
}

typedef struct edge_filter {
    bm_dd *dd;
    bm_reading reading;
    bm_int128 margin;
    bool keeps_weights; /* or else gives a relation */
    uint32_t stamp;     /* stands for the margin in the cache; 0 for a margin of 0 */
} edge_filter;

static bm_node filter_leaf(const edge_filter *filter, const bm_labelled *block) {
    bm_dd *dd = filter->dd;
    leaf tile = open_leaf(dd, filter->reading, block);
    if (tile.is_uniform &&
        slack_bound(&tile, &(bm_weight_row){.range = tile.weights.range}) > filter->margin)
        return BM_NONE;
    bm_bit_tile near;
    near.rows = near.columns = 0;
    for (bm_weight_row row = {0}; bm_weights_next_row(&tile.weights, &row);)
        bm_bit_tile_add(&near, row.index,
                        repeats_twin(&tile, &row) ? bm_bit_tile_row(&near, row.twin)
                                                  : near_in_row(&tile, &row, filter->margin));
    return filter->keeps_weights ? bm_weights_leaf_part(dd, block->weights, &near)
                                 : bm_relation_leaf(dd, &near);
}

static bm_node filter_block(const edge_filter *filter, const bm_labelled *block) {
    if (is_empty(block))
        return BM_NONE;
    bm_dd *dd = filter->dd;
    int parameters =
        4 * filter->reading.shift + 2 * filter->reading.complement + filter->keeps_weights;
    bm_key key = key_of(bm_op(BM_OP_NEAR_EDGES, parameters), block);
    bm_answer known;
    if (bm_cache_find(dd, &key, &known) && (known.node[1] == filter->stamp || !bm_ok(dd->run)))
        return known.node[0];
    int level = top_level(dd, block);
    bm_node child[4];
    for (int which = 0; level > 0 && which < 4; which++) {
        bm_labelled part = quadrant(dd, block, level, which);
        child[which] = filter_block(filter, &part);
    }
    bm_node near = level == 0 ? filter_leaf(filter, block) : bm_dd_branch4(dd, level, child);
    return bm_cache_store(dd, &key, (bm_answer){.node = {near, filter->stamp}}).node[0];
}

static bm_node filter(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 margin,
                      bool keeps_weights) {
    uint32_t stamp = margin == 0 ? 0 : bm_cache_stamp(dd);
    return filter_block(&(edge_filter){dd, reading, margin, keeps_weights, stamp}, graph);
}

bm_node bm_near_edges(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 margin) {
    return filter(dd, reading, graph, margin, false);
}

bm_node bm_near_weights(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 margin) {
    return filter(dd, reading, graph, margin, true);
}

typedef struct slack_search {
    bm_dd *dd;
    bm_reading reading;
    uint32_t stamp;
    bm_int128 bound;
    bm_int128 least;
} slack_search;

static void search_leaf(slack_search *search, const bm_labelled *block) {
    leaf tile = open_leaf(search->dd, search->reading, block);
    bm_int128 least = search->least;
    for (bm_weight_row row = {0}; bm_weights_next_row(&tile.weights, &row);) {
        uint64_t rest = edges_in_row(&tile, &row);
        if (rest == 0 || repeats_twin(&tile, &row))
            continue;
        for (bm_int128 bound = slack_bound(&tile, &row); rest != 0 && bound < least;
             rest &= rest - 1) {
            bm_int128 slack = slack_at(&tile, &row, bm_lowest_bit(rest));
            least = BM_MIN(least, slack);
        }
        if (tile.is_uniform)
            break;
    }
    search->least = least;
}

/* The cache only notes which blocks this search has seen. */
static void search_block(slack_search *search, const bm_labelled *block) {
    bm_dd *dd = search->dd;
    if (is_empty(block) || search->least <= search->bound)
        return;
    bm_key key = key_of(bm_op(BM_OP_LEAST_SLACK, 0), block);
    bm_answer seen;
    if (bm_cache_find(dd, &key, &seen) && (seen.node[0] == search->stamp || !bm_ok(dd->run)))
        return;
    int level = top_level(dd, block);
    if (level == 0)
        search_leaf(search, block);
    for (int which = 0; level > 0 && which < 4; which++) {
        bm_labelled part = quadrant(dd, block, level, which);
        search_block(search, &part);
    }
    bm_cache_store_node(dd, &key, search->stamp);
}

bm_int128 bm_least_slack(bm_dd *dd, bm_reading reading, const bm_labelled *graph, bm_int128 bound) {
    slack_search search = {dd, reading, bm_cache_stamp(dd), bound, BM_INT128_MAX};
    search_block(&search, graph);
    return search.least;
}

#include "dd/arrays.h"

#include "dd/labels.h"
#include "dd/weights.h"

#include <string.h>

/* Blocks are visited from left to right, so each row's columns come out in order. */
typedef struct lister {
    const bm_dd *dd;
    int64_t *next;    /* by row: counts edges, and then places them */
    int32_t *columns; /* may be NULL */
    int64_t *weights; /* NULL while counting */
} lister;

static void list_leaf(const lister *list, bm_node leaf, int64_t x, int64_t y) {
    bm_weight_view view = bm_weights_view(list->dd, leaf);
    for (bm_weight_row row = {0}; bm_weights_next_row(&view, &row);) {
        int64_t at = list->next[x + row.index];
        list->next[x + row.index] += bm_count_bits(row.columns);
        for (uint64_t rest = list->weights ? row.columns : 0; rest != 0; rest &= rest - 1, at++) {
            list->weights[at] = bm_weight_in_row(&row, bm_lowest_bit(rest));
            if (list->columns)
                list->columns[at] = (int32_t)(y + bm_lowest_bit(rest));
        }
    }
}

static void list_block(const lister *list, bm_node weights, int level, int64_t x, int64_t y) {
    if (weights == BM_NONE || !bm_poll(list->dd->run, 256))
        return;
    if (level == 0)
        list_leaf(list, weights, x, y);
    for (int which = 0; level > 0 && which < 4; which++)
        list_block(list, bm_child(list->dd, weights, level, which), level - 1,
                   x + (which >> 1) * bm_span(level - 1), y + (which & 1) * bm_span(level - 1));
}

bimatch_graph *bm_list_weights(const bm_diagrams *diagrams, int64_t edges) {
    const bm_dd *dd = diagrams->dd;
    bm_run *run = dd->run;
    int64_t rows = diagrams->problem.graph->nodes[BIMATCH_ROWS];
    int64_t columns = diagrams->problem.graph->nodes[BIMATCH_COLUMNS];
    bool is_complete = (bm_int128)rows * columns == edges;
    bimatch_graph *graph = bm_graph_new(run, is_complete ? BM_GRAPH_MATRIX : BM_GRAPH_EDGES,
                                        BIMATCH_INT64, rows, columns);
    if (!graph)
        return NULL;
    int64_t *start = BM_NEW_ZEROED(run, &graph->pool, int64_t, rows + 2);
    int32_t *ends = is_complete ? NULL : BM_NEW(run, &graph->pool, int32_t, edges);
    int64_t *weights = BM_NEW(run, &graph->pool, int64_t, edges);
    if (start && weights) {
        /* Counted two places up and filled one place up, the starts end where they belong. */
        list_block(&(lister){dd, start + 2, NULL, NULL}, diagrams->weights, dd->levels, 0, 0);
        for (int64_t row = 0; row < rows; row++)
            start[row + 2] += start[row + 1];
        list_block(&(lister){dd, start + 1, ends, weights}, diagrams->weights, dd->levels, 0, 0);
        ptrdiff_t cell = sizeof *weights;
        graph->matrix =
            (bm_matrix){.cells = (const char *)weights, .stride = {columns * cell, cell}};
        graph->edges = (bm_edges){start, ends, weights};
    }
    if (bm_ok(run))
        return graph;
    bm_graph_free(run, graph);
    return NULL;
}

typedef bm_node leaf_maker(bm_dd *dd, const void *items, int64_t first, int count);

static bm_node join_leaves(bm_dd *dd, leaf_maker *make, const void *items, int64_t first,
                           int64_t end, int level) {
    if (first >= end || !bm_poll(dd->run, BM_TILE))
        return BM_NONE;
    if (level == 0)
        return make(dd, items, first, (int)BM_MIN(end - first, BM_TILE));
    bm_node low = join_leaves(dd, make, items, first, end, level - 1);
    bm_node high = join_leaves(dd, make, items, first + bm_span(level - 1), end, level - 1);
    return bm_dd_branch2(dd, level, low, high);
}

static bm_node word_of_flags(bm_dd *dd, const void *items, int64_t first, int count) {
    uint64_t word = 0;
    for (int at = 0; at < count; at++)
        word |= (uint64_t)(((const uint8_t *)items)[first + at] != 0) << at;
    return bm_dd_word(dd, word);
}

static bm_node tile_of_values(bm_dd *dd, const void *items, int64_t first, int count) {
    bm_int128 values[BM_TILE] = {0};
    memcpy(values, (const bm_int128 *)items + first, (size_t)count * sizeof *values);
    return bm_labels_leaf(dd, values);
}

bm_node bm_set_from_flags(bm_dd *dd, const uint8_t *flags, int64_t count) {
    return join_leaves(dd, word_of_flags, flags, 0, count, dd->levels);
}

bm_node bm_labels_from_values(bm_dd *dd, const bm_int128 *values, int64_t count) {
    return join_leaves(dd, tile_of_values, values, 0, count, dd->levels);
}

bm_node bm_dd_assemble(bm_dd *dd, bm_placed_leaf *leaves, size_t count, int level) {
    if (count == 0 || !bm_poll(dd->run, (int64_t)count))
        return BM_NONE;
    if (level == 0)
        return leaves->leaf;
    bm_node child[4];
    for (int which = 0; which < 4; which++) {
        size_t inside = 0;
        for (size_t at = 0; at < count; at++) {
            bm_placed_leaf moved = leaves[at];
            if (2 * (moved.x >> (level - 1) & 1) + (moved.y >> (level - 1) & 1) == which) {
                leaves[at] = leaves[inside];
                leaves[inside++] = moved;
            }
        }
        child[which] = bm_dd_assemble(dd, leaves, inside, level - 1);
        leaves += inside;
        count -= inside;
    }
    return bm_dd_branch4(dd, level, child);
}

static bool share_a_tile(int64_t *const ends[2], int64_t pair, int64_t other) {
    return ((ends[0][pair] ^ ends[0][other]) | (ends[1][pair] ^ ends[1][other])) < BM_TILE;
}

bm_node bm_relation_from_pairs(bm_dd *dd, int64_t *const ends[2], int64_t count) {
    bm_placed_leaf *leaves = BM_NEW(dd->run, dd->pool, bm_placed_leaf, count);
    size_t leaf_count = 0;
    uint64_t rows_placed = 0; /* of the present 64 rows */
    for (int64_t pair = 0; leaves && pair < count && bm_poll(dd->run, BM_TILE); pair++) {
        int64_t x = ends[BIMATCH_ROWS][pair];
        if (pair > 0 && (x ^ ends[BIMATCH_ROWS][pair - 1]) >= BM_TILE)
            rows_placed = 0;
        if (rows_placed >> x % BM_TILE & 1)
            continue;
        bm_bit_tile tile = {0};
        for (int64_t other = pair; other < BM_MIN(count, pair + BM_TILE); other++)
            if (share_a_tile(ends, pair, other))
                bm_bit_tile_add(&tile, (int)(ends[BIMATCH_ROWS][other] % BM_TILE),
                                bm_bit((int)(ends[BIMATCH_COLUMNS][other] % BM_TILE)));
        rows_placed |= tile.rows;
        leaves[leaf_count++] = (bm_placed_leaf){(int32_t)(x / BM_TILE),
                                                (int32_t)(ends[BIMATCH_COLUMNS][pair] / BM_TILE),
                                                bm_relation_leaf(dd, &tile)};
    }
    bm_node relation = leaves ? bm_dd_assemble(dd, leaves, leaf_count, dd->levels) : BM_NONE;
    bm_free(dd->run, dd->pool, leaves);
    return relation;
}

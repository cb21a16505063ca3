/* The proof for a rule: its diagrams, and its classes if it has them. */
#include "dd/labels.h"
#include "dd/relation.h"
#include "io/certificate/table.h"
#include "query/index.h"

#include <inttypes.h>
#include <stdio.h>

static void put_field(bm_output *output, bm_int128 value) {
    bm_put(output, " ");
    bm_put_number(output, bm_integer(value));
}

static void put_count_line(bm_output *output, const char *key, int64_t count) {
    bm_put(output, key);
    put_field(output, count);
    bm_put(output, "\n");
}

static void put_word(bm_output *output, const bm_dd *dd, bm_node leaf) {
    char text[BIMATCH_TEXT_SIZE];
    (void)snprintf(text, sizeof text, " %016" PRIx64, bm_word(dd, leaf));
    bm_put(output, text);
}

static void put_labels(bm_output *output, const bm_dd *dd, bm_node leaf) {
    bm_label_view view = bm_labels_view(dd, leaf);
    for (int index = 0; index <= view.mask; index++)
        put_field(output, bm_label(view, index));
}

static void put_pairs(bm_output *output, const bm_dd *dd, bm_node leaf) {
    const bm_bit_tile *tile = bm_relation_tile(dd, leaf);
    for (int row = 0; row < BM_TILE; row++)
        for (uint64_t rest = bm_bit_tile_row(tile, row); rest != 0; rest &= rest - 1) {
            put_field(output, row);
            put_field(output, bm_lowest_bit(rest));
        }
}

static void put_entry(bm_output *output, const bm_node_table *table, bm_node node) {
    static void (*const PUT_LEAF[])(bm_output *, const bm_dd *, bm_node) = {
        [BM_TABLE_SETS] = put_word,
        [BM_TABLE_LABELS] = put_labels,
        [BM_TABLE_RELATIONS] = put_pairs,
    };
    int level = bm_level(table->dd, node);
    bm_put(output, level == 0 ? "leaf" : "branch");
    if (level == 0)
        PUT_LEAF[table->type](output, table->dd, node);
    else
        put_field(output, level + BM_TILE_BITS - 1);
    for (int which = 0; level > 0 && which < bm_table_children(table->type); which++)
        put_field(output, table->numbers[bm_child(table->dd, node, level, which)]);
    bm_put(output, "\n");
}

static void number_nodes(bm_node_table *table, bm_node node) {
    if (node == BM_NONE || table->numbers[node] != 0 || !bm_poll(table->run, 4))
        return;
    int level = bm_level(table->dd, node);
    for (int which = 0; level > 0 && which < bm_table_children(table->type); which++)
        number_nodes(table, bm_child(table->dd, node, level, which));
    if (bm_ok(table->run) && bm_table_append(table, node))
        table->numbers[node] = (uint32_t)table->count;
}

/* One handle may stand for nodes of two types, so each table numbers afresh. */
static void start_table(bm_node_table *table, bm_table_type type) {
    for (; bm_ok(table->run) && table->count > 0; table->count--)
        table->numbers[table->nodes[table->count - 1]] = 0;
    table->type = type;
}

static void put_table(bm_output *output, const bm_node_table *table) {
    put_count_line(output, bm_table_key(table->type), (int64_t)table->count);
    for (size_t at = 0; at < table->count && bm_poll(table->run, BM_TILE); at++)
        put_entry(output, table, table->nodes[at]);
}

static void put_relation(bm_output *output, bm_node_table *table, bm_node matching) {
    start_table(table, BM_TABLE_RELATIONS);
    number_nodes(table, matching);
    put_table(output, table);
    put_count_line(output, "matching", table->numbers[matching]);
}

static void put_duals(bm_output *output, bm_node_table *table, const bm_node duals[2]) {
    start_table(table, BM_TABLE_LABELS);
    for (bimatch_side side = 0; side < 2; side++)
        number_nodes(table, duals[side]);
    put_table(output, table);
    for (bimatch_side side = 0; side < 2; side++)
        put_count_line(output, bm_duals_key(side), table->numbers[duals[side]]);
}

static void put_classes(bm_output *output, const bm_node_table *sets, const bm_classes *classes) {
    for (bimatch_side side = 0; side < 2; side++) {
        put_count_line(output, bm_classes_key(side), classes->count[side]);
        for (int32_t at = 0; at < classes->count[side]; at++) {
            bm_put_integer(output, sets->numbers[classes->members[side][at]]);
            bm_put(output, "\n");
        }
    }
    put_count_line(output, "transfers", classes->transfer_count);
    for (int64_t at = 0; at < classes->transfer_count && bm_poll(output->run, 16); at++) {
        const bm_transfer *transfer = &classes->transfers[at];
        bm_put_integer(output, transfer->classes[BIMATCH_ROWS]);
        put_field(output, transfer->classes[BIMATCH_COLUMNS]);
        put_field(output, transfer->count);
        bm_put(output, "\n");
    }
}

/* `classes` may be NULL. */
static void put_sets(bm_output *output, bm_node_table *table, const bm_diagrams *diagrams,
                     const bm_classes *classes) {
    start_table(table, BM_TABLE_SETS);
    for (bimatch_side side = 0; classes && side < 2; side++)
        for (int32_t at = 0; at < classes->count[side]; at++)
            number_nodes(table, classes->members[side][at]);
    for (bimatch_side side = 0; diagrams->has_cover && side < 2; side++)
        number_nodes(table, diagrams->cover[side]);
    put_table(output, table);
    if (classes)
        put_classes(output, table, classes);
    for (bimatch_side side = 0; diagrams->has_cover && side < 2; side++)
        put_count_line(output, bm_cover_key(side), table->numbers[diagrams->cover[side]]);
}

void bm_write_rule_proof(bm_output *output, const bimatch_result *result) {
    const bm_diagrams *diagrams = result->diagrams;
    bool by_classes = bm_certificate_kind_of(result) == BM_CERTIFICATE_CLASSES;
    bm_pool scratch = {0};
    bm_node_table table = {.run = output->run, .pool = &scratch, .dd = diagrams->dd};
    table.numbers = BM_NEW_ZEROED(output->run, &scratch, uint32_t, diagrams->dd->nodes_issued);
    if (!table.numbers)
        return;
    if (!result->infeasible && !by_classes)
        put_relation(output, &table, diagrams->matching);
    if (!result->infeasible)
        put_duals(output, &table, diagrams->duals);
    put_sets(output, &table, diagrams, by_classes ? diagrams->classes : NULL);
    bm_pool_release(output->run, &scratch);
}

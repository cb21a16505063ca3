#include "io/certificate/table.h"

#include "dd/labels.h"
#include "dd/relation.h"
#include "io/certificate/scan.h"

bool bm_read_node(bm_certificate *certificate, const bm_node_table *table, bm_node *node) {
    int64_t number = 0;
    if (!bm_cert_within(certificate, 0, (int64_t)table->count, "the number of an earlier node",
                        &number))
        return false;
    *node = number == 0 ? BM_NONE : table->nodes[number - 1];
    return true;
}

static bool read_word(bm_certificate *certificate, bm_dd *dd, bm_node *leaf) {
    static const char DIGITS[] = "0123456789abcdef";
    bm_text text;
    if (!bm_cert_word(certificate, &text))
        return false;
    if (bm_text_size(text) != BM_TILE / 4 || strspn(text.start, DIGITS) != BM_TILE / 4)
        return bm_cert_refuse(certificate, text, "16 hexadecimal digits");
    uint64_t word = 0;
    for (const char *at = text.start; at < text.end; at++)
        word = word << 4 | (uint64_t)(strchr(DIGITS, *at) - DIGITS);
    *leaf = bm_dd_word(dd, word);
    return true;
}

static bool read_labels(bm_certificate *certificate, bm_dd *dd, bm_node *leaf) {
    bm_int128 values[BM_TILE];
    for (int index = 0; index < BM_TILE; index++) {
        bimatch_number value;
        if (index == 1 && !bm_cert_has_word(certificate)) {
            *leaf = bm_labels_constant(dd, values[0]);
            return true;
        }
        if (!bm_cert_amount(certificate, true, &value))
            return false;
        values[index] = bm_integer_of(value);
    }
    *leaf = bm_labels_leaf(dd, values);
    return true;
}

static bool read_pairs(bm_certificate *certificate, bm_dd *dd, bm_node *leaf) {
    uint64_t words[BM_TILE] = {0};
    int64_t row = 0;
    int64_t column = -1;
    do {
        int64_t previous = row;
        if (!bm_cert_within(certificate, row, BM_TILE - 1, "a row in order and below 64", &row) ||
            !bm_cert_within(certificate, row == previous ? column + 1 : 0, BM_TILE - 1,
                            "a column in order and below 64", &column))
            return false;
        words[row] |= bm_bit((int)column);
    } while (bm_cert_has_word(certificate));
    bm_bit_tile tile = {0};
    for (int index = 0; index < BM_TILE; index++)
        bm_bit_tile_add(&tile, index, words[index]);
    *leaf = bm_relation_leaf(dd, &tile);
    return true;
}

static bool read_branch(bm_certificate *certificate, const bm_node_table *table, bm_node *branch) {
    bm_dd *dd = table->dd;
    int64_t bit = 0;
    if (!bm_cert_within(certificate, BM_TILE_BITS, BM_MAX_INDEX_BITS - 1, "a bit from 6 to 61",
                        &bit))
        return false;
    int level = (int)bit - BM_TILE_BITS + 1;
    bm_node child[4] = {0};
    for (int which = 0; which < bm_table_children(table->type); which++) {
        if (!bm_read_node(certificate, table, &child[which]))
            return false;
        if (bm_level(dd, child[which]) >= level)
            return bm_input_fail(&certificate->input, certificate->line.start,
                                 "a child must test a lower bit than its branch");
    }
    if (bm_cert_fits(certificate, level <= dd->levels, "a branch tests a bit that no node has"))
        *branch = table->type == BM_TABLE_RELATIONS ? bm_dd_branch4(dd, level, child)
                                                    : bm_dd_branch2(dd, level, child[0], child[1]);
    return true;
}

static bool read_entry(bm_certificate *certificate, const bm_node_table *table, bm_node *node) {
    static bool (*const READ_LEAF[])(bm_certificate *, bm_dd *, bm_node *) = {
        [BM_TABLE_SETS] = read_word,
        [BM_TABLE_LABELS] = read_labels,
        [BM_TABLE_RELATIONS] = read_pairs,
    };
    bm_text word;
    if (!bm_cert_line(certificate) || !bm_cert_word(certificate, &word))
        return false;
    if (bm_text_is(word, "leaf"))
        return READ_LEAF[table->type](certificate, table->dd, node);
    return bm_text_is(word, "branch") ? read_branch(certificate, table, node)
                                      : bm_cert_refuse(certificate, word, "leaf or branch");
}

bool bm_read_node_table(bm_certificate *certificate, bm_node_table *table) {
    int64_t count = 0;
    if (!bm_cert_key(certificate, bm_table_key(table->type)) || !bm_cert_count(certificate, &count))
        return false;
    for (; count > 0; count--) {
        bm_node node = BM_NONE;
        if (!read_entry(certificate, table, &node) || !bm_table_append(table, node))
            return false;
    }
    return bm_ok(table->run);
}

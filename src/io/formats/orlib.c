/* OR-Library assignment files begin with n alone. A dense one goes on with n * n weights, wrapped
 * at any width; a sparse one with a row, a column and a weight on each line, counted from 1. */
#include "io/formats/formats.h"
#include "io/reading/collect.h"

#include <inttypes.h>
#include <string.h>

typedef struct census {
    int64_t words;
    int64_t lines;
    int64_t triples;        /* lines of three words */
    int64_t pairs_in_range; /* of those, the ones that begin with two node numbers */
} census;

static bool is_node(const bm_reader *reader, bm_text word, int64_t nodes) {
    bm_value value = bm_scan_value(&reader->scanner, word);
    return value.kind == BM_VALUE_INTEGER && value.as.integer >= 1 && value.as.integer <= nodes;
}

static census take_census(bm_reader *reader, bm_text rest, int64_t nodes) {
    census found = {0};
    for (bm_text line; bm_next_filled_line(reader, &rest, &line); found.lines++) {
        bm_text words[3];
        int64_t count = 0;
        while (bm_next_word(&line, &words[BM_MIN(count, 2)]))
            count++;
        found.words += count;
        found.triples += count == 3;
        found.pairs_in_range +=
            count == 3 && is_node(reader, words[0], nodes) && is_node(reader, words[1], nodes);
    }
    return found;
}

/* Whether the tabs after the first number are the empty cells of a row as wide as the next. */
static bool is_table_row(const char *after_number, bm_text next_line) {
    size_t tabs = 0;
    for (const char *at = after_number + strcspn(after_number, "\r\n"); at < next_line.end; at++)
        tabs += *at == '\t';
    tabs += strspn(next_line.end, "\t");
    return tabs > 0 && strspn(after_number, "\t") == tabs;
}

/* A table of one column, or with empty cells, also begins with a number alone. */
bool bm_is_orlib(bm_reader *reader) {
    bm_text rest = reader->input.text;
    bm_text line;
    if (!bm_next_filled_line(reader, &rest, &line))
        return false;
    bm_value size = bm_scan_value(&reader->scanner, line);
    bm_text body = rest;
    const char *after_size = line.end;
    if (size.kind != BM_VALUE_INTEGER || size.as.integer < 0 ||
        !bm_next_filled_line(reader, &rest, &line) || memchr(line.start, ',', bm_text_size(line)) ||
        memchr(line.start, ';', bm_text_size(line)) || is_table_row(after_size, line))
        return false;
    bm_text word;
    bm_next_word(&line, &word);
    if (bm_next_word(&line, &word))
        return true;
    census found = take_census(reader, body, size.as.integer);
    return found.words > found.lines || found.words == (bm_int128)size.as.integer * size.as.integer;
}

static bool read_dense(bm_reader *reader, bm_text rest, int64_t nodes) {
    bm_collector cells = {.reader = reader};
    bm_text word;
    for (int64_t row = 0; row < nodes && bm_poll(reader->run, nodes); row++)
        for (int64_t column = 0; column < nodes; column++) {
            if (!bm_next_word(&rest, &word))
                return bm_input_fail(&reader->input, rest.end,
                                     "the file ends after %zu of its %" PRId64 " x %" PRId64
                                     " weights",
                                     cells.count, nodes, nodes);
            if (!bm_collect_cell(&cells, row, column, bm_word_value(reader, word), word))
                return false;
        }
    if (bm_next_word(&rest, &word))
        return bm_input_fail(&reader->input, word.start,
                             "there are more than the %" PRId64 " x %" PRId64 " weights declared",
                             nodes, nodes);
    bm_describe(reader, "OR-Library dense");
    return bm_finish_matrix(&cells, false);
}

static bool read_sparse(bm_reader *reader, bm_text rest, int64_t nodes) {
    bm_collector edges = {.reader = reader};
    for (bm_text line, word; bm_next_filled_line(reader, &rest, &line);) {
        int64_t row = 0;
        int64_t column = 0;
        if (!bm_take_integer(reader, &line, "row", 1, nodes, &row) ||
            !bm_take_integer(reader, &line, "column", 1, nodes, &column))
            return false;
        bm_next_word(&line, &word);
        if (!bm_collect_edge(&edges, row - 1, column - 1, bm_word_value(reader, word), word) ||
            !bm_expect_line_end(reader, line))
            return false;
    }
    bm_describe(reader, "OR-Library sparse");
    return bm_finish_edges(&edges);
}

/* A damaged file goes to the reader it is nearest to, which names the fault. */
static bool choose_variant(bm_reader *reader, bm_text rest, int64_t nodes, bm_variant *variant) {
    census found = take_census(reader, rest, nodes);
    bool fills_matrix = found.words == nodes * nodes;
    if (fills_matrix && nodes > 0 && found.pairs_in_range == found.lines)
        return bm_input_fail(&reader->input, rest.start,
                             "these lines can be a matrix or a list of edges; settle it with "
                             "--format orlib-dense or --format orlib-sparse");
    *variant = !fills_matrix && 2 * found.triples >= found.lines ? BM_ORLIB_SPARSE : BM_ORLIB_DENSE;
    return bm_ok(reader->run);
}

bool bm_read_orlib(bm_reader *reader, bm_variant variant) {
    bm_text rest = reader->input.text;
    bm_text line;
    int64_t nodes = 0;
    if (!bm_next_filled_line(reader, &rest, &line) ||
        !bm_take_integer(reader, &line, "size", 0, BM_MAX_LISTED_NODES, &nodes) ||
        !bm_expect_line_end(reader, line) || !bm_set_sides(reader, line.start, nodes, nodes, 1) ||
        (variant == BM_VARIANT_AUTO && !choose_variant(reader, rest, nodes, &variant)))
        return false;
    return variant == BM_ORLIB_DENSE ? read_dense(reader, rest, nodes)
                                     : read_sparse(reader, rest, nodes);
}

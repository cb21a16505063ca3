/* DIMACS assignment: "p asn NODES ARCS", an "n NODE" line for each row, and "a ROW COLUMN WEIGHT"
 * lines. The nodes with no n line are the columns; both sides keep the file's numbers. */
#include "io/formats/formats.h"
#include "io/reading/collect.h"

#include <inttypes.h>

typedef struct dimacs {
    bm_reader *reader;
    bm_text rest;
    int64_t nodes;
    int64_t arcs;
    int64_t rows;
    bool *is_row;      /* by the file's number */
    int32_t *position; /* within the node's side */
} dimacs;

/* Skips comments, and splits off the word that says what the line is. */
static bool next_statement(dimacs *file, bm_text *kind, bm_text *line) {
    while (bm_next_filled_line(file->reader, &file->rest, line))
        if (!bm_text_begins(*line, "c"))
            return bm_next_word(line, kind);
    return false;
}

/* Other DIMACS problems are recognised too, so that they are refused by name. */
bool bm_is_dimacs(bm_reader *reader) {
    dimacs file = {.reader = reader, .rest = reader->input.text};
    bm_text kind;
    bm_text line;
    bm_text problem;
    bm_text word;
    if (!next_statement(&file, &kind, &line) || !bm_text_is(kind, "p") ||
        !bm_next_word(&line, &problem))
        return false;
    return bm_text_is(problem, "asn") ||
           (bm_scan_value(&reader->scanner, problem).kind == BM_VALUE_TEXT &&
            bm_next_word(&line, &word) && bm_is_digit(*word.start) && bm_next_word(&line, &word));
}

static bool read_problem(dimacs *file) {
    bm_reader *reader = file->reader;
    bm_text kind = {file->rest.end, file->rest.end};
    bm_text line;
    bm_text problem;
    if (!next_statement(file, &kind, &line) || !bm_text_is(kind, "p") ||
        !bm_next_word(&line, &problem) || !bm_text_is(problem, "asn"))
        return bm_input_fail(&reader->input, kind.start,
                             "a DIMACS assignment problem begins with \"p asn NODES ARCS\"");
    if (!bm_take_integer(reader, &line, "number of nodes", 0, BM_MAX_LISTED_NODES, &file->nodes) ||
        !bm_take_integer(reader, &line, "number of arcs", 0, INT64_MAX, &file->arcs) ||
        !bm_expect_line_end(reader, line) || !bm_check_node_count(reader, kind.start, file->nodes))
        return false;
    file->is_row = BM_NEW_ZEROED(reader->run, &reader->scratch, bool, file->nodes + 1);
    file->position = BM_NEW(reader->run, &reader->scratch, int32_t, file->nodes + 1);
    return bm_ok(reader->run);
}

/* Stops before the first line of another kind. */
static bool read_rows(dimacs *file) {
    bm_reader *reader = file->reader;
    bm_text unread = file->rest;
    for (bm_text kind, line; next_statement(file, &kind, &line) && bm_text_is(kind, "n");) {
        int64_t node = 0;
        if (!bm_take_integer(reader, &line, "node", 1, file->nodes, &node) ||
            !bm_expect_line_end(reader, line))
            return false;
        if (file->is_row[node])
            return bm_input_fail(&reader->input, kind.start, "node %" PRId64 " is listed twice",
                                 node);
        file->is_row[node] = true;
        file->rows++;
        unread = file->rest;
    }
    file->rest = unread;
    return bm_ok(reader->run);
}

static bool number_sides(dimacs *file) {
    bm_reader *reader = file->reader;
    int64_t *numbers = BM_NEW(reader->run, &reader->graph->pool, int64_t, file->nodes);
    if (!numbers || !bm_set_sides(reader, NULL, file->rows, file->nodes - file->rows, 1))
        return false;
    int64_t *of_side[2] = {numbers, numbers + file->rows};
    int32_t count[2] = {0};
    for (int64_t node = 1; node <= file->nodes && bm_poll(reader->run, 1); node++) {
        bimatch_side side = file->is_row[node] ? BIMATCH_ROWS : BIMATCH_COLUMNS;
        file->position[node] = count[side];
        of_side[side][count[side]++] = node;
    }
    reader->graph->names[BIMATCH_ROWS].numbers = of_side[BIMATCH_ROWS];
    reader->graph->names[BIMATCH_COLUMNS].numbers = of_side[BIMATCH_COLUMNS];
    return bm_ok(reader->run);
}

static bool read_arc(const dimacs *file, bm_collector *into, bm_text line) {
    bm_reader *reader = file->reader;
    int64_t tail = 0;
    int64_t head = 0;
    if (!bm_take_integer(reader, &line, "first node", 1, file->nodes, &tail) ||
        !bm_take_integer(reader, &line, "second node", 1, file->nodes, &head))
        return false;
    if (!file->is_row[tail])
        return bm_input_fail(&reader->input, line.start,
                             "the arc leaves node %" PRId64 ", which has no n line above", tail);
    if (file->is_row[head])
        return bm_input_fail(&reader->input, line.start,
                             "the arc enters node %" PRId64 ", which an n line makes a row", head);
    bm_text word;
    bm_next_word(&line, &word);
    return bm_collect_edge(into, file->position[tail], file->position[head],
                           bm_word_value(reader, word), word) &&
           bm_expect_line_end(reader, line);
}

static bool read_arcs(dimacs *file) {
    const bm_input *input = &file->reader->input;
    bm_collector arcs = {.reader = file->reader};
    for (bm_text kind, line; next_statement(file, &kind, &line);) {
        if (!bm_text_is(kind, "a"))
            return bm_input_fail(
                input, kind.start,
                "a line begins with \"%s\" where only arcs (a) and comments (c) may stand",
                bm_excerpt_of(kind).text);
        if ((int64_t)arcs.count == file->arcs)
            return bm_input_fail(input, kind.start,
                                 "there are more arcs than the %" PRId64 " declared", file->arcs);
        if (!read_arc(file, &arcs, line))
            return false;
    }
    if ((int64_t)arcs.count < file->arcs)
        return bm_input_fail(input, input->text.end,
                             "the file ends after %zu of its %" PRId64 " arcs", arcs.count,
                             file->arcs);
    return bm_finish_edges(&arcs);
}

bool bm_read_dimacs(bm_reader *reader, bm_variant variant) {
    (void)variant;
    dimacs file = {.reader = reader, .rest = reader->input.text};
    bm_describe(reader, "DIMACS assignment");
    return read_problem(&file) && read_rows(&file) && number_sides(&file) && read_arcs(&file);
}

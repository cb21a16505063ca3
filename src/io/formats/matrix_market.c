/* Matrix Market: a banner, a line of sizes, and then entries with their coordinates or an array
 * by columns. Every stored entry is an edge. Symmetric and skew files hold one triangle. */
#include "io/formats/formats.h"
#include "io/reading/collect.h"
#include "io/reading/magnitudes.h"

#include <inttypes.h>
#include <math.h>

enum layout {
    COORDINATE,
    ARRAY
};
enum field {
    REAL,
    INTEGER,
    PATTERN,
    DOUBLE,
    UNSIGNED_INTEGER,
    COMPLEX
};
enum symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW,
    HERMITIAN
};

enum {
    BANNER_REACH = 1024
};

static const char *const OBJECTS[] = {"matrix", NULL};
static const char *const LAYOUTS[] = {"coordinate", "array", NULL};
static const char *const FIELDS[] = {"real",    "integer", "pattern", "double", "unsigned-integer",
                                     "complex", NULL};
static const char *const SYMMETRIES[] = {"general", "symmetric", "skew-symmetric", "hermitian",
                                         NULL};

typedef struct market {
    bm_reader *reader;
    bm_text rest;
    bm_collector collector;
    int layout;
    int field;
    int symmetry;
    int64_t sides[2];
    int64_t entries;
} market;

static bool take_banner_word(bm_reader *reader, bm_text *rest, bm_text *line) {
    bm_text word;
    return bm_next_filled_line(reader, rest, line) && bm_next_word(line, &word) &&
           (bm_text_begins(word, "%%matrixmarket") || bm_text_begins(word, "%matrixmarket"));
}

/* A banner with something before it is recognised too, or its file would pass for a table. */
bool bm_is_matrix_market(bm_reader *reader) {
    bm_text rest = reader->input.text;
    bm_text top = {rest.start, rest.start + BM_MIN(bm_text_size(rest), (size_t)BANNER_REACH)};
    bm_text line;
    return take_banner_word(reader, &rest, &line) || bm_text_holds(top, "%%matrixmarket matrix ");
}

static bool take_choice(bm_reader *reader, bm_text *line, const char *const *choices, int *choice) {
    bm_text word;
    bm_next_word(line, &word);
    for (*choice = 0; choices[*choice]; ++*choice)
        if (bm_text_is(word, choices[*choice]))
            return true;
    bm_input_record_failure(&reader->input, BIMATCH_BAD_INPUT, word.start,
                            "the banner has \"%s\" where it needs %s", bm_excerpt_of(word).text,
                            choices[0]);
    while (*++choices)
        bm_explain(reader->run, " or %s", *choices);
    return false;
}

static bool read_banner(market *file) {
    bm_reader *reader = file->reader;
    bm_text line = file->rest;
    int object = 0;
    if (!take_banner_word(reader, &file->rest, &line))
        return bm_input_fail(&reader->input, line.start,
                             "a Matrix Market file begins with %%%%MatrixMarket");
    if (!take_choice(reader, &line, OBJECTS, &object) ||
        !take_choice(reader, &line, LAYOUTS, &file->layout) ||
        !take_choice(reader, &line, FIELDS, &file->field) ||
        !take_choice(reader, &line, SYMMETRIES, &file->symmetry))
        return false;
    if (file->layout == ARRAY && file->field == PATTERN)
        return bm_input_fail(&reader->input, line.start, "an array cannot be a pattern");
    if (file->field == COMPLEX && !bm_allow_complex(reader, line.start))
        return false;
    file->collector.has_reals =
        file->field == REAL || file->field == DOUBLE || file->field == COMPLEX;
    bm_describe(reader, "Matrix Market %s %s %s", LAYOUTS[file->layout], FIELDS[file->field],
                SYMMETRIES[file->symmetry]);
    return bm_expect_line_end(reader, line);
}

static bool next_data_line(market *file, bm_text *line) {
    while (bm_next_filled_line(file->reader, &file->rest, line))
        if (*line->start != '%')
            return true;
    return false;
}

static bool read_sizes(market *file) {
    bm_reader *reader = file->reader;
    bm_text line;
    if (!next_data_line(file, &line))
        return bm_input_fail(&reader->input, file->rest.end, "the line of sizes is missing");
    if (!bm_take_integer(reader, &line, "number of rows", 0, BM_MAX_LISTED_NODES,
                         &file->sides[0]) ||
        !bm_take_integer(reader, &line, "number of columns", 0, BM_MAX_LISTED_NODES,
                         &file->sides[1]))
        return false;
    int64_t rows = file->sides[BIMATCH_ROWS];
    int64_t columns = file->sides[BIMATCH_COLUMNS];
    if (file->symmetry != GENERAL && rows != columns)
        return bm_input_fail(&reader->input, line.start, "a %s matrix must be square",
                             SYMMETRIES[file->symmetry]);
    file->entries = rows * columns;
    if (file->layout == ARRAY && file->symmetry != GENERAL)
        file->entries = rows * (file->symmetry == SKEW ? rows - 1 : rows + 1) / 2;
    if (file->layout == COORDINATE &&
        !bm_take_integer(reader, &line, "number of entries", 0, INT64_MAX, &file->entries))
        return false;
    return bm_expect_line_end(reader, line) && bm_set_sides(reader, line.start, rows, columns, 1);
}

static bm_value negated(bm_value value) {
    if (value.kind != BM_VALUE_INTEGER)
        value.as.real = -value.as.real;
    else if (value.as.integer == INT64_MIN)
        value = (bm_value){.as.real = 0x1p63, .kind = BM_VALUE_LONG_INTEGER};
    else
        value.as.integer = -value.as.integer;
    return value;
}

static bool add_entry(market *file, int64_t row, int64_t column, bm_value value, bm_text word) {
    bm_collector *into = &file->collector;
    if (file->symmetry == GENERAL)
        return file->layout == ARRAY ? bm_collect_cell(into, row, column, value, word)
                                     : bm_collect_edge(into, row, column, value, word);
    if (!bm_collect_edge(into, row, column, value, word))
        return false;
    if (row != column)
        return bm_collect_edge(into, column, row, file->symmetry == SKEW ? negated(value) : value,
                               word);
    bool zero = value.kind == BM_VALUE_INTEGER ? value.as.integer == 0 : value.as.real == 0;
    return file->symmetry != SKEW || zero ||
           bm_input_fail(&file->reader->input, word.start,
                         "a skew-symmetric matrix has only zeros on its diagonal");
}

/* Turns the real part into the magnitude. A part that is no weight stays, to be reported. */
static void add_imaginary_part(const market *file, bm_text *line, bm_value *value, bm_text *word) {
    bm_text second;
    bm_next_word(line, &second);
    bm_value imaginary = bm_word_value(file->reader, second);
    if (value->kind > BM_VALUE_INFINITE)
        return;
    if (imaginary.kind > BM_VALUE_INFINITE) {
        *value = imaginary;
        *word = second;
        return;
    }
    double magnitude = hypot(bm_value_real(*value), bm_value_real(imaginary));
    bool is_infinite = value->kind == BM_VALUE_INFINITE || imaginary.kind == BM_VALUE_INFINITE;
    bm_value_kind beyond = is_infinite ? BM_VALUE_INFINITE : BM_VALUE_TOO_LARGE;
    *value = (bm_value){.as.real = magnitude, .kind = isinf(magnitude) ? beyond : BM_VALUE_REAL};
    word->end = second.end;
}

static bool read_weight(market *file, int64_t row, int64_t column, bm_text line) {
    bm_text word = {line.start, line.start};
    bm_value value = {.as.integer = 1};
    if (file->field != PATTERN) {
        bm_next_word(&line, &word);
        value = bm_word_value(file->reader, word);
    }
    if (file->field == COMPLEX)
        add_imaginary_part(file, &line, &value, &word);
    if (value.kind == BM_VALUE_REAL && (file->field == INTEGER || file->field == UNSIGNED_INTEGER))
        return bm_input_fail(&file->reader->input, word.start,
                             "the banner promises integers, but this is %s",
                             bm_excerpt_of(word).text);
    return add_entry(file, row, column, value, word) && bm_expect_line_end(file->reader, line);
}

static bool read_coordinate_entry(market *file, bm_text line) {
    int64_t row = 0;
    int64_t column = 0;
    return bm_take_integer(file->reader, &line, "row", 1, file->sides[BIMATCH_ROWS], &row) &&
           bm_take_integer(file->reader, &line, "column", 1, file->sides[BIMATCH_COLUMNS],
                           &column) &&
           read_weight(file, row - 1, column - 1, line);
}

static int64_t first_stored_row(const market *file, int64_t column) {
    return file->symmetry == GENERAL ? 0 : column + (file->symmetry == SKEW);
}

static bool read_entries(market *file) {
    const bm_input *input = &file->reader->input;
    int64_t row = first_stored_row(file, 0);
    int64_t column = 0;
    bm_text line;
    for (int64_t entry = 0; entry < file->entries; entry++) {
        if (!next_data_line(file, &line))
            return bm_input_fail(input, input->text.end,
                                 "the file ends after %" PRId64 " of its %" PRId64 " entries",
                                 entry, file->entries);
        if (!(file->layout == ARRAY ? read_weight(file, row, column, line)
                                    : read_coordinate_entry(file, line)))
            return false;
        if (++row == file->sides[BIMATCH_ROWS])
            row = first_stored_row(file, ++column);
    }
    return !next_data_line(file, &line) ||
           bm_input_fail(input, line.start, "there are more entries than the %" PRId64 " declared",
                         file->entries);
}

/* An array is complete, though a skew one does not store its diagonal. */
static bool add_zero_diagonal(market *file) {
    bool added = true;
    for (int64_t node = 0; added && node < file->sides[BIMATCH_ROWS]; node++)
        added = bm_collect_edge(&file->collector, node, node, (bm_value){0}, file->rest);
    return added;
}

bool bm_read_matrix_market(bm_reader *reader, bm_variant variant) {
    (void)variant;
    market file = {.reader = reader, .rest = reader->input.text, .collector.reader = reader};
    if (!read_banner(&file) || !read_sizes(&file) || !read_entries(&file))
        return false;
    if (file.layout == ARRAY && file.symmetry == GENERAL)
        return bm_finish_matrix(&file.collector, true);
    if (file.layout == ARRAY && file.symmetry == SKEW && !add_zero_diagonal(&file))
        return false;
    return bm_finish_edges(&file.collector);
}

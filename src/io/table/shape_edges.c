/* Whether a table is an edge list, and which of its columns hold what. */
#include "io/table/shape.h"

enum {
    ROW,
    COLUMN,
    WEIGHT,
    FIELDS
};

/* Up to this many records of three numbers are more often a matrix than so short a list. */
enum {
    SMALL_MATRIX = 3
};

enum {
    LISTED_HEADINGS = 12
};

static const char *const FIELD_NAMES[FIELDS] = {
    "row rows source src from left tail i u worker agent person student paper ",
    "column columns col target dst dest destination to right head j v task job project reviewer ",
    "weight cost score value profit distance affinity similarity price time rank rating w ",
};

static int64_t find_field(const bm_sample *sample, int field) {
    for (int64_t column = 0; column < sample->width; column++)
        if (bm_cell_is_among(bm_sample_cell(sample, 0, column), FIELD_NAMES[field]))
            return column;
    return BM_NO_COLUMN;
}

/* Single letters name the columns of matrices too, so they count only in a table no wider than
 * its fields. */
static bool names_its_fields(const bm_sample *sample, int64_t fields[FIELDS]) {
    for (int field = 0; field < FIELDS; field++)
        fields[field] = find_field(sample, field);
    if (fields[ROW] == BM_NO_COLUMN || fields[COLUMN] == BM_NO_COLUMN)
        return false;
    if (fields[WEIGHT] == BM_NO_COLUMN)
        return sample->width == 2;
    return sample->width == FIELDS ||
           bm_text_size(bm_sample_cell(sample, 0, fields[WEIGHT])->text) > 1;
}

/* A field's first name is its proper one, and settles any doubt. */
static bool check_rival_fields(bm_reader *reader, const bm_sample *sample, const int64_t *fields) {
    for (int field = 0; field < FIELDS && fields[field] != BM_NO_COLUMN; field++) {
        bm_text names = bm_text_of(FIELD_NAMES[field]);
        bm_text proper;
        bm_next_word(&names, &proper);
        bm_text chosen = bm_sample_cell(sample, 0, fields[field])->text;
        bool is_proper = bm_text_is(chosen, bm_excerpt_of(proper).text);
        for (int64_t column = fields[field] + 1; column < sample->width; column++) {
            const bm_table_cell *rival = bm_sample_cell(sample, 0, column);
            if (bm_cell_is_among(rival,
                                 is_proper ? bm_excerpt_of(proper).text : FIELD_NAMES[field]))
                return bm_input_fail(&reader->input, chosen.start,
                                     "both \"%s\" and \"%s\" can be the %s; settle it with "
                                     "--fields ROW,COLUMN,WEIGHT",
                                     bm_excerpt_of(chosen).text, bm_excerpt_of(rival->text).text,
                                     bm_excerpt_of(proper).text);
        }
    }
    return true;
}

static bool find_heading(bm_reader *reader, const bm_sample *sample, bm_text name, int64_t *found) {
    int64_t count = 0;
    for (int64_t column = 0; column < sample->width; column++)
        if (bm_text_equal(bm_sample_cell(sample, 0, column)->text, name)) {
            *found = column;
            count++;
        }
    if (count == 1)
        return true;
    bm_input_record_failure(&reader->input, BIMATCH_BAD_INPUT, bm_sample_place(sample),
                            "--fields names \"%s\", which is %s the headings",
                            bm_excerpt_of(name).text, count ? "repeated in" : "not among");
    for (int64_t column = 0; column < BM_MIN(sample->width, LISTED_HEADINGS); column++)
        bm_explain(reader->run, "%s \"%s\"", column ? "," : "",
                   bm_excerpt_of(bm_sample_cell(sample, 0, column)->text).text);
    return false;
}

static bool take_named_fields(bm_reader *reader, const bm_sample *sample, const char *names,
                              int64_t fields[FIELDS]) {
    int count = 0;
    fields[WEIGHT] = BM_NO_COLUMN;
    for (; names && count < FIELDS; count++) {
        const char *end = names + strcspn(names, ",");
        if (!find_heading(reader, sample, bm_text_trimmed((bm_text){names, end}), &fields[count]))
            return false;
        names = *end ? end + 1 : NULL;
    }
    return (!names && count > COLUMN && fields[ROW] != fields[COLUMN] &&
            fields[ROW] != fields[WEIGHT] && fields[COLUMN] != fields[WEIGHT]) ||
           bm_input_fail(&reader->input, NULL,
                         "--fields takes two or three different headings: ROW,COLUMN,WEIGHT");
}

static bool has_header(const bm_sample *sample) {
    if (sample->width < FIELDS || bm_sample_top_recurs(sample, ROW))
        return false;
    if (bm_cell_is_name(bm_sample_cell(sample, 0, WEIGHT)))
        return !bm_sample_top_recurs(sample, COLUMN);
    /* pandas numbers the columns that have no name. */
    return bm_cell_number(bm_sample_cell(sample, 0, ROW)) == 0 &&
           bm_strip_facts_of(bm_top_strip(sample, 0)).counts && sample->count > 1 &&
           bm_cell_is_name(bm_sample_cell(sample, 1, ROW));
}

/* Whether the second column is mostly labels, where a matrix would have weights. */
static bool has_column_labels(const bm_sample *sample) {
    bool may_be_header = sample->count > 1 || sample->width > FIELDS;
    int64_t first = may_be_header && !bm_cell_is_number(bm_sample_cell(sample, 0, COLUMN));
    int64_t labels = 0;
    for (int64_t row = first; row < sample->count; row++) {
        const bm_table_cell *cell = bm_sample_cell(sample, row, COLUMN);
        labels += bm_cell_is_name(cell) || (bm_cell_is_text(cell) && sample->width == FIELDS &&
                                            bm_cell_is_number(bm_sample_cell(sample, row, WEIGHT)));
    }
    return 2 * labels > sample->count - first;
}

/* A short edge list has small node numbers, or is sorted by rows that repeat. */
static bool is_small_matrix(const bm_sample *sample, int64_t first) {
    bool small = true;
    bool sorted = true;
    for (int64_t row = first; row < sample->count; row++) {
        double node = bm_cell_number(bm_sample_cell(sample, row, ROW));
        small &= node <= SMALL_MATRIX &&
                 bm_cell_number(bm_sample_cell(sample, row, COLUMN)) <= SMALL_MATRIX;
        sorted &= row == first || node >= bm_cell_number(bm_sample_cell(sample, row - 1, ROW));
    }
    bool repeats = bm_strip_facts_of(bm_column_strip(sample, ROW, first)).repeats;
    return sample->count - first <= SMALL_MATRIX && !small && !(sorted && repeats);
}

static bool has_kind(const bm_sample *sample, int64_t column, int64_t first, bm_value_kind kind) {
    for (int64_t row = first; row < sample->count; row++)
        if (bm_sample_cell(sample, row, column)->value.kind == kind)
            return true;
    return false;
}

/* For three columns whose second holds no names. */
static bool judge_three_columns(bm_reader *reader, const bm_sample *sample, bm_shape *shape) {
    int64_t first = shape->has_header;
    const bm_table_cell *corner = bm_sample_cell(sample, 0, ROW);
    bm_strip_facts rows = bm_strip_facts_of(bm_column_strip(sample, ROW, first));
    bm_strip_facts columns = bm_strip_facts_of(bm_column_strip(sample, COLUMN, first));
    if (bm_cell_is_empty(corner) || !columns.all_whole)
        return true;
    shape->is_edge_list =
        (first && find_field(sample, WEIGHT) == WEIGHT) || (rows.texts > 0 && rows.repeats);
    if (shape->is_edge_list || !rows.all_whole)
        return true;
    bool real_weights = has_kind(sample, WEIGHT, first, BM_VALUE_REAL) &&
                        !has_kind(sample, ROW, first, BM_VALUE_REAL) &&
                        !has_kind(sample, COLUMN, first, BM_VALUE_REAL);
    shape->is_edge_list = real_weights && rows.repeats && sample->count - first > SMALL_MATRIX;
    if (shape->is_edge_list || (!real_weights && is_small_matrix(sample, first)))
        return true;
    return bm_input_fail(&reader->input, bm_sample_place(sample),
                         "three columns of numbers can be a matrix or an edge list; settle it "
                         "with --format matrix or --format edges");
}

static bool check_unnamed_fields(bm_reader *reader, const bm_sample *sample, bm_variant variant) {
    const char *place = bm_sample_place(sample);
    const bm_record *top = &sample->records[0];
    if (sample->width < 2 || top->filled - sample->margin > FIELDS)
        return bm_input_fail(
            &reader->input, place,
            "an edge list has a row, a column and a weight on each line; with "
            "more columns, give the headings of those three with --fields ROW,COLUMN,WEIGHT");
    if (sample->width == 2 && variant != BM_TABLE_EDGES && !bm_sample_top_recurs(sample, ROW) &&
        !bm_sample_top_recurs(sample, COLUMN))
        return bm_input_fail(&reader->input, place,
                             "this line can be a header or a pair; make the header \"row,column\", "
                             "or pass --format edges for a pair");
    return true;
}

bool bm_judge_edge_list(bm_reader *reader, const bm_sample *sample, bm_variant variant,
                        bm_shape *shape) {
    *shape = (bm_shape){0};
    const char *names = reader->run->options->reading[BM_READ_FIELDS];
    if (variant != BM_VARIANT_AUTO && variant != BM_TABLE_EDGES)
        return !names ||
               bm_input_fail(&reader->input, NULL, "--fields is for edge lists, not matrices");
    if (names || names_its_fields(sample, shape->fields)) {
        shape->is_edge_list = shape->has_header = shape->names_fields = true;
        return names ? take_named_fields(reader, sample, names, shape->fields)
                     : check_rival_fields(reader, sample, shape->fields);
    }
    *shape = (bm_shape){.has_header = has_header(sample),
                        .fields = {ROW, COLUMN, sample->width > 2 ? WEIGHT : BM_NO_COLUMN}};
    shape->is_edge_list = variant == BM_TABLE_EDGES || has_column_labels(sample);
    if (!shape->is_edge_list && sample->width == FIELDS &&
        !judge_three_columns(reader, sample, shape))
        return false;
    return !shape->is_edge_list || check_unnamed_fields(reader, sample, variant);
}

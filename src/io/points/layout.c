#include "io/points/layout.h"

#include <strings.h>

static const char AXIS_WORDS[] = "x y z lat latitude lon lng long longitude easting northing ";
static const char LABEL_WORDS[] = "# id no no. nr nr. name label index idx key code node point ";

static bm_text full_name(bm_text heading) {
    if (bm_text_is(heading, "lat"))
        return bm_text_of("latitude");
    bool is_short =
        bm_text_is(heading, "lon") || bm_text_is(heading, "lng") || bm_text_is(heading, "long");
    return is_short ? bm_text_of("longitude") : heading;
}

int bm_compare_headings(bm_text one, bm_text other) {
    one = full_name(one);
    other = full_name(other);
    if (bm_text_size(one) != bm_text_size(other))
        return bm_text_size(one) < bm_text_size(other) ? -1 : 1;
    return strncasecmp(one.start, other.start, bm_text_size(one));
}

bool bm_names_axis(const bm_table_cell *heading) {
    return bm_cell_is_among(heading, AXIS_WORDS);
}

/* Such as shop_id, Shop ID or shopId, but not grid. */
static bool ends_in_id(bm_text text) {
    if (bm_text_size(text) < strlen("_id") || !bm_text_is((bm_text){text.end - 2, text.end}, "id"))
        return false;
    char before = text.end[-3];
    return strchr("_ -.", before) || (before >= 'a' && before <= 'z' && text.end[-2] == 'I');
}

/* pandas leaves the heading of its index empty, and reads that back as "Unnamed: 0". */
static bool names_label(const bm_table_cell *heading) {
    bm_text text = heading->text;
    return bm_cell_is_empty(heading) || bm_cell_is_among(heading, LABEL_WORDS) ||
           bm_text_is(text, "unnamed: 0") || ends_in_id(text);
}

const bm_table_cell *bm_heading(const bm_layout *layout, int64_t column) {
    const bm_sample *sample = layout->sample;
    if (layout->lacks_corner)
        column = column == 0 ? sample->records[0].count : column - 1;
    return bm_sample_cell(sample, 0, column);
}

static bool holds_text(const bm_sample *sample, int64_t column, int64_t first_row) {
    int64_t balance = 0;
    for (int64_t row = first_row; row < sample->count; row++) {
        const bm_table_cell *cell = bm_sample_cell(sample, row, column);
        balance += bm_cell_is_text(cell) - bm_cell_is_number(cell);
    }
    return balance > 0;
}

/* Whether every cell below the first record, from a column on, is written with a decimal mark. */
static bool holds_fractions(const bm_sample *sample, int64_t first_column) {
    for (int64_t row = 1; row < sample->count; row++)
        for (int64_t column = first_column; column < sample->width; column++)
            if (bm_sample_cell(sample, row, column)->value.kind != BM_VALUE_REAL)
                return false;
    return sample->count > 1;
}

/* pandas heads unnamed columns 0, 1, 2. */
static bool top_counts(const bm_sample *sample, int64_t first_column) {
    for (int64_t column = first_column; column < sample->width; column++) {
        bm_value value = bm_sample_cell(sample, 0, column)->value;
        if (value.kind != BM_VALUE_INTEGER || value.as.integer != column - first_column)
            return false;
    }
    return first_column < sample->width;
}

static bool top_names_columns(const bm_sample *sample) {
    bool has_name = false;
    for (int64_t column = 0; column < sample->width; column++) {
        const bm_table_cell *cell = bm_sample_cell(sample, 0, column);
        if (bm_cell_is_number(cell))
            return false;
        has_name |= bm_cell_is_name(cell) && !holds_text(sample, column, 1);
    }
    /* A first point may have the same word, such as "?", for each coordinate. */
    return has_name && !bm_strip_facts_of(bm_top_strip(sample, 0)).repeats;
}

static bool judge_header(bm_layout *layout) {
    const bm_sample *sample = layout->sample;
    const bm_table_cell *corner = bm_sample_cell(sample, 0, 0);
    layout->has_header =
        top_names_columns(sample) || (names_label(corner) && top_counts(sample, 1));
    int64_t first = bm_cell_is_text(corner);
    bool counts =
        top_counts(sample, first) && (sample->width - first > 3 || holds_fractions(sample, first));
    if (layout->has_header || !(counts || (first == 1 && names_label(corner))))
        return true;
    return bm_input_fail(&layout->reader->input, bm_sample_place(sample),
                         "the first row can be headings or a point; settle it with --format %s",
                         first ? "matrix-labelled or --format matrix-row-labels"
                               : "matrix-column-labels or --format matrix-plain");
}

static bool lacks_corner(const bm_sample *sample) {
    for (int64_t row = 1; row < sample->count; row++)
        if (sample->records[row].filled != sample->records[0].count + 1)
            return false;
    return sample->count > 1;
}

static bool is_axis(const bm_layout *layout, int64_t column) {
    for (int64_t axis = 0; axis < layout->dimensions; axis++)
        if (layout->axes[axis] == column)
            return true;
    return false;
}

static bool may_be_label(const bm_layout *layout, int64_t column) {
    const bm_table_cell *heading = bm_heading(layout, column);
    if (layout->has_header && names_label(heading))
        return column == 0 || !bm_cell_is_empty(heading);
    return !(layout->has_header && bm_names_axis(heading)) &&
           holds_text(layout->sample, column, layout->has_header);
}

static bm_strip_facts first_column_facts(const bm_layout *layout) {
    return bm_strip_facts_of(bm_column_strip(layout->sample, 0, layout->has_header));
}

static int64_t count_named_axes(const bm_layout *layout) {
    int64_t named = 0;
    for (int64_t column = 0; layout->has_header && column < layout->sample->width; column++)
        named += bm_names_axis(bm_heading(layout, column));
    return named;
}

/* A later column of text with repeats or gaps, beside coordinates that are known by name. */
static bool is_remark(const bm_layout *layout, int64_t column) {
    if (column == 0 || names_label(bm_heading(layout, column)))
        return false;
    bm_strip strip = bm_column_strip(layout->sample, column, 1);
    bm_strip_facts facts = bm_strip_facts_of(strip);
    return facts.repeats || facts.texts + facts.numbers < strip.length;
}

/* Beside coordinates that were chosen by heading, a first column of distinct whole numbers. */
static int64_t find_label(const bm_layout *layout) {
    bool has_names = layout->dimensions > 0 || count_named_axes(layout) > 1;
    for (int64_t column = 0; column < layout->sample->width; column++)
        if (may_be_label(layout, column) && !is_axis(layout, column) &&
            !(has_names && is_remark(layout, column)))
            return column;
    bm_strip_facts facts = first_column_facts(layout);
    bool is_spare =
        layout->dimensions > 0 && !is_axis(layout, 0) && !bm_names_axis(bm_heading(layout, 0));
    return is_spare && (facts.all_whole || facts.texts > 0) && !facts.repeats ? 0 : BM_NO_COLUMN;
}

static bool take_field(bm_layout *layout, bm_text name) {
    const bm_sample *sample = layout->sample;
    int64_t found = 0;
    int64_t matches = 0;
    for (int64_t column = 0; column < sample->width; column++)
        if (bm_compare_headings(bm_heading(layout, column)->text, name) == 0) {
            found = column;
            matches++;
        }
    const char *fault = matches == 0 ? "is not a heading here" : "heads several columns";
    if (matches != 1 || is_axis(layout, found))
        return bm_input_fail(&layout->reader->input, bm_sample_place(sample),
                             "\"%s\" of --fields %s", bm_excerpt_of(name).text,
                             matches == 1 ? "is given twice" : fault);
    layout->axes[layout->dimensions++] = found;
    return bm_poll(layout->reader->run, sample->width);
}

/* The first name may be that of the labels. */
static bool take_fields(bm_layout *layout, const char *names) {
    while (names) {
        const char *end = names + strcspn(names, ",");
        if (!take_field(layout, bm_text_trimmed((bm_text){names, end})))
            return false;
        names = *end ? end + 1 : NULL;
    }
    if (layout->dimensions > 1 && may_be_label(layout, layout->axes[0])) {
        layout->label = *layout->axes++;
        layout->dimensions--;
    }
    return true;
}

/* Columns of text beside named axes are remarks. Elsewhere they may be damaged coordinates. */
static bool take_other_columns(bm_layout *layout, bool doubts) {
    int64_t named = count_named_axes(layout);
    int64_t stray = BM_NO_COLUMN;
    for (int64_t column = 0; column < layout->sample->width; column++) {
        if (column == layout->label || (named > 1 && may_be_label(layout, column)))
            continue;
        layout->axes[layout->dimensions++] = column;
        if (layout->has_header &&
            (named > 0 ? !bm_names_axis(bm_heading(layout, column)) : may_be_label(layout, column)))
            stray = column;
    }
    return stray == BM_NO_COLUMN || !doubts || layout->sample->count == 1 ||
           bm_input_fail(&layout->reader->input, bm_sample_place(layout->sample),
                         "the column \"%s\" may not be a coordinate; name those that are with "
                         "--fields, as in --fields x,y",
                         bm_excerpt_of(bm_heading(layout, stray)->text).text);
}

/* Numbers that count the points would pass for one more coordinate. */
static bool refuse_numbering(const bm_layout *layout) {
    const bm_sample *sample = layout->sample;
    bm_strip_facts facts = first_column_facts(layout);
    if (layout->label == 0 || sample->width < 3 - layout->has_header ||
        sample->count - layout->has_header < 3 || !facts.all_whole || facts.repeats ||
        (layout->has_header && bm_names_axis(bm_heading(layout, 0))))
        return true;
    bool stands_out =
        bm_sample_cell(sample, 1, 0)->value.kind == BM_VALUE_INTEGER && holds_fractions(sample, 1);
    return !(facts.counts || stands_out) ||
           bm_input_fail(&layout->reader->input, bm_sample_place(sample),
                         "the first column can be labels or coordinates; settle it with %s",
                         layout->has_header
                             ? "--fields and the headings of the coordinates"
                             : "--format matrix-row-labels or --format matrix-plain");
}

bool bm_judge_layout(bm_layout *layout, bm_variant variant) {
    bm_reader *reader = layout->reader;
    const char *fields = reader->run->options->reading[BM_READ_FIELDS];
    bool is_free = variant == BM_VARIANT_AUTO;
    bool is_labelled = variant == BM_TABLE_LABELLED || variant == BM_TABLE_ROW_LABELS;
    layout->has_header =
        fields || variant == BM_TABLE_LABELLED || variant == BM_TABLE_COLUMN_LABELS;
    layout->label = is_labelled ? 0 : BM_NO_COLUMN;
    layout->axes = BM_NEW(reader->run, &reader->scratch, int64_t, layout->sample->width);
    if (!layout->axes || (is_free && !fields && !judge_header(layout)))
        return false;
    layout->lacks_corner = layout->has_header && lacks_corner(layout->sample);
    if (fields && !take_fields(layout, fields))
        return false;
    if (is_free && layout->label == BM_NO_COLUMN)
        layout->label = find_label(layout);
    if (fields)
        return true;
    return take_other_columns(layout, is_free) && (!is_free || refuse_numbering(layout)) &&
           (layout->dimensions > 0 || bm_input_fail(&reader->input, bm_sample_place(layout->sample),
                                                    "there are no coordinates in this file"));
}

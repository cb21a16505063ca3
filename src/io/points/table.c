/* Points from the records of a table. */
#include "io/points/layout.h"
#include "io/points/point_file.h"
#include "io/reading/labels.h"

#include <inttypes.h>

enum {
    MOST_HEADINGS_SHOWN = 4
};

typedef struct point_table {
    bm_point_file *file;
    bm_variant variant;
    size_t described; /* how much was said of the file before its table */
    bm_table table;
    bm_sample sample;
    bm_layout layout;
    bm_record record;
    bm_labels labels;
    size_t capacity; /* in points */
} point_table;

static const char *cell_fault(const bm_table_cell *cell) {
    if (cell->value.kind == BM_VALUE_WRONG_MARK)
        return "has the wrong decimal mark";
    if (cell->value.kind == BM_VALUE_TOO_LARGE || cell->value.kind == BM_VALUE_NAN)
        return bm_coordinate_fault(INFINITY);
    return bm_cell_is_number(cell) ? bm_coordinate_fault(bm_value_real(cell->value))
                                   : "is not a number";
}

static bool read_coordinate(point_table *own, int64_t column, double *coordinate) {
    const bm_input *input = &own->file->reader.input;
    const bm_table_cell *cell = &own->record.cells[column];
    const char *fault = cell_fault(cell);
    if (!fault) {
        bm_table_note_number(&own->table, cell);
        *coordinate = bm_value_real(cell->value);
        return true;
    }
    if (bm_cell_is_empty(cell))
        bm_input_record_failure(input, BIMATCH_BAD_INPUT, cell->text.start,
                                "a coordinate is missing");
    else
        bm_input_record_failure(input, BIMATCH_BAD_INPUT, cell->text.start,
                                "the coordinate \"%s\" %s", bm_excerpt_of(cell->text).text, fault);
    bm_table_explain_cell(&own->table, cell, column);
    return false;
}

static bool read_point(point_table *own) {
    bm_point_file *file = own->file;
    bm_reader *reader = &file->reader;
    const bm_layout *layout = &own->layout;
    const bm_table_cell *cells = own->record.cells + own->sample.margin;
    file->coordinates =
        bm_reserve(reader->run, &reader->scratch, file->coordinates, &own->capacity,
                   (size_t)file->count + 1, (size_t)file->dimensions * sizeof(double));
    if (!file->coordinates ||
        (layout->label != BM_NO_COLUMN && !bm_label_add(&own->labels, cells[layout->label].text)))
        return false;
    double *point = file->coordinates + file->count++ * file->dimensions;
    for (int64_t axis = 0; axis < file->dimensions; axis++)
        if (!read_coordinate(own, own->sample.margin + layout->axes[axis], point + axis))
            return false;
    const char *fault = bm_point_fault(file, point);
    return !fault || bm_input_fail(&reader->input, cells->text.start, "this point %s", fault);
}

/* The first record sets the width. A later one that is wider is at fault, not the rest. */
static int64_t table_end(const point_table *own) {
    const bm_record *first = &own->sample.records[0];
    return BM_MIN(first->count + own->layout.lacks_corner, own->sample.margin + own->sample.width);
}

static bool check_sample_widths(const point_table *own) {
    const bm_sample *sample = &own->sample;
    for (int64_t row = 1; row < sample->count; row++)
        if (!bm_table_check_width(&own->table, &sample->records[row], sample->margin,
                                  table_end(own)))
            return false;
    return true;
}

static bool read_points(point_table *own) {
    own->table.next = own->sample.starts[0];
    if (own->layout.has_header)
        bm_table_next_filled(&own->table, &own->record);
    while (bm_table_next_filled(&own->table, &own->record))
        if (!bm_table_check_width(&own->table, &own->record, own->sample.margin, table_end(own)) ||
            !read_point(own))
            return false;
    return bm_ok(own->file->reader.run);
}

/* With no header below it, a title may be a point that lacks its coordinates, or the heading of
 * one column with decimal commas. */
static bool check_title(point_table *own) {
    const bm_input *input = &own->file->reader.input;
    bm_table table = own->table;
    if (!own->sample.has_title || own->layout.has_header ||
        !bm_table_next_filled(&table, &own->record))
        return bm_ok(input->run);
    const bm_table_cell *title = own->record.cells;
    if (own->record.count == 1 && table.separator == ',' && bm_names_axis(title))
        return bm_input_fail(input, title->text.start,
                             "one heading stands above several cells; if the commas are decimal "
                             "marks, add --separator semicolon");
    return own->layout.label != 0 || !own->sample.title_fills_row ||
           bm_input_fail(input, title->text.start, "the point \"%s\" has no coordinates",
                         bm_excerpt_of(title->text).text);
}

static void describe(const point_table *own) {
    const bm_layout *layout = &own->layout;
    bm_reader *reader = layout->reader;
    const bm_text *headings = own->file->headings;
    reader->description[own->described] = '\0';
    bm_describe(reader, "%" PRId64 " in %" PRId64 "-D", own->file->count, layout->dimensions);
    for (int64_t axis = 0; headings && axis < layout->dimensions; axis++) {
        bool is_last = axis + 1 == layout->dimensions;
        bool skips = layout->dimensions > MOST_HEADINGS_SHOWN;
        if (axis == 0 || is_last || !skips)
            bm_describe(reader, "%s%s%s", axis == 0 ? " (" : (skips ? " to " : ", "),
                        bm_excerpt_of(headings[axis]).text, is_last ? ")" : "");
    }
    if (layout->label != BM_NO_COLUMN && headings &&
        !bm_cell_is_empty(bm_heading(layout, layout->label)))
        bm_describe(reader, " labelled by %s",
                    bm_excerpt_of(bm_heading(layout, layout->label)->text).text);
    else if (layout->label != BM_NO_COLUMN)
        bm_describe(reader, " with labels");
    bm_table_describe(&own->table, own->sample.has_title);
}

static bool start_points(point_table *own) {
    bm_point_file *file = own->file;
    bm_reader *reader = &file->reader;
    bm_free(reader->run, &reader->scratch, file->coordinates);
    file->coordinates = NULL;
    file->headings = NULL;
    file->count = 0;
    file->dimensions = own->layout.dimensions;
    own->capacity = 0;
    own->labels = (bm_labels){.reader = reader, .side = file->side};
    if (own->layout.has_header)
        file->headings = BM_NEW(reader->run, &reader->scratch, bm_text, file->dimensions);
    for (int64_t axis = 0; file->headings && axis < file->dimensions; axis++)
        file->headings[axis] = bm_heading(&own->layout, own->layout.axes[axis])->text;
    return bm_ok(reader->run);
}

static bool read_pass(void *data) {
    point_table *own = data;
    bm_reader *reader = &own->file->reader;
    bool may_have_title = own->variant != BM_TABLE_PLAIN && own->variant != BM_TABLE_ROW_LABELS;
    own->layout = (bm_layout){.reader = reader, .sample = &own->sample};
    if (!bm_sample_take(&own->sample, own->table, may_have_title))
        return false;
    if (own->sample.count > 0 &&
        !(bm_judge_layout(&own->layout, own->variant) && check_title(own) &&
          check_sample_widths(own) && start_points(own) && read_points(own)))
        return false;
    if (own->file->count == 0)
        return bm_input_fail(&reader->input, NULL, "there are no points in this file");
    describe(own);
    return true;
}

/* A sum left at the foot of a sheet would be matched like any point. */
static bool refuse_total(const point_table *own) {
    bm_table_cell last = {.text = own->labels.texts[own->labels.count - 1]};
    return own->variant != BM_VARIANT_AUTO || !bm_cell_is_among(&last, "total totals sum ") ||
           bm_input_fail(&own->file->reader.input, last.text.start,
                         "the last point, \"%s\", looks like a sum; remove it, or keep it by "
                         "naming the format, such as --format matrix-labelled",
                         bm_excerpt_of(last.text).text);
}

bool bm_read_point_table(bm_point_file *file, bm_variant variant) {
    bm_reader *reader = &file->reader;
    point_table own = {.file = file, .variant = variant, .described = strlen(reader->description)};
    return bm_table_open(&own.table, reader, true) && bm_table_read(&own.table, read_pass, &own) &&
           bm_check_node_count(reader, NULL, file->count) &&
           (own.labels.count == 0 || (refuse_total(&own) && bm_labels_keep(&own.labels)));
}

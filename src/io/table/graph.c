/* From the records of a table whose shape is known to a graph. */
#include "io/table/graph.h"

#include "io/reading/collect.h"
#include "io/reading/labels.h"
#include "io/table/shape.h"

typedef struct table_file {
    bm_reader *reader;
    bm_variant variant;
    size_t described; /* how much was said of the file before its table */
    bm_table table;
    bm_sample sample;
    bm_shape shape;
    bm_record record;
    bm_collector collector;
    bm_labels labels[2];
} table_file;

static bool refuse_no_weights(const bm_reader *reader) {
    return bm_input_fail(&reader->input, reader->input.text.end,
                         "there are no weights in this file");
}

static bool read_edge(table_file *file) {
    const bm_table_cell *cells = file->record.cells + file->sample.margin;
    const int64_t *fields = file->shape.fields;
    bm_table_cell weight = {cells->text, {.as.integer = 1}};
    if (fields[2] != BM_NO_COLUMN)
        weight = cells[fields[2]];
    bm_table_note_number(&file->table, &weight);
    int64_t row = bm_label_node(&file->labels[BIMATCH_ROWS], cells[fields[0]].text);
    int64_t column = bm_label_node(&file->labels[BIMATCH_COLUMNS], cells[fields[1]].text);
    return bm_ok(file->reader->run) &&
           bm_collect_edge(&file->collector, row, column, weight.value, weight.text);
}

static void describe_fields(const table_file *file, int count) {
    for (int field = 0; field < count; field++) {
        bm_text heading = bm_sample_cell(&file->sample, 0, file->shape.fields[field])->text;
        bm_describe(file->reader, "%s%s", field ? ", " : " (using ", bm_excerpt_of(heading).text);
    }
    bm_describe(file->reader, ")");
}

static bool read_edge_list(table_file *file) {
    const bm_sample *sample = &file->sample;
    bm_labels *labels = file->labels;
    bool weighted = file->shape.fields[2] != BM_NO_COLUMN;
    const int64_t *fields = file->shape.fields;
    int64_t last_label = BM_MAX(fields[0], fields[1]);
    int64_t end = bm_sample_end(sample, BM_MAX(last_label, fields[2]));
    file->table.next = sample->starts[0];
    if (file->shape.has_header)
        bm_table_next_filled(&file->table, &file->record);
    while (bm_table_next_filled(&file->table, &file->record))
        if (!bm_table_check_width(&file->table, &file->record, sample->margin, end) ||
            !read_edge(file))
            return false;
    /* Any line of words would pass for a header, and any text for an empty graph. */
    if (labels[0].count == 0 && !file->shape.names_fields && file->variant == BM_VARIANT_AUTO)
        return refuse_no_weights(file->reader);
    bm_describe(file->reader, "edge list%s%s", weighted ? "" : " of weight 1",
                file->shape.has_header ? " with a header" : "");
    if (file->shape.has_header && sample->width > 2 + weighted)
        describe_fields(file, 2 + weighted);
    return bm_set_sides(file->reader, NULL, labels[0].count, labels[1].count, 0) &&
           bm_labels_keep(&labels[0]) && bm_labels_keep(&labels[1]) &&
           bm_finish_edges(&file->collector);
}

static bool read_column_labels(table_file *file, int64_t first) {
    if (!bm_table_next_filled(&file->table, &file->record))
        return false;
    for (int64_t at = first - file->shape.lacks_corner; at < file->record.filled; at++)
        if (!bm_label_add(&file->labels[BIMATCH_COLUMNS], file->record.cells[at].text))
            return false;
    return true;
}

static bool read_weights(table_file *file, int64_t row, int64_t first, int64_t columns) {
    const bm_table_cell *cell = file->record.cells + first;
    for (int64_t column = 0; column < columns; column++, cell++) {
        bm_table_note_number(&file->table, cell);
        if (bm_collect_cell(&file->collector, row, column, cell->value, cell->text))
            continue;
        if (file->reader->run->status == BIMATCH_BAD_INPUT ||
            file->reader->run->status == BIMATCH_BAD_WEIGHT)
            bm_table_explain_cell(&file->table, cell, first + column);
        return false;
    }
    return true;
}

/* A sum left at the foot or the side of a sheet would be matched like any node. */
static bool refuse_totals(const table_file *file, const bm_labels *labels) {
    if (labels->count < 2 || file->variant > BM_TABLE_MATRIX)
        return true;
    bm_text last = labels->texts[labels->count - 1];
    if (!bm_text_is(last, "total") && !bm_text_is(last, "totals") && !bm_text_is(last, "sum") &&
        !bm_text_is(last, "grand total"))
        return true;
    return bm_input_fail(&file->reader->input, last.start,
                         "the last %s, \"%s\", looks like a sum; remove it, or keep it by naming "
                         "the format, such as --format matrix-labelled",
                         bm_side_name(labels->side), bm_excerpt_of(last).text);
}

/* pandas heads unnamed columns 0, 1, 2; that shows only when the rest is square. */
static bool refuse_counting_header(const table_file *file, int64_t rows, int64_t columns) {
    const bm_sample *sample = &file->sample;
    if (file->shape.has_header || file->variant > BM_TABLE_MATRIX || rows != columns + 1 ||
        columns < 4 || bm_cell_number(bm_sample_cell(sample, 0, 0)) != 0 ||
        !bm_strip_facts_of(bm_top_strip(sample, 0)).counts)
        return true;
    return bm_input_fail(&file->reader->input, bm_sample_place(sample),
                         "the first row can be labels or weights; settle it with --format "
                         "matrix-column-labels or --format matrix-plain");
}

static bool finish_matrix(table_file *file, int64_t rows, int64_t columns) {
    static const char *const LABELLINGS[2][2] = {{"no", "row"}, {"column", "row and column"}};
    const bm_shape *shape = &file->shape;
    bm_describe(file->reader, "matrix with %s labels",
                LABELLINGS[shape->has_header][shape->has_row_labels]);
    if ((rows == 0 || columns == 0) && file->variant == BM_VARIANT_AUTO)
        return refuse_no_weights(file->reader);
    return bm_set_sides(file->reader, NULL, rows, columns, 0) &&
           refuse_totals(file, &file->labels[0]) && refuse_totals(file, &file->labels[1]) &&
           refuse_counting_header(file, rows, columns) &&
           (!shape->has_row_labels || bm_labels_keep(&file->labels[BIMATCH_ROWS])) &&
           (!shape->has_header || bm_labels_keep(&file->labels[BIMATCH_COLUMNS])) &&
           bm_finish_matrix(&file->collector, false);
}

/* With no label to tell, a record of empty cells is a row with no edge. */
static bool read_matrix(table_file *file) {
    const bm_shape *shape = &file->shape;
    int64_t margin = file->sample.margin;
    int64_t first = margin + shape->has_row_labels;
    /* With no header below it, a label beside empty cells is a row with no edge, not a title. */
    if (shape->has_row_labels && !shape->has_header && file->sample.title_fills_row)
        file->sample.has_title = false;
    if (shape->has_header || file->sample.has_title)
        file->table.next = file->sample.starts[0];
    if (shape->has_header && !read_column_labels(file, first))
        return false;
    int64_t columns = file->labels[BIMATCH_COLUMNS].count;
    int64_t rows = 0;
    while (shape->has_row_labels ? bm_table_next_filled(&file->table, &file->record)
                                 : bm_table_next(&file->table, &file->record)) {
        if (rows == 0 && !shape->has_header)
            columns = BM_MAX(file->record.count - first, 0);
        if (!bm_table_check_width(&file->table, &file->record, margin, first + columns) ||
            (shape->has_row_labels &&
             !bm_label_add(&file->labels[BIMATCH_ROWS], file->record.cells[margin].text)) ||
            !read_weights(file, rows++, first, columns))
            return false;
    }
    return finish_matrix(file, rows, columns);
}

/* A second pass begins with a new graph. */
static bool start_pass(table_file *file) {
    bm_reader *reader = file->reader;
    if (file->collector.reader) {
        bm_graph_free(reader->run, reader->graph);
        reader->graph = bm_graph_new(reader->run, BM_GRAPH_MATRIX, BIMATCH_INT64, 0, 0);
    }
    reader->description[file->described] = '\0';
    file->collector = (bm_collector){.reader = reader};
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        file->labels[side] = (bm_labels){.reader = reader, .side = side};
    return reader->graph != NULL;
}

static bool read_pass(void *data) {
    table_file *file = data;
    bm_reader *reader = file->reader;
    bm_variant variant = file->variant;
    bool may_have_title = variant != BM_TABLE_PLAIN && variant != BM_TABLE_ROW_LABELS;
    if (!start_pass(file) || !bm_sample_take(&file->sample, file->table, may_have_title))
        return false;
    if (file->sample.count == 0 && variant != BM_TABLE_PLAIN && variant != BM_TABLE_MATRIX)
        return refuse_no_weights(reader);
    if (!bm_judge_edge_list(reader, &file->sample, variant, &file->shape))
        return false;
    bool read =
        file->shape.is_edge_list
            ? read_edge_list(file)
            : bm_judge_matrix(reader, &file->sample, variant, &file->shape) && read_matrix(file);
    bm_table_describe(&file->table, file->sample.has_title);
    return read;
}

bool bm_read_table(bm_reader *reader, bm_variant variant) {
    table_file file = {
        .reader = reader, .variant = variant, .described = strlen(reader->description)};
    return bm_table_open(&file.table, reader, true) && bm_table_read(&file.table, read_pass, &file);
}

#include "io/formats/capacity_file.h"

#include "io/reading/node_index.h"
#include "io/table/shape.h"
#include "io/xlsx/workbook.h"

#include <inttypes.h>
#include <math.h>

static const char CAPACITY_WORDS[] = "capacity capacities cap seats places slots spots quota limit "
                                     "max maximum load size count ";

typedef struct capacity_file {
    bm_reader reader;
    bimatch_side side;
    bm_node_index index;
    size_t described; /* how much was said of the file before its table */
    bm_table table;
    bm_sample sample;
    bool has_header;
    int64_t label_field; /* both from the margin */
    int64_t number_field;
    const char **places; /* where each node was given */
    int64_t *capacities;
    bm_text fault[2]; /* the first label and number that is no count; a second pass may mend it */
} capacity_file;

static bool names_node(const capacity_file *file, int64_t row, int64_t column) {
    bm_text cell = bm_sample_cell(&file->sample, row, column)->text;
    return bm_node_index_find(&file->index, cell) != BM_UNKNOWN_NODE;
}

static int64_t count_named_nodes(const capacity_file *file, int64_t column) {
    int64_t named = 0;
    for (int64_t row = 1; row < file->sample.count; row++)
        named += names_node(file, row, column);
    return named;
}

/* Under a header that names the capacity, the labels are the column that fits the graph best. */
static bool find_named_fields(capacity_file *file) {
    const bm_sample *sample = &file->sample;
    int64_t headings = 0;
    int64_t most = -1;
    for (int64_t column = 0; column < sample->width; column++) {
        if (bm_cell_is_among(bm_sample_cell(sample, 0, column), CAPACITY_WORDS)) {
            file->number_field = column;
            headings++;
        } else if (count_named_nodes(file, column) > most) {
            file->label_field = column;
            most = count_named_nodes(file, column);
        }
    }
    return headings == 1 && most >= 0 && !bm_cell_is_number(bm_sample_cell(sample, 0, 1));
}

static bool find_fields(capacity_file *file) {
    const bm_sample *sample = &file->sample;
    file->has_header = find_named_fields(file);
    if (file->has_header || sample->count == 0)
        return bm_ok(file->reader.run);
    if (sample->width < 2 || sample->records[0].filled - sample->margin > 2)
        return bm_input_fail(&file->reader.input, bm_sample_place(sample),
                             "a capacity file has a label and a number on each line; with more "
                             "columns, a header must name one of them capacity");
    file->label_field = 0;
    file->number_field = 1;
    /* pandas leaves the heading of its index empty. */
    file->has_header = bm_cell_is_empty(bm_sample_cell(sample, 0, 0)) ||
                       (bm_cell_is_name(bm_sample_cell(sample, 0, 1)) && !names_node(file, 0, 0));
    return bm_ok(file->reader.run);
}

static bm_excerpt node_name(const capacity_file *file, int64_t node) {
    char text[BIMATCH_TEXT_SIZE];
    return bm_excerpt_of(bm_text_of(bm_graph_label(file->reader.graph, file->side, node, text)));
}

static bool refuse_label(const capacity_file *file, bm_text label, int64_t found) {
    const bm_input *input = &file->reader.input;
    const char *side = bm_side_name(file->side);
    int64_t nodes = file->reader.graph->nodes[file->side];
    if (found >= 0)
        return bm_input_fail(input, label.start, "the %s \"%s\" was already given on line %" PRId64,
                             side, bm_excerpt_of(label).text,
                             bm_input_line(input, file->places[found]));
    if (found == BM_SEVERAL_NODES)
        return bm_input_fail(input, label.start,
                             "\"%s\" can mean several %ss; spell it as the graph does",
                             bm_excerpt_of(label).text, side);
    if (nodes == 0)
        return bm_input_fail(input, label.start, "the graph has no %ss", side);
    return bm_input_fail(
        input, label.start, "the graph has no %s \"%s\"; its %ss go from \"%s\" to \"%s\"", side,
        bm_excerpt_of(label).text, side, node_name(file, 0).text, node_name(file, nodes - 1).text);
}

/* Negative for a cell that holds no count. */
static int64_t count_in(const bm_table_cell *cell) {
    if (cell->value.kind == BM_VALUE_INTEGER)
        return cell->value.as.integer;
    double real = cell->value.kind == BM_VALUE_REAL ? cell->value.as.real : -1;
    return real >= 0 && real < 0x1p53 && real == floor(real) ? (int64_t)real : -1;
}

static bool read_line(capacity_file *file, const bm_table_cell *cells) {
    bm_text label = cells[file->label_field].text;
    const bm_table_cell *number = &cells[file->number_field];
    int64_t node = bm_node_index_find(&file->index, label);
    if (node < 0 || file->places[node])
        return refuse_label(file, label, node);
    file->places[node] = label.start;
    file->capacities[node] = count_in(number);
    bm_table_note_number(&file->table, number);
    if (file->capacities[node] < 0 && !file->fault[0].start) {
        file->fault[0] = label;
        file->fault[1] = number->text;
    }
    return true;
}

static bool read_lines(capacity_file *file) {
    const bm_sample *sample = &file->sample;
    if (sample->count == 0)
        return true;
    int64_t end = bm_sample_end(sample, BM_MAX(file->label_field, file->number_field));
    bm_record record = {0};
    file->table.next = sample->starts[0];
    if (file->has_header)
        bm_table_next_filled(&file->table, &record);
    while (bm_table_next_filled(&file->table, &record))
        if (!bm_table_check_width(&file->table, &record, sample->margin, end) ||
            !read_line(file, record.cells + sample->margin))
            return false;
    return bm_ok(file->reader.run);
}

static bool read_pass(void *data) {
    capacity_file *file = data;
    file->fault[0].start = NULL;
    memset((void *)file->places, 0,
           (size_t)file->reader.graph->nodes[file->side] * sizeof *file->places);
    if (!bm_sample_take(&file->sample, file->table, true) || !find_fields(file))
        return false;
    file->reader.description[file->described] = '\0';
    bm_describe(&file->reader, "a table%s", file->has_header ? " with a header" : "");
    bm_table_describe(&file->table, file->sample.has_title);
    return read_lines(file);
}

static bool check_counts(const capacity_file *file) {
    const bm_text *fault = file->fault;
    return !fault[0].start ||
           bm_input_fail(&file->reader.input, fault[1].start,
                         "the capacity of \"%s\" is \"%s\", not a whole number of 0 or more",
                         bm_excerpt_of(fault[0]).text, bm_excerpt_of(fault[1]).text);
}

static bool check_complete(const capacity_file *file) {
    int64_t absent = 0;
    int64_t first = 0;
    for (int64_t node = file->reader.graph->nodes[file->side] - 1; node >= 0; node--)
        if (!file->places[node]) {
            absent++;
            first = node;
        }
    if (absent == 0)
        return true;
    const char *side = bm_side_name(file->side);
    bm_input_record_failure(&file->reader.input, BIMATCH_BAD_INPUT, NULL,
                            "there is no capacity for the %s \"%s\"", side,
                            node_name(file, first).text);
    if (absent > 1)
        bm_explain(file->reader.run, " and %" PRId64 " more", absent - 1);
    bm_explain(file->reader.run, "; give each %s a line, with 0 if it takes nobody", side);
    return false;
}

static bool read_file(capacity_file *file, const char *path) {
    bm_reader *reader = &file->reader;
    bimatch_side side = file->side;
    int64_t nodes = reader->graph->nodes[side];
    file->places = BM_NEW(reader->run, &reader->scratch, const char *, nodes);
    file->capacities = BM_NEW(reader->run, &reader->scratch, int64_t, nodes);
    bm_describe(reader, "%s capacities from ", bm_side_name(side));
    if (!bm_ok(reader->run) || !bm_input_open(&reader->input, reader->run, path) ||
        !bm_open_text(reader, side == BIMATCH_ROWS ? BM_READ_ROW_CAPACITY_SHEET
                                                   : BM_READ_COLUMN_CAPACITY_SHEET))
        return false;
    file->described = strlen(reader->description);
    return bm_node_index_build(&file->index, reader, reader->graph, side) &&
           bm_table_open(&file->table, reader, false) &&
           bm_table_read(&file->table, read_pass, file) && check_counts(file) &&
           check_complete(file) &&
           bm_graph_set_capacities(reader->run, reader->graph, side, file->capacities, nodes) &&
           bm_keep_description(reader);
}

bool bm_read_capacities(bm_run *run, bimatch_graph *graph, bimatch_side side, const char *path) {
    capacity_file file = {.reader = {.run = run, .input.run = run, .graph = graph}, .side = side};
    bm_scanner_start(&file.reader.scanner);
    bool read = read_file(&file, path);
    bm_reader_close(&file.reader);
    return read;
}

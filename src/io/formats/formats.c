/* From a path to a graph: picks the format, runs its reader and says how the file was read. */
#include "io/formats/formats.h"

#include "io/reading/magnitudes.h"
#include "io/table/graph.h"
#include "io/xlsx/workbook.h"

#include <inttypes.h>
#include <string.h>

typedef struct file_format {
    const char *name;
    bool (*read)(bm_reader *reader, bm_variant variant);
    bool (*recognises)(bm_reader *reader);
    bm_variant variant;
    bool is_binary;
} file_format;

/* In the order of recognition, binary formats first. */
static const file_format FORMATS[] = {
    {"npy", bm_read_npy, bm_is_npy, BM_VARIANT_AUTO, true},
    {"mtx", bm_read_matrix_market, bm_is_matrix_market, BM_VARIANT_AUTO, false},
    {"rule", bm_read_rule, bm_is_rule, BM_VARIANT_AUTO, false},
    {"dimacs", bm_read_dimacs, bm_is_dimacs, BM_VARIANT_AUTO, false},
    {"orlib", bm_read_orlib, bm_is_orlib, BM_VARIANT_AUTO, false},
    {"orlib-dense", bm_read_orlib, NULL, BM_ORLIB_DENSE, false},
    {"orlib-sparse", bm_read_orlib, NULL, BM_ORLIB_SPARSE, false},
    {"edges", bm_read_table, NULL, BM_TABLE_EDGES, false},
    {"matrix", bm_read_table, NULL, BM_TABLE_MATRIX, false},
    {"matrix-plain", bm_read_table, NULL, BM_TABLE_PLAIN, false},
    {"matrix-labelled", bm_read_table, NULL, BM_TABLE_LABELLED, false},
    {"matrix-row-labels", bm_read_table, NULL, BM_TABLE_ROW_LABELS, false},
    {"matrix-column-labels", bm_read_table, NULL, BM_TABLE_COLUMN_LABELS, false},
};

static const file_format ANY_TABLE = {.read = bm_read_table};

/* NULL for "auto" and on failure. */
static const file_format *named_format(bm_run *run) {
    const char *name = run->options->format;
    if (name[0] == '\0' || strcmp(name, "auto") == 0)
        return NULL;
    for (size_t at = 0; at < BM_LENGTH(FORMATS); at++)
        if (strcmp(name, FORMATS[at].name) == 0)
            return &FORMATS[at];
    bm_record_failure(run, BIMATCH_BAD_INPUT, "\"%s\" is not a format; the formats are auto",
                      bm_excerpt_of((bm_text){name, name + strlen(name)}).text);
    for (size_t at = 0; at < BM_LENGTH(FORMATS); at++)
        bm_explain(run, ", %s", FORMATS[at].name);
    return NULL;
}

static const file_format *recognise(bm_reader *reader, bool binary) {
    for (const file_format *format = FORMATS; format < FORMATS + BM_LENGTH(FORMATS); format++)
        if (format->is_binary == binary && format->recognises && format->recognises(reader))
            return format;
    return binary ? NULL : &ANY_TABLE;
}

static bool read_content(bm_reader *reader, const file_format *format) {
    if (!format)
        format = recognise(reader, true);
    if (!format || !format->is_binary) {
        if (!bm_open_text(reader, BM_READ_SHEET))
            return false;
        bm_text rest = reader->input.text;
        bm_text line;
        if (!bm_next_filled_line(reader, &rest, &line))
            return bm_input_fail(&reader->input, NULL, "the file is empty");
    }
    if (!format)
        format = reader->input.is_sheet ? &ANY_TABLE : recognise(reader, false);
    if (format->read != bm_read_rule && reader->run->options->setting_count > 0)
        return bm_input_fail(&reader->input, NULL, "this is not a rule, so it has nothing to set");
    char *const *reading = reader->run->options->reading;
    if (format->read != bm_read_table && (reading[BM_READ_FIELDS] || reading[BM_READ_SHEET]))
        return bm_input_fail(&reader->input, NULL, "--fields and --sheet are for tables, not %s",
                             format->name);
    return format->read(reader, format->variant) && bm_ok(reader->run) &&
           bm_take_magnitudes(reader);
}

static void keep_description(bm_reader *reader) {
    bimatch_graph *graph = reader->graph;
    bm_describe(reader, ", %" PRId64 " x %" PRId64 ", %s weights", graph->nodes[BIMATCH_ROWS],
                graph->nodes[BIMATCH_COLUMNS],
                bm_type_is_integer(graph->type) ? "integer" : "real");
    bm_keep_description(reader);
}

bimatch_graph *bm_read_graph(bm_run *run, const char *path) {
    const file_format *format = named_format(run);
    bm_reader reader = {.run = run,
                        .graph = bm_graph_new(run, BM_GRAPH_MATRIX, BIMATCH_INT64, 0, 0)};
    if (!reader.graph)
        return NULL;
    bm_scanner_start(&reader.scanner);
    if (bm_input_open(&reader.input, run, path) && read_content(&reader, format))
        keep_description(&reader);
    bm_reader_close(&reader);
    if (bm_ok(run))
        return reader.graph;
    bm_graph_free(run, reader.graph);
    return NULL;
}

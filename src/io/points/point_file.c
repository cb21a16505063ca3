#include "io/points/point_file.h"

#include "core/points.h"
#include "io/points/layout.h"
#include "io/xlsx/workbook.h"
#include "io/xlsx/zip.h"

#include <inttypes.h>
#include <stdlib.h>

const char *bm_coordinate_fault(double coordinate) {
    if (!isfinite(coordinate))
        return "is not finite";
    return fabs(coordinate) > BM_LARGEST_COORDINATE ? "is beyond 1e130" : NULL;
}

const char *bm_point_fault(const bm_point_file *file, const double *point) {
    if (!file->refuses_origin)
        return NULL;
    for (int64_t axis = 0; axis < file->dimensions; axis++)
        if (point[axis] != 0)
            return NULL;
    return "is the origin, which has no cosine distance";
}

static bool find_variant(bm_run *run, bm_variant *variant) {
    static const struct {
        const char *name;
        bm_variant variant;
    } FORMATS[] = {
        {"", BM_VARIANT_AUTO},
        {"auto", BM_VARIANT_AUTO},
        {"matrix-plain", BM_TABLE_PLAIN},
        {"matrix-labelled", BM_TABLE_LABELLED},
        {"matrix-row-labels", BM_TABLE_ROW_LABELS},
        {"matrix-column-labels", BM_TABLE_COLUMN_LABELS},
    };
    for (size_t at = 0; at < BM_LENGTH(FORMATS); at++)
        if (strcmp(run->options->format, FORMATS[at].name) == 0) {
            *variant = FORMATS[at].variant;
            return true;
        }
    return bm_fail(run, BIMATCH_BAD_INPUT,
                   "the format of points is auto, matrix-plain, matrix-labelled, "
                   "matrix-row-labels or matrix-column-labels, not \"%s\"",
                   bm_excerpt_of(bm_text_of(run->options->format)).text);
}

static bool check_options(bm_run *run) {
    const bimatch_options *options = run->options;
    if (!options->reading[BM_READ_METRIC])
        return bm_fail(run, BIMATCH_BAD_INPUT, "points need --metric %s",
                       bm_reading_objection(BM_READ_METRIC, ""));
    return !(options->reading[BM_READ_WEIGHTS] || options->setting_count > 0) ||
           bm_fail(run, BIMATCH_BAD_INPUT, "--weights and --set are not for points");
}

/* The columns are on the same sheet as the rows, unless they have their own or no workbook. */
static bm_reading_option sheet_option(const bm_point_file *file) {
    char *const *reading = file->reader.run->options->reading;
    bool shares =
        reading[BM_READ_SHEET] && !reading[BM_READ_COLUMN_SHEET] && bm_is_zip(&file->reader.input);
    return file->side == BIMATCH_ROWS || shares ? BM_READ_SHEET : BM_READ_COLUMN_SHEET;
}

static bool read_side(bm_point_file *file, const char *path, bm_variant variant) {
    bm_reader *reader = &file->reader;
    bm_scanner_start(&reader->scanner);
    if (!bm_input_open(&reader->input, reader->run, path))
        return false;
    bm_reading_option sheet = sheet_option(file);
    if (!bm_is_npy(reader))
        return bm_open_text(reader, sheet) && bm_read_point_table(file, variant);
    if (reader->run->options->reading[sheet])
        return bm_input_fail(&reader->input, NULL, "--%s is for .xlsx workbooks, not .npy",
                             bm_reading_name(sheet));
    return bm_read_point_array(file);
}

static bool check_dimensions(const bm_point_file *rows, const bm_point_file *columns) {
    if (rows->dimensions == columns->dimensions)
        return true;
    return bm_input_fail(&columns->reader.input, NULL,
                         "its points have %" PRId64 " coordinate%s, but those of %s have %" PRId64
                         " (read as %s; %s)",
                         columns->dimensions, columns->dimensions == 1 ? "" : "s",
                         rows->reader.input.name, rows->dimensions, rows->reader.description,
                         columns->reader.description);
}

typedef struct named_axis {
    bm_text heading;
    int64_t axis;
} named_axis;

static int by_heading(const void *one, const void *other) {
    return bm_compare_headings(((const named_axis *)one)->heading,
                               ((const named_axis *)other)->heading);
}

/* NULL on failure. */
static const named_axis *sort_axes(bm_point_file *file) {
    named_axis *axes =
        BM_NEW(file->reader.run, &file->reader.scratch, named_axis, file->dimensions);
    if (!axes)
        return NULL;
    for (int64_t axis = 0; axis < file->dimensions; axis++)
        axes[axis] = (named_axis){file->headings[axis], axis};
    qsort(axes, (size_t)file->dimensions, sizeof *axes, by_heading);
    return axes;
}

/* Where `file` has a heading, trying its likely place first; -1 if nowhere. */
static int64_t find_axis(const bm_point_file *file, const named_axis *sorted, named_axis wanted) {
    if (bm_compare_headings(file->headings[wanted.axis], wanted.heading) == 0)
        return wanted.axis;
    const named_axis *found =
        bsearch(&wanted, sorted, (size_t)file->dimensions, sizeof *sorted, by_heading);
    return found ? found->axis : -1;
}

static bool reorder_axes(bm_point_file *file, const int64_t *sources) {
    bm_run *run = file->reader.run;
    double *old = BM_NEW(run, &file->reader.scratch, double, file->dimensions);
    for (int64_t node = 0; node < file->count && bm_poll(run, file->dimensions); node++) {
        double *point = file->coordinates + node * file->dimensions;
        memcpy(old, point, (size_t)file->dimensions * sizeof *old);
        for (int64_t axis = 0; axis < file->dimensions; axis++)
            point[axis] = old[sources[axis]];
    }
    bm_describe(&file->reader, ", reordered by heading");
    return bm_ok(run);
}

/* One file may have latitude first and the other longitude. */
static bool align_axes(const bm_point_file *rows, bm_point_file *columns) {
    bm_reader *reader = &columns->reader;
    if (!rows->headings || !columns->headings)
        return true;
    int64_t *sources = BM_NEW(reader->run, &reader->scratch, int64_t, rows->dimensions);
    bool *taken = BM_NEW_ZEROED(reader->run, &reader->scratch, bool, rows->dimensions);
    const named_axis *sorted = sort_axes(columns);
    int64_t moved = -1;
    bool complete = true;
    for (int64_t axis = 0; axis < rows->dimensions && bm_poll(reader->run, 1); axis++) {
        int64_t source = sources[axis] =
            find_axis(columns, sorted, (named_axis){rows->headings[axis], axis});
        complete = complete && source >= 0 && !taken[source];
        if (source >= 0)
            taken[source] = true;
        if (source >= 0 && source != axis)
            moved = source;
    }
    if (moved < 0 || !bm_ok(reader->run))
        return bm_ok(reader->run);
    return complete ? reorder_axes(columns, sources)
                    : bm_input_fail(&reader->input, columns->headings[moved].start,
                                    "the coordinate \"%s\" has another place in %s, and the other "
                                    "headings differ; give both files the same headings",
                                    bm_excerpt_of(columns->headings[moved]).text,
                                    rows->reader.input.name);
}

static bool join_sides(bm_point_file *rows, bm_point_file *columns) {
    bm_run *run = rows->reader.run;
    bimatch_graph *graph = rows->reader.graph;
    const char *metric = run->options->reading[BM_READ_METRIC];
    if (run->options->reading[BM_READ_FIELDS] && !rows->headings && !columns->headings)
        return bm_fail(run, BIMATCH_BAD_INPUT, "--fields is for tables, not .npy");
    if (!check_dimensions(rows, columns) || !align_axes(rows, columns))
        return false;
    graph->nodes[BIMATCH_ROWS] = rows->count;
    graph->nodes[BIMATCH_COLUMNS] = columns->count;
    return bm_keep_description(&rows->reader) && bm_keep_description(&columns->reader) &&
           bm_graph_set_points(run, graph, metric, rows->dimensions,
                               (const double *const[]){rows->coordinates, columns->coordinates});
}

bimatch_graph *bm_read_points(bm_run *run, const char *const paths[2]) {
    bm_variant variant = BM_VARIANT_AUTO;
    if (!check_options(run) || !find_variant(run, &variant))
        return NULL;
    const char *metric = run->options->reading[BM_READ_METRIC];
    bimatch_graph *graph = bm_graph_new(run, BM_GRAPH_POINTS, BIMATCH_FLOAT64, 0, 0);
    bm_point_file files[2];
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++)
        files[side] = (bm_point_file){.reader = {.run = run, .input.run = run, .graph = graph},
                                      .side = side,
                                      .refuses_origin = strcmp(metric, "cosine") == 0};
    bm_describe(&files[BIMATCH_ROWS].reader, "points with the %s metric: ", metric);
    if (graph && read_side(&files[BIMATCH_ROWS], paths[BIMATCH_ROWS], variant)) {
        files[BIMATCH_ROWS].reader.sheet_flag = NULL; /* later faults are not of this sheet */
        if (read_side(&files[BIMATCH_COLUMNS], paths[BIMATCH_COLUMNS], variant))
            join_sides(&files[BIMATCH_ROWS], &files[BIMATCH_COLUMNS]);
    }
    bm_reader_close(&files[BIMATCH_ROWS].reader);
    bm_reader_close(&files[BIMATCH_COLUMNS].reader);
    if (bm_ok(run))
        return graph;
    bm_graph_free(run, graph);
    return NULL;
}

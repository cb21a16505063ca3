#include "io/reading/magnitudes.h"

#include "io/reading/collect.h"

#include <math.h>

bool bm_allow_complex(bm_reader *reader, const char *place) {
    return reader->run->options->reading[BM_READ_WEIGHTS] ||
           bm_input_fail(&reader->input, place,
                         "complex numbers have no order; use their magnitudes with --weights abs "
                         "or --weights log-abs");
}

static bool store_magnitude(bm_reader *reader, const void *weight, bool as_log, bm_weight *into) {
    bimatch_type type = reader->graph->type;
    if (as_log || !bm_type_is_integer(type)) {
        double magnitude = fabs(bm_load_real(type, weight));
        into->real = as_log ? log(magnitude) : magnitude;
        return true;
    }
    int64_t integer = bm_load_integer(type, weight);
    if (integer == INT64_MIN)
        return bm_input_fail(
            &reader->input, NULL,
            "the magnitude of the weight -9223372036854775808 does not fit 64 bits");
    into->integer = integer < 0 ? -integer : integer;
    return true;
}

static bool is_edge(const bimatch_graph *graph, const void *weight, bool as_log) {
    return weight && !(as_log && bm_load_real(graph->type, weight) == 0);
}

static void discard(bm_reader *reader, const void *block) {
    bm_free(reader->run, &reader->graph->pool, (void *)block);
}

static bool convert_matrix(bm_reader *reader, bool as_log) {
    bimatch_graph *graph = reader->graph;
    int64_t rows = graph->nodes[BIMATCH_ROWS];
    int64_t count = rows * graph->nodes[BIMATCH_COLUMNS];
    bm_weight *weights = BM_NEW_ZEROED(reader->run, &graph->pool, bm_weight, count);
    uint8_t *missing = BM_NEW(reader->run, &graph->pool, uint8_t, count);
    bool any_missing = false;
    for (int64_t row = 0, at = 0; row < rows && bm_ok(reader->run); row++) {
        bm_row entries = bm_graph_row(graph, row);
        for (int64_t entry = 0; entry < entries.length && bm_poll(reader->run, 1); entry++, at++) {
            const void *weight = bm_row_weight(&entries, entry);
            missing[at] = !is_edge(graph, weight, as_log) ||
                          !store_magnitude(reader, weight, as_log, &weights[at]);
            any_missing |= missing[at];
        }
    }
    if (!graph->mapping)
        discard(reader, graph->matrix.cells);
    discard(reader, graph->matrix.missing);
    if (!any_missing)
        discard(reader, missing);
    graph->matrix =
        (bm_matrix){.cells = (const char *)weights, .missing = any_missing ? missing : NULL};
    bm_packed_strides(graph, false, sizeof *weights, graph->matrix.stride);
    bm_packed_strides(graph, false, 1, graph->matrix.missing_stride);
    return bm_ok(reader->run);
}

/* A reader's edges are its own and have 64-bit weights, so they change in place. */
static bool convert_edges(bm_reader *reader, bool as_log) {
    bimatch_graph *graph = reader->graph;
    int64_t *row_start = (int64_t *)graph->edges.row_start;
    int32_t *columns = (int32_t *)graph->edges.columns;
    bm_weight *weights = (bm_weight *)graph->edges.weights;
    int64_t kept = 0;
    for (int64_t row = 0, at = 0; row < graph->nodes[BIMATCH_ROWS]; row++) {
        for (; at < row_start[row + 1] && bm_poll(reader->run, 1); at++)
            if (is_edge(graph, &weights[at], as_log) &&
                store_magnitude(reader, &weights[at], as_log, &weights[kept]))
                columns[kept++] = columns[at];
        row_start[row + 1] = kept;
    }
    return bm_ok(reader->run);
}

bool bm_take_magnitudes(bm_reader *reader) {
    const char *option = reader->run->options->reading[BM_READ_WEIGHTS];
    bimatch_graph *graph = reader->graph;
    if (!option)
        return true;
    if (graph->kind == BM_GRAPH_RULE)
        return bm_input_fail(&reader->input, NULL,
                             "--weights is for listed weights; a rule can use abs() itself");
    bool as_log = strcmp(option, "log-abs") == 0;
    if (!(graph->kind == BM_GRAPH_MATRIX ? convert_matrix : convert_edges)(reader, as_log))
        return false;
    graph->type = bm_type_is_integer(graph->type) && !as_log ? BIMATCH_INT64 : BIMATCH_FLOAT64;
    if (!graph->positive_infinity.exists)
        graph->positive_infinity = graph->negative_infinity;
    graph->negative_infinity.exists = false;
    bm_describe(reader, as_log ? ", logarithms of the nonzero magnitudes" : ", magnitudes");
    return true;
}

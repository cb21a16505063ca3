#include "io/reading/collect.h"

#include "core/edge_list.h"

#include <inttypes.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64
};

/* Weights and mask are in the graph's pool, so that a matrix keeps them with no copy. */
static bool resize(bm_collector *into, size_t capacity, bool with_ends) {
    bm_run *run = into->reader->run;
    bm_pool *kept = &into->reader->graph->pool;
    bm_pool *scratch = &into->reader->scratch;
    into->weights = bm_resize(run, kept, into->weights, capacity, sizeof *into->weights);
    if (into->missing)
        into->missing = bm_resize(run, kept, into->missing, capacity, 1);
    if (with_ends) {
        for (int side = 0; side < 2; side++)
            into->ends[side] = bm_resize(run, scratch, into->ends[side], capacity, sizeof(int32_t));
        into->places = bm_resize(run, scratch, into->places, capacity, sizeof *into->places);
    }
    into->capacity = capacity;
    return bm_ok(run);
}

static inline bool make_room(bm_collector *into, bool with_ends) {
    return into->count < into->capacity ||
           resize(into, into->capacity + into->capacity / 2 + FIRST_CAPACITY, with_ends);
}

static inline bool append(bm_collector *into, bm_weight weight, bool missing) {
    if (into->missing)
        into->missing[into->count] = missing;
    into->weights[into->count++] = weight;
    return true;
}

static bool append_missing(bm_collector *into) {
    bm_reader *reader = into->reader;
    if (!into->missing)
        into->missing = BM_NEW_ZEROED(reader->run, &reader->graph->pool, uint8_t, into->capacity);
    return into->missing && append(into, (bm_weight){0}, true);
}

static bool append_real(bm_collector *into, bm_weight weight) {
    for (size_t at = 0; !into->as_reals && at < into->count; at++)
        into->weights[at].real = (double)into->weights[at].integer;
    into->as_reals = true;
    return append(into, weight, false);
}

static bool refuse(const bm_collector *into, bm_value_kind kind, bm_text source) {
    const bm_input *input = &into->reader->input;
    if (source.start == source.end)
        return bm_input_fail(input, source.start, "the weight is missing");
    const char *cause = "is not a number";
    if (kind == BM_VALUE_NAN)
        cause = "is NaN, which is neither a weight nor a missing edge";
    else if (kind == BM_VALUE_WRONG_MARK)
        cause = "does not have the table's decimal mark; see --decimal";
    else if (kind == BM_VALUE_TOO_LARGE)
        cause = "is too large for a double";
    bm_input_record_failure(input, kind == BM_VALUE_NAN ? BIMATCH_BAD_WEIGHT : BIMATCH_BAD_INPUT,
                            source.start, "the weight \"%s\" %s", bm_excerpt_of(source).text,
                            cause);
    return false;
}

static bool add_unusual(bm_collector *into, bm_cell cell, bm_value value, bm_text source) {
    bimatch_graph *graph = into->reader->graph;
    switch (value.kind) {
    case BM_VALUE_LONG_INTEGER:
        if (!into->long_integer.start)
            into->long_integer = source;
        return append_real(into, value.as);
    case BM_VALUE_INFINITE: {
        bm_cell *first = value.as.real > 0 ? &graph->positive_infinity : &graph->negative_infinity;
        if (!first->exists)
            *first = cell;
        return append_missing(into);
    }
    case BM_VALUE_MISSING:
        return append_missing(into);
    default:
        return refuse(into, value.kind, source);
    }
}

static inline bool add(bm_collector *into, int64_t row, int64_t column, bm_value value,
                       bm_text source) {
    if (value.kind == BM_VALUE_INTEGER)
        return append(
            into, into->as_reals ? (bm_weight){.real = (double)value.as.integer} : value.as, false);
    if (value.kind != BM_VALUE_REAL)
        return add_unusual(into, (bm_cell){true, row, column}, value, source);
    into->has_reals = true;
    return append_real(into, value.as);
}

bool bm_collect_cell(bm_collector *into, int64_t row, int64_t column, bm_value value,
                     bm_text source) {
    return make_room(into, false) && add(into, row, column, value, source);
}

bool bm_collect_edge(bm_collector *into, int64_t row, int64_t column, bm_value value,
                     bm_text source) {
    if (!make_room(into, true))
        return false;
    into->ends[BIMATCH_ROWS][into->count] = (int32_t)row;
    into->ends[BIMATCH_COLUMNS][into->count] = (int32_t)column;
    into->places[into->count] = source.start;
    return add(into, row, column, value, source);
}

bm_value bm_word_value(const bm_reader *reader, bm_text word) {
    bm_value value = bm_scan_value(&reader->scanner, word);
    if (value.kind == BM_VALUE_MISSING)
        value.kind = BM_VALUE_TEXT;
    return value;
}

static bool settle_type(const bm_collector *from) {
    from->reader->graph->type = from->as_reals ? BIMATCH_FLOAT64 : BIMATCH_INT64;
    if (from->long_integer.start && !from->has_reals)
        return bm_input_fail(&from->reader->input, from->long_integer.start,
                             "the integer %s does not fit 64 bits; write it with a decimal point "
                             "to have all weights read as doubles",
                             bm_excerpt_of(from->long_integer).text);
    return bm_ok(from->reader->run);
}

void bm_packed_strides(const bimatch_graph *graph, bool by_columns, size_t size,
                       ptrdiff_t stride[2]) {
    bimatch_side inner = by_columns ? BIMATCH_ROWS : BIMATCH_COLUMNS;
    stride[inner] = (ptrdiff_t)size;
    stride[!inner] = (ptrdiff_t)size * graph->nodes[inner];
}

bool bm_finish_matrix(bm_collector *from, bool by_columns) {
    if (!settle_type(from) || !resize(from, from->count, false))
        return false;
    bimatch_graph *graph = from->reader->graph;
    graph->kind = BM_GRAPH_MATRIX;
    graph->matrix = (bm_matrix){.cells = (const char *)from->weights, .missing = from->missing};
    bm_packed_strides(graph, by_columns, sizeof *from->weights, graph->matrix.stride);
    bm_packed_strides(graph, by_columns, 1, graph->matrix.missing_stride);
    return true;
}

static bool set_edges(const bm_collector *from) {
    bm_reader *reader = from->reader;
    bm_edge_list list = {(int64_t)from->count, from->ends[BIMATCH_ROWS],
                         from->ends[BIMATCH_COLUMNS], from->weights};
    int64_t twice[2] = {0};
    if (bm_graph_set_edges(reader->run, reader->graph, &list, twice) || !bm_ok(reader->run))
        return bm_ok(reader->run);
    char numbers[2][BIMATCH_TEXT_SIZE];
    bm_excerpt names[2];
    for (bimatch_side side = BIMATCH_ROWS; side <= BIMATCH_COLUMNS; side++) {
        const char *name =
            bm_graph_label(reader->graph, side, from->ends[side][twice[0]], numbers[side]);
        names[side] = bm_excerpt_of((bm_text){name, name + strlen(name)});
    }
    return bm_input_fail(&reader->input, from->places[twice[1]],
                         "row %s, column %s was already given on line %" PRId64, names[0].text,
                         names[1].text, bm_input_line(&reader->input, from->places[twice[0]]));
}

/* The missing edges have had their part in the search for repeated pairs. */
static bool set_present_edges(bm_collector *from) {
    bimatch_graph *graph = from->reader->graph;
    const void *blocks[] = {graph->edges.row_start, graph->edges.columns, graph->edges.weights};
    for (size_t block = 0; block < BM_LENGTH(blocks); block++)
        bm_free(from->reader->run, &graph->pool, (void *)blocks[block]);
    size_t kept = 0;
    for (size_t at = 0; at < from->count; at++) {
        from->ends[BIMATCH_ROWS][kept] = from->ends[BIMATCH_ROWS][at];
        from->ends[BIMATCH_COLUMNS][kept] = from->ends[BIMATCH_COLUMNS][at];
        from->weights[kept] = from->weights[at];
        kept += !from->missing[at];
    }
    from->count = kept;
    return set_edges(from);
}

bool bm_finish_edges(bm_collector *from) {
    bm_reader *reader = from->reader;
    reader->graph->kind = BM_GRAPH_EDGES;
    if (!settle_type(from) || !set_edges(from) || (from->missing && !set_present_edges(from)))
        return false;
    bm_free(reader->run, &reader->graph->pool, from->weights);
    bm_free(reader->run, &reader->graph->pool, from->missing);
    return true;
}

#include "support/samples.h"

#include "support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

static size_t cell_count(const sample *table) {
    return (size_t)table->rows * (size_t)table->columns;
}

sample sample_new(int rows, int columns, bimatch_type type) {
    sample table = {.rows = rows, .columns = columns, .type = type};
    table.present = zeroed(cell_count(&table), sizeof(bool));
    table.integers = zeroed(cell_count(&table), sizeof(int64_t));
    table.reals = zeroed(cell_count(&table), sizeof(double));
    return table;
}

void sample_free(sample *table) {
    free(table->present);
    free(table->integers);
    free(table->reals);
}

bool sample_is_integer(const sample *table) {
    return table->type == BIMATCH_INT64 || table->type == BIMATCH_INT32;
}

void sample_set(sample *table, int row, int column, double weight) {
    int cell = row * table->columns + column;
    table->present[cell] = true;
    if (sample_is_integer(table))
        table->integers[cell] = (int64_t)weight;
    else
        table->reals[cell] = table->type == BIMATCH_FLOAT32 ? (float)weight : weight;
}

sample sample_of(int rows, int columns, bimatch_type type, const double *weights) {
    sample table = sample_new(rows, columns, type);
    for (int cell = 0; cell < rows * columns; cell++)
        if (!isnan(weights[cell]))
            sample_set(&table, cell / columns, cell % columns, weights[cell]);
    return table;
}

/* Anywhere in the type's range, and often at its ends. */
static int64_t extreme_integer(uint64_t *seed, bimatch_type type, int shift) {
    int64_t highest = type == BIMATCH_INT32 ? INT32_MAX : INT64_MAX >> shift;
    int64_t size = highest - random_below(seed, random_below(seed, 2) ? 3 : highest);
    return random_below(seed, 2) ? size : -size - 1;
}

sample sample_random(uint64_t *seed, int rows, int columns) {
    static const double SPREADS[] = {1, 2, 5, 40, 1e6};
    sample table = sample_new(rows, columns, (bimatch_type)random_below(seed, 4));
    double few = 2.0 / (1 + fmax(rows, columns));
    double density = (double[]){1, 1, 0.7, 0.4, few, 2 * few}[random_below(seed, 6)];
    double spread = SPREADS[random_below(seed, 5)];
    double lowest = -floor(spread * (double)random_below(seed, 3) / 2);
    bool whole = random_below(seed, 2);
    bool extreme = sample_is_integer(&table) && random_below(seed, 3) == 0;
    bool is_product = random_below(seed, 8) == 0;
    int shift = (int)random_below(seed, 4) * 5;
    for (int cell = 0; cell < rows * columns; cell++) {
        if (random_unit(seed) >= density)
            continue;
        int row = cell / columns;
        int column = cell % columns;
        double weight = lowest + (is_product ? row * column : spread * random_unit(seed));
        sample_set(&table, row, column, whole ? floor(weight) : weight);
        if (extreme)
            table.integers[cell] = extreme_integer(seed, table.type, shift);
    }
    return table;
}

static ptrdiff_t weight_size(const sample *table) {
    return table->type == BIMATCH_FLOAT64 || table->type == BIMATCH_INT64 ? 8 : 4;
}

static void store_weight(const sample *table, int cell, double if_missing, void *place) {
    double real = table->present[cell] ? table->reals[cell] : if_missing;
    if (table->type == BIMATCH_FLOAT64)
        *(double *)place = real;
    else if (table->type == BIMATCH_FLOAT32)
        *(float *)place = (float)real;
    else if (table->type == BIMATCH_INT64)
        *(int64_t *)place = table->present[cell] ? table->integers[cell] : INT64_MIN;
    else
        *(int32_t *)place = (int32_t)table->integers[cell];
}

static bimatch_graph *listed_graph(const sample *table) {
    int32_t *rows = zeroed(cell_count(table), sizeof(int32_t));
    int32_t *columns = zeroed(cell_count(table), sizeof(int32_t));
    char *weights = zeroed(cell_count(table), sizeof(double));
    int64_t count = 0;
    for (int cell = 0; cell < table->rows * table->columns; cell++)
        if (table->present[cell]) {
            rows[count] = cell / table->columns;
            columns[count] = cell % table->columns;
            store_weight(table, cell, 0, weights + count++ * weight_size(table));
        }
    bimatch_graph *graph = NULL;
    assert_int_equal(bimatch_graph_from_edges(table->rows, table->columns, count, rows, columns,
                                              table->type, weights, &graph, NULL),
                     BIMATCH_OK);
    free(rows);
    free(columns);
    free(weights);
    return graph;
}

sample_graph sample_graph_new(const sample *table, sample_layout layout, bimatch_sense sense) {
    if (layout == LAYOUT_EDGES)
        return (sample_graph){.graph = listed_graph(table)};
    bool scattered = layout == LAYOUT_SCATTERED;
    bool masked =
        scattered || (sample_is_integer(table) && memchr(table->present, false, cell_count(table)));
    ptrdiff_t size = weight_size(table);
    ptrdiff_t step = scattered ? -2 * size : size;
    ptrdiff_t row_stride = layout == LAYOUT_BY_COLUMNS ? step : step * table->columns;
    ptrdiff_t column_stride = layout == LAYOUT_BY_COLUMNS ? step * table->rows : step;
    sample_graph made = {.cells = zeroed(cell_count(table), (size_t)llabs(step)),
                         .missing = zeroed(cell_count(table), 1)};
    char *origin = made.cells + (scattered ? -step * (ptrdiff_t)cell_count(table) : 0);
    double repelling = sense == BIMATCH_MAXIMIZE ? -INFINITY : INFINITY;
    for (int cell = 0; cell < table->rows * table->columns; cell++) {
        char *row = origin + cell / table->columns * row_stride;
        store_weight(table, cell, masked ? NAN : repelling,
                     row + cell % table->columns * column_stride);
        made.missing[cell] = !table->present[cell];
    }
    assert_int_equal(bimatch_graph_from_matrix(table->rows, table->columns, table->type, origin,
                                               row_stride, column_stride, &made.graph, NULL),
                     BIMATCH_OK);
    if (masked)
        bimatch_graph_set_missing(made.graph, made.missing, table->columns, 1, NULL);
    return made;
}

void sample_graph_free(sample_graph *made) {
    bimatch_graph_free(made->graph);
    free(made->cells);
    free(made->missing);
}

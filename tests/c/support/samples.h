/* A graph as a plain table of weights, and the same graph in each form the library takes. */
#ifndef TESTS_SUPPORT_SAMPLES_H
#define TESTS_SUPPORT_SAMPLES_H

#include "bimatch.h"

/* Arrays are by row. The weights are in `integers` or in `reals`, as the type says. */
typedef struct sample {
    int rows, columns;
    bimatch_type type;
    bool *present;
    int64_t *integers;
    double *reals;
} sample;

typedef enum sample_layout {
    LAYOUT_BY_ROWS,
    LAYOUT_BY_COLUMNS,
    LAYOUT_SCATTERED, /* backwards, with gaps, and always with a mask */
    LAYOUT_EDGES,
    LAYOUT_COUNT
} sample_layout;

typedef struct sample_graph {
    bimatch_graph *graph;
    char *cells;
    uint8_t *missing;
} sample_graph;

/* With no edges. */
sample sample_new(int rows, int columns, bimatch_type type);

/* Type, density and kind of weights are all drawn from the seed. */
sample sample_random(uint64_t *seed, int rows, int columns);

/* From weights by row, where NAN is a missing edge. */
sample sample_of(int rows, int columns, bimatch_type type, const double *weights);

void sample_set(sample *table, int row, int column, double weight);
bool sample_is_integer(const sample *table);
void sample_free(sample *table);

/* The sense decides which infinity marks a missing real. */
sample_graph sample_graph_new(const sample *table, sample_layout layout, bimatch_sense sense);
void sample_graph_free(sample_graph *made);

#endif

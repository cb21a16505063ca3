/* A graph and what is asked of it, all drawn from one seed. */
#ifndef TESTS_SOAK_QUESTION_H
#define TESTS_SOAK_QUESTION_H

#include "support/samples.h"

typedef enum size_band {
    BAND_TINY,
    BAND_MEDIUM,
    BAND_LARGE, /* where `auto` takes the market or cost scaling */
    BAND_COUNT
} size_band;

typedef struct question {
    size_band band;
    sample table;
    bimatch_sense sense;
    char size[BIMATCH_TEXT_SIZE];
    char threshold[BIMATCH_TEXT_SIZE]; /* "" if there is none */
    int64_t *capacities[2];            /* NULL: the side has none */
    /* If there is a metric, the table holds the distances between these points. */
    const char *metric;
    int dimensions;
    double *points[2];
    char description[160];
} question;

question question_new(uint64_t *seed);
void question_free(question *asked);

int nodes_of(const sample *table, bimatch_side side);
long double weight_of(const sample *table, int64_t cell);

#endif

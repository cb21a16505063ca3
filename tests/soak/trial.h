/* One seed's question, put to several solvers whose answers must be proved and must agree. */
#ifndef TESTS_SOAK_TRIAL_H
#define TESTS_SOAK_TRIAL_H

#include "question.h"

typedef enum route {
    ROUTE_DENSE,
    ROUTE_DENSE_PATHS,
    ROUTE_MARKET,
    ROUTE_SPARSE,
    ROUTE_SPARSE_PATHS,
    ROUTE_SCALING,
    ROUTE_SYMBOLIC,
    ROUTE_CLASSES,
    ROUTE_POINTS,
    ROUTE_CALLBACK,
    ROUTE_COUNT
} route;

typedef struct tally {
    int64_t graphs[BAND_COUNT];
    int64_t with_capacities;
    int64_t solves[ROUTE_COUNT];
    int64_t infeasible; /* among the solves */
    int64_t auctions;   /* solves in which bids were made */
    double worst_gap;   /* for each pair, relative to the weights that matter */
} tally;

const char *route_name(route way);

/* Prints what went wrong, if anything did. */
bool trial_passes(uint64_t seed, tally *counts);

#endif

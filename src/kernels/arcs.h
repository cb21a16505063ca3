/* The cheapest of a row's listed arcs at given prices. */
#ifndef BM_KERNELS_ARCS_H
#define BM_KERNELS_ARCS_H

#include "bimatch.h"

enum {
    BM_CHEAP_ARCS = 8,
    BM_ARC_PADDING = 16
};

/* The value of an arc is factor * weight + the price of its column. None may be NaN. */
typedef struct bm_arc_scan {
    const void *weights; /* of 64 bits */
    bool are_integers;
    const int32_t *columns;
    int64_t count; /* at least BM_CHEAP_ARCS */
    double factor;
    const double *prices;
    double *values; /* room for count + BM_ARC_PADDING; may be the weights */
} bm_arc_scan;

#endif

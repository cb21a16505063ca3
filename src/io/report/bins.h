/* The weights and the pairs of a result, gathered into a grid small enough to draw. */
#ifndef BM_IO_REPORT_BINS_H
#define BM_IO_REPORT_BINS_H

#include "query/index.h"

typedef struct bm_bin {
    double mean; /* of the weights of its edges */
    int64_t edges;
    int64_t pairs;
} bm_bin;

/* Arrays of two are indexed by bimatch_side. */
typedef struct bm_bins {
    int count[2];
    int64_t span[2];    /* nodes in each bin but perhaps the last */
    int32_t *row_place; /* if not NULL, the rows are reordered by their first partner */
    bool weights_sampled;
    bool pairs_sampled;
    bm_bin *cells; /* row by row */
} bm_bins;

/* The graph has nodes on both sides. Reads every stored edge, but samples any others. */
bool bm_gather_bins(bm_run *run, bm_pool *pool, const bimatch_result *result, bm_bins *bins);

#endif

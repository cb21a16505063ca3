/* Weights from a few points to many. */
#ifndef BM_KERNELS_DISTANCES_H
#define BM_KERNELS_DISTANCES_H

#include "core/computed.h"

/* Points are stored in blocks: the first coordinate of BM_BLOCK points, then their second, ... */
enum {
    BM_BLOCK = 16
};

typedef struct bm_distances {
    bm_metric metric;
    int32_t dimensions;
    const double *const *origins; /* each points into a block */
    int origin_count;
    const double *blocks;
    int32_t block_count;
    double *weights; /* BM_BLOCK for each block; a line of them for each origin */
    size_t line_length;
} bm_distances;

#endif

/* One side's points, in an order that keeps neighbours together: every aligned stretch of a power
 * of two of them is a cell of a k-d tree. That gives the tree, a well spread sample (one point from
 * each few), and searches that stay within the cache. */
#ifndef BM_COMPUTED_CLOUD_H
#define BM_COMPUTED_CLOUD_H

#include "core/memory.h"
#include "kernels/distances.h"

typedef struct bm_cloud {
    int32_t count;
    int32_t dimensions;
    int32_t *nodes; /* the graph's node for each point; NULL in a sample */
    double *blocks; /* as kernels/distances.h lays them out; the last is filled with copies */
} bm_cloud;

/* `count` is at least 1. */
bool bm_cloud_make(bm_run *run, bm_pool *pool, const double *coordinates, int32_t count,
                   int32_t dimensions, bm_cloud *cloud);

/* One point from each `stride`. */
bool bm_cloud_sample(bm_run *run, bm_pool *pool, const bm_cloud *whole, int32_t stride,
                     bm_cloud *sample);

/* The point's first coordinate; each next one is BM_BLOCK further on. */
static inline double *bm_cloud_point(const bm_cloud *cloud, int64_t point) {
    return cloud->blocks + point / BM_BLOCK * BM_BLOCK * cloud->dimensions + point % BM_BLOCK;
}

static inline int32_t bm_cloud_blocks(const bm_cloud *cloud) {
    return (cloud->count + BM_BLOCK - 1) / BM_BLOCK;
}

#endif

/* Weights that are worked out when needed, and never stored: between points, or by the caller. */
#ifndef BM_CORE_COMPUTED_H
#define BM_CORE_COMPUTED_H

#include "bimatch.h"

#include <math.h>

typedef enum bm_metric {
    BM_METRIC_EUCLIDEAN,
    BM_METRIC_SQEUCLIDEAN,
    BM_METRIC_MANHATTAN,
    BM_METRIC_COSINE,
    BM_METRIC_DOT
} bm_metric;

/* Coordinates are finite and at most 1e130 in size, so that no weight overflows. Under cosine each
 * point has been scaled to length 1. */
typedef struct bm_points {
    bm_metric metric;
    int32_t dimensions;           /* at least 1 */
    const double *coordinates[2]; /* by bimatch_side, one point after another */
} bm_points;

typedef struct bm_callback {
    bimatch_block_callback fill;
    void *data;
} bm_callback;

/* A weight is the finished sum of one term for each axis, added in order from 0. Code that keeps to
 * these steps gets the same bits. */
static inline double bm_metric_term(bm_metric metric, double a, double b) {
    if (metric == BM_METRIC_COSINE || metric == BM_METRIC_DOT)
        return a * b;
    return metric == BM_METRIC_MANHATTAN ? fabs(a - b) : (a - b) * (a - b);
}

static inline double bm_metric_finish(bm_metric metric, double sum) {
    if (metric == BM_METRIC_EUCLIDEAN)
        return sqrt(sum);
    return metric == BM_METRIC_COSINE ? 1 - sum : sum;
}

static inline const double *bm_point(const bm_points *points, bimatch_side side, int64_t node) {
    return points->coordinates[side] + node * points->dimensions;
}

static inline double bm_points_weight(const bm_points *points, int64_t row, int64_t column) {
    const double *a = bm_point(points, BIMATCH_ROWS, row);
    const double *b = bm_point(points, BIMATCH_COLUMNS, column);
    double sum = 0;
    for (int32_t axis = 0; axis < points->dimensions; axis++)
        sum += bm_metric_term(points->metric, a[axis], b[axis]);
    return bm_metric_finish(points->metric, sum);
}

#endif

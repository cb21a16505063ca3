/* The weights between two clouds of points, as the costs of a market. */
#ifndef BM_COMPUTED_POINT_COSTS_H
#define BM_COMPUTED_POINT_COSTS_H

#include "computed/cloud.h"
#include "kernels/kernels.h"
#include "market/costs.h"

typedef struct bm_measure {
    const bm_kernels *kernels;
    bm_metric metric;
    double factor; /* from a weight to a cost */
} bm_measure;

typedef struct bm_point_costs {
    bm_costs costs; /* first, so that its functions can find the rest */
    bm_measure measure;
    bm_cloud sources;
    bm_cloud targets;
    bm_tree tree; /* over the targets, in few dimensions */
} bm_point_costs;

/* NULL on failure. */
bm_costs *bm_costs_of_points(bm_run *run, bm_pool *pool, bm_measure measure,
                             const bm_cloud *sources, const bm_cloud *targets);

#endif

#include "computed/point_costs.h"

#include "computed/tree.h"

static size_t line_length(const bm_cloud *targets) {
    /* The odd cache line keeps the lines of a panel out of each other's cache sets. */
    return (size_t)bm_cloud_blocks(targets) * BM_BLOCK + 8;
}

static bool list_by_blocks(bm_costs *costs, const bm_request *request, const int32_t *sources,
                           int count, bm_shortlist *const *lists, void *scratch) {
    const bm_point_costs *points = (const bm_point_costs *)costs;
    const bm_measure *measure = &points->measure;
    const double *origins[BM_PANEL];
    size_t length = line_length(&points->targets);
    double *weights = scratch;
    for (int at = 0; at < count; at++)
        origins[at] = bm_cloud_point(&points->sources, sources[at]);
    measure->kernels->distances(&(bm_distances){
        measure->metric, points->targets.dimensions, origins, count, points->targets.blocks,
        bm_cloud_blocks(&points->targets), weights, length});
    bool is_sound = true;
    for (int at = 0; at < count; at++) {
        bm_line line = {weights + (size_t)at * length,
                        BIMATCH_FLOAT64,
                        costs->targets,
                        measure->factor,
                        request->prices,
                        sources[at] % costs->targets,
                        0};
        is_sound &= measure->kernels->shortlist(&line, weights + BM_PANEL * length, lists[at]);
    }
    return is_sound;
}

static bool coarsen(const bm_costs *costs, bm_run *run, bm_pool *pool, bm_coarse *coarse) {
    const bm_point_costs *points = (const bm_point_costs *)costs;
    bm_cloud sources;
    bm_cloud targets;
    if (!bm_cloud_sample(run, pool, &points->sources, BM_COARSENING, &sources) ||
        !bm_cloud_sample(run, pool, &points->targets, BM_COARSENING, &targets))
        return false;
    coarse->costs = bm_costs_of_points(run, pool, points->measure, &sources, &targets);
    coarse->back = bm_costs_of_points(run, pool, points->measure, &points->targets, &sources);
    return bm_ok(run);
}

bm_costs *bm_costs_of_points(bm_run *run, bm_pool *pool, bm_measure measure,
                             const bm_cloud *sources, const bm_cloud *targets) {
    bm_point_costs *points = BM_NEW(run, pool, bm_point_costs, 1);
    if (!points)
        return NULL;
    *points = (bm_point_costs){
        .costs = {.sources = sources->count,
                  .targets = targets->count,
                  .nodes = sources->nodes,
                  .stand_in = INFINITY,
                  .is_complete = true,
                  .coarsen = coarsen},
        .measure = measure,
        .sources = *sources,
        .targets = *targets,
    };
    bm_costs *costs = &points->costs;
    if (targets->dimensions <= BM_MOST_TREE_DIMENSIONS)
        return bm_plant_tree(run, pool, points) ? costs : NULL;
    costs->list = list_by_blocks;
    costs->likes_panels = true;
    costs->work = (int64_t)targets->count * (1 + targets->dimensions / 8);
    costs->scratch_bytes =
        BM_PANEL * line_length(targets) * sizeof(double) + bm_shortlist_scratch(targets->count);
    return costs;
}

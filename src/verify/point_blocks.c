#include "verify/point_blocks.h"

/* So that each copy is compiled for one metric and one kind of CPU. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED void scan_by(bm_metric metric, const bm_point_blocks *blocks, int64_t block,
                         const double *point, bm_excess *row) {
    int64_t first = block * BM_BLOCK_COLUMNS;
    const double *coordinates = blocks->coordinates + first * blocks->dimensions;
    const double *duals = blocks->duals + first;
    double gains[BM_BLOCK_COLUMNS] = {0};
    for (int32_t axis = 0; axis < blocks->dimensions; axis++, coordinates += BM_BLOCK_COLUMNS)
#pragma GCC unroll 1
        for (int at = 0; at < BM_BLOCK_COLUMNS; at++)
            gains[at] += bm_metric_term(metric, point[axis], coordinates[at]);
    double unsafe = 0;
#pragma GCC unroll 1
    for (int at = 0; at < BM_BLOCK_COLUMNS; at++) {
        gains[at] = blocks->sign * bm_metric_finish(metric, gains[at]);
        unsafe = gains[at] - duals[at] <= row->safe ? unsafe : 1;
    }
    for (int at = 0; unsafe > 0 && at < BM_BLOCK_COLUMNS; at++)
        bm_excess_add(row, gains[at], duals[at], blocks->columns[first + at]);
}

SPECIALISED void scan(const bm_point_blocks *blocks, int64_t block, const double *point,
                      bm_excess *row) {
    switch (blocks->metric) {
    case BM_METRIC_EUCLIDEAN:
        scan_by(BM_METRIC_EUCLIDEAN, blocks, block, point, row);
        break;
    case BM_METRIC_SQEUCLIDEAN:
        scan_by(BM_METRIC_SQEUCLIDEAN, blocks, block, point, row);
        break;
    case BM_METRIC_MANHATTAN:
        scan_by(BM_METRIC_MANHATTAN, blocks, block, point, row);
        break;
    case BM_METRIC_COSINE:
        scan_by(BM_METRIC_COSINE, blocks, block, point, row);
        break;
    case BM_METRIC_DOT:
        scan_by(BM_METRIC_DOT, blocks, block, point, row);
        break;
    }
}

static void scan_portably(const bm_point_blocks *blocks, int64_t block, const double *point,
                          bm_excess *row) {
    scan(blocks, block, point, row);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void
scan_with_avx2(const bm_point_blocks *blocks, int64_t block, const double *point, bm_excess *row) {
    scan(blocks, block, point, row);
}
#endif

static bm_block_scan *choose_scan(const bm_run *run) {
#ifdef __x86_64__
    if (run->options->kernels != BM_KERNELS_PORTABLE && __builtin_cpu_supports("avx2"))
        return scan_with_avx2;
#endif
    (void)run;
    return scan_portably;
}

bool bm_make_point_blocks(bm_run *run, bm_pool *pool, const bm_problem *problem,
                          const double *duals, const int32_t *order, bm_point_blocks *blocks) {
    const bm_points *points = &problem->graph->points;
    int64_t columns = problem->graph->nodes[BIMATCH_COLUMNS];
    int64_t count = (columns + BM_BLOCK_COLUMNS - 1) / BM_BLOCK_COLUMNS;
    int64_t places = count * BM_BLOCK_COLUMNS;
    double *coordinates =
        bm_alloc_aligned(run, pool, (size_t)(places * points->dimensions), sizeof(double));
    double *placed_duals = BM_NEW(run, pool, double, places);
    int32_t *placed = BM_NEW(run, pool, int32_t, places);
    for (int64_t place = 0; place < places && bm_poll(run, points->dimensions); place++) {
        placed[place] = order[BM_MIN(place, columns - 1)];
        placed_duals[place] = duals[placed[place]];
        const double *point = bm_point(points, BIMATCH_COLUMNS, placed[place]);
        int64_t at = place % BM_BLOCK_COLUMNS;
        for (int64_t axis = 0; axis < points->dimensions; axis++)
            coordinates[(place - at) * points->dimensions + axis * BM_BLOCK_COLUMNS + at] =
                point[axis];
    }
    *blocks =
        (bm_point_blocks){points->metric, points->dimensions, problem->sign, count,
                          coordinates,    placed_duals,       placed,        choose_scan(run)};
    return bm_ok(run);
}

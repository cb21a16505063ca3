#include "computed/tree.h"

#include "computed/planes.h"
#include "core/number.h"

#include <string.h>

enum {
    WORK_OF_A_LIST = 2048 /* for each dimension */
};

static int64_t blocks_for(int64_t count) {
    return (count + BM_BLOCK - 1) / BM_BLOCK;
}

static bool list_by_tree(bm_costs *costs, const bm_request *request, const int32_t *sources,
                         int count, bm_shortlist *const *lists, void *scratch) {
    const bm_point_costs *points = (const bm_point_costs *)costs;
    (void)scratch;
    for (int at = 0; at < count; at++) {
        bm_tree_query query = {bm_cloud_point(&points->sources, sources[at]), request->prices,
                               request->prices_last};
        points->measure.kernels->tree_shortlist(&points->tree, &query, lists[at]);
    }
    return true;
}

static void note_prices(bm_costs *costs, const double *prices) {
    const bm_tree *tree = &((bm_point_costs *)costs)->tree;
    int64_t count = tree->count;
    bm_fit_planes(tree, prices);
    for (int height = 1; height <= tree->height; height++) {
        double *least = tree->levels[height].least_prices;
        for (int64_t box = 0; box < blocks_for(blocks_for(count)) * BM_BLOCK; box++)
            least[box] = INFINITY;
        for (int64_t at = 0; at < count; at++)
            least[at / BM_BLOCK] = BM_MIN(prices[at], least[at / BM_BLOCK]);
        prices = least;
        count = blocks_for(count);
    }
}

/* Gives each block of the `count` things below a box. */
static void fit_boxes(const bm_cloud *below, const bm_cloud *boxes, bool are_high) {
    for (int64_t at = 0; at < below->count; at++) {
        const double *inner = bm_cloud_point(below, at);
        double *outer = bm_cloud_point(boxes, at / BM_BLOCK);
        for (int64_t axis = 0; axis < (int64_t)below->dimensions * BM_BLOCK; axis += BM_BLOCK)
            if (at % BM_BLOCK == 0 || (inner[axis] > outer[axis]) == are_high)
                outer[axis] = inner[axis];
    }
}

bool bm_plant_tree(bm_run *run, bm_pool *pool, bm_point_costs *points) {
    const bm_cloud *targets = &points->targets;
    bm_tree *tree = &points->tree;
    *tree = (bm_tree){points->measure.metric, points->measure.factor, targets->dimensions,
                      targets->count,         targets->blocks,        0,
                      {{{0}, 0, 0, 0}}};
    bm_cloud below[2] = {*targets, *targets};
    do {
        bm_tree_level *level = &tree->levels[++tree->height];
        int32_t count = bm_cloud_blocks(&below[0]);
        size_t room = (size_t)blocks_for(count) * BM_BLOCK;
        size_t by_axis = room * (size_t)tree->dimensions;
        size_t doubles = 2 * room + 3 * by_axis;
        level->least_prices = bm_alloc_aligned(run, pool, doubles, sizeof(double));
        if (!level->least_prices)
            return false;
        memset(level->least_prices, 0, doubles * sizeof(double));
        level->heights = level->least_prices + room;
        level->slopes = level->heights + room;
        for (size_t end = 0; end < 2; end++) {
            level->corners[end] = level->slopes + (1 + end) * by_axis;
            bm_cloud boxes = {count, tree->dimensions, NULL, level->corners[end]};
            fit_boxes(&below[end], &boxes, end == 1);
            below[end] = boxes;
        }
    } while (below[0].count > BM_BLOCK);
    points->costs.list = list_by_tree;
    points->costs.has_cheap_lists = true;
    points->costs.reprice = note_prices;
    points->costs.work = BM_MIN(WORK_OF_A_LIST * (int64_t)tree->dimensions, (int64_t)tree->count);
    return true;
}

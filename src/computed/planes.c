#include "computed/planes.h"

#include "core/number.h"

enum {
    AXES = BM_MOST_TREE_DIMENSIONS,
    SWEEPS = 8
};

typedef struct contents {
    const bm_tree *tree;
    const double *prices;
    int64_t first; /* point */
    int64_t end;
    double centre[AXES];
} contents;

static double from_centre(const contents *box, int64_t point, int axis) {
    int64_t offset = bm_box_offset(box->tree->dimensions, point) + (int64_t)axis * BM_BLOCK;
    return box->tree->points[offset] - box->centre[axis];
}

/* The price counts as one more axis. False if too few points have one. */
static bool add_covariances(const contents *box, double products[AXES][AXES + 1]) {
    int axes = box->tree->dimensions;
    double sums[AXES + 1] = {0};
    double count = 0;
    for (int64_t point = box->first; point < box->end; point++) {
        if (box->prices[point] == INFINITY)
            continue;
        double place[AXES + 1] = {0};
        for (int axis = 0; axis < axes; axis++)
            place[axis] = from_centre(box, point, axis);
        place[axes] = box->prices[point];
        for (int other = 0; other <= axes; other++) {
            sums[other] += place[other];
            for (int axis = 0; axis < axes; axis++)
                products[axis][other] += place[axis] * place[other];
        }
        count++;
    }
    if (count <= axes)
        return false;
    for (int axis = 0; axis < axes; axis++)
        for (int other = 0; other <= axes; other++)
            products[axis][other] -= sums[axis] * sums[other] / count;
    return true;
}

/* Least squares, roughly: any slopes give a true bound. */
static void fit_slopes(const contents *box, double slopes[AXES]) {
    int axes = box->tree->dimensions;
    double products[AXES][AXES + 1] = {{0}};
    if (!add_covariances(box, products))
        return;
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int axis = 0; axis < axes; axis++) {
            double left = products[axis][axes];
            for (int other = 0; other < axes; other++)
                left -= products[axis][other] * slopes[other];
            double slope =
                products[axis][axis] > 0 ? slopes[axis] + left / products[axis][axis] : 0;
            /* With coordinates of at most 1e130, a plane then cannot overflow. */
            slopes[axis] = fabs(slope) < 1e150 ? slope : 0;
        }
}

static double height_under(const contents *box, const double slopes[AXES]) {
    double least = INFINITY;
    for (int64_t point = box->first; point < box->end; point++) {
        double height = box->prices[point];
        for (int axis = 0; axis < box->tree->dimensions; axis++)
            height -= slopes[axis] * from_centre(box, point, axis);
        least = BM_MIN(height, least);
    }
    return least;
}

void bm_fit_planes(const bm_tree *tree, const double *prices) {
    int64_t span = BM_BLOCK;
    for (int height = 1; height <= tree->height; height++, span *= BM_BLOCK) {
        const bm_tree_level *level = &tree->levels[height];
        int64_t at = 0;
        for (; at * span < tree->count; at++) {
            contents own = {tree, prices, at * span, BM_MIN((at + 1) * span, tree->count), {0}};
            int64_t offset = bm_box_offset(tree->dimensions, at);
            double slopes[AXES] = {0};
            for (int64_t axis = 0; axis < tree->dimensions; axis++)
                own.centre[axis] = bm_box_centre(level, offset + axis * BM_BLOCK);
            fit_slopes(&own, slopes);
            for (int64_t axis = 0; axis < tree->dimensions; axis++)
                level->slopes[offset + axis * BM_BLOCK] = slopes[axis];
            level->heights[at] = height_under(&own, slopes);
        }
        for (; at % BM_BLOCK != 0; at++)
            level->heights[at] = INFINITY;
    }
}

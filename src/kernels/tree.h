/* A shortlist through a tree of boxes. A box bounds the costs within it, and its least price bounds
 * their prices, so a list needs only the few blocks of points that could be on it.
 *
 * Where points move far, costs rise across a box about as fast as prices fall, and those two bounds
 * hold at opposite corners. So a box also keeps a plane that lies under its prices. With a tangent
 * plane of the costs, the slopes cancel. */
#ifndef BM_KERNELS_TREE_H
#define BM_KERNELS_TREE_H

#include "kernels/distances.h"
#include "kernels/shortlist.h"

enum {
    BM_MOST_TREE_LEVELS = 9,
    BM_MOST_TREE_DIMENSIONS = 6
};

/* Box k of a level holds block k of the level below. Boxes are stored in blocks too, as points are;
 * those that fill the last block have an infinite price. */
typedef struct bm_tree_level {
    double *corners[2]; /* the low and the high ones */
    double *slopes;     /* of the plane, by axis as the corners are */
    double *heights;    /* of the plane, at the centre */
    double *least_prices;
} bm_tree_level;

/* Where a box's first coordinate is in its level's corners and slopes. */
static inline int64_t bm_box_offset(int32_t dimensions, int64_t box) {
    return box / BM_BLOCK * BM_BLOCK * dimensions + box % BM_BLOCK;
}

static inline double bm_box_centre(const bm_tree_level *level, int64_t offset) {
    return (level->corners[0][offset] + level->corners[1][offset]) / 2;
}

typedef struct bm_tree {
    bm_metric metric;
    double factor; /* from a weight to a cost */
    int32_t dimensions;
    int32_t count;
    const double *points; /* level 0 */
    int height;           /* this level is a single block */
    bm_tree_level levels[BM_MOST_TREE_LEVELS];
} bm_tree;

typedef struct bm_tree_query {
    const double *origin; /* it points into a block */
    const double *prices;
    bool notes_prices; /* raise the least prices and planes on the way, as far as these allow */
} bm_tree_query;

#endif

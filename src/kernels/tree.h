/* A shortlist through a tree of boxes. A box bounds the costs within it, and its least price bounds
 * their prices, so a list needs only the few blocks of points that could be on it. */
#ifndef BM_KERNELS_TREE_H
#define BM_KERNELS_TREE_H

#include "kernels/distances.h"
#include "kernels/shortlist.h"

enum {
    BM_MOST_TREE_LEVELS = 9
};

/* Box k of a level holds block k of the level below. Boxes are stored in blocks too, as points are;
 * those that fill the last block have an infinite price. */
typedef struct bm_tree_level {
    double *corners[2]; /* the low and the high ones */
    double *least_prices;
} bm_tree_level;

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
    bool notes_prices; /* raise the least prices on the way, as far as these allow */
} bm_tree_query;

#endif

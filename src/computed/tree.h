/* The tree of boxes (see kernels/tree.h) over a market's targets. */
#ifndef BM_COMPUTED_TREE_H
#define BM_COMPUTED_TREE_H

#include "computed/point_costs.h"

/* Builds the tree, and has the costs use it. */
bool bm_plant_tree(bm_run *run, bm_pool *pool, bm_point_costs *points);

#endif

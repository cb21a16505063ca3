/* A binary tree of boxes over the blocks of columns, for points in few dimensions. */
#ifndef BM_VERIFY_POINT_TREE_H
#define BM_VERIFY_POINT_TREE_H

#include "verify/box.h"
#include "verify/point_blocks.h"

typedef struct bm_point_tree {
    const bm_points *points;
    char *boxes; /* each followed by those of its first half, then of its second, with gaps */
    size_t box_size;
} bm_point_tree;

/* Rearranges `order`, a list of every column, into the order that the blocks must have. */
bool bm_make_point_tree(bm_run *run, bm_pool *pool, const bimatch_graph *graph, const double *duals,
                        int32_t *order, bm_point_tree *tree);

/* Adds all of a row's edges to its excess. A box whose excess is bounded by `negligible` counts
 * with that bound, and is not opened. */
void bm_search_point_tree(const bm_point_tree *tree, const bm_point_blocks *blocks,
                          const double *point, double negligible, bm_excess *row);

#endif

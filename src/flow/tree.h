/* The spanning tree of the network simplex method, with its flows. It knows nothing of gains.
 *
 * The tree is kept strongly feasible: every arc without flow points toward the root. That rules
 * out cycling, however degenerate the problem is. */
#ifndef BM_FLOW_TREE_H
#define BM_FLOW_TREE_H

#include "core/memory.h"

enum {
    BM_NO_NODE = -1
};

/* A node, with the arc that joins it to its parent. */
typedef struct bm_tree_node {
    int64_t flow;
    int32_t parent;
    int32_t depth;
    int32_t first_child;
    int32_t next_sibling;
    int32_t previous_sibling;
    bool points_up;
} bm_tree_node;

typedef struct bm_tree {
    bm_tree_node *nodes;
    int32_t *moved; /* the subtree that the last pivot hung elsewhere, its top first */
    int32_t moved_count;
} bm_tree;

/* `count` nodes, none of them joined. */
bool bm_tree_init(bm_run *run, bm_pool *pool, bm_tree *tree, int32_t count);

void bm_tree_attach(bm_tree *tree, int32_t node, int32_t parent, bool points_up, int64_t flow);

/* Brings in the arc from `tail` to `head`, which must close no directed cycle. */
void bm_tree_pivot(bm_tree *tree, int32_t tail, int32_t head);

#endif

/* A graph with its sides swapped, so that code which walks rows can walk columns. The copy has no
 * names and owns nothing. */
#ifndef BM_PATHS_TRANSPOSE_H
#define BM_PATHS_TRANSPOSE_H

#include "core/graph.h"

/* O(1): the cells are shared. */
bimatch_graph bm_transposed_matrix(const bimatch_graph *graph);

/* For either kind of graph. Listed edges are copied into `pool`. */
bool bm_transpose(bm_run *run, bm_pool *pool, const bimatch_graph *graph,
                  bimatch_graph *transposed);

/* The side of a matrix whose nodes have their cells closer together in memory. */
bimatch_side bm_closer_packed_side(const bimatch_graph *graph);

#endif

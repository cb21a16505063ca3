/* Edges in any order, turned into a graph's compressed rows. */
#ifndef BM_CORE_EDGE_LIST_H
#define BM_CORE_EDGE_LIST_H

#include "core/graph.h"

typedef struct bm_edge_list {
    int64_t count;
    const int32_t *rows;
    const int32_t *columns;
    const void *weights; /* of the graph's type */
} bm_edge_list;

/* Copies edges whose ends are in range into graph->edges. If a pair comes twice, this returns
 * false with the run still ok, and the two positions in `repeated`: the caller knows how to name
 * the place. O(edges + nodes). */
bool bm_graph_set_edges(bm_run *run, bimatch_graph *graph, const bm_edge_list *list,
                        int64_t repeated[2]);

#endif

/* A graph of two sets of points. */
#ifndef BM_CORE_POINTS_H
#define BM_CORE_POINTS_H

#include "core/graph.h"

#define BM_LARGEST_COORDINATE 1e130

/* Copies the points into a graph of kind BM_GRAPH_POINTS whose sizes and names are set. Refuses an
 * unknown metric, and names the first point that it cannot measure. */
bool bm_graph_set_points(bm_run *run, bimatch_graph *graph, const char *metric, int64_t dimensions,
                         const double *const coordinates[2]);

const char *bm_metric_name(bm_metric metric);

#endif

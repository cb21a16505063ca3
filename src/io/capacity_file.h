/* A table that gives each node of one side its capacity. */
#ifndef BM_IO_CAPACITY_FILE_H
#define BM_IO_CAPACITY_FILE_H

#include "core/graph.h"

/* Fills one number for each node of a listed graph. A node that the file leaves out is a failure:
 * no default would suit both a forgotten line and a closed project. */
bool bm_read_capacities(bm_run *run, const bimatch_graph *graph, bimatch_side side,
                        const char *path, int64_t *capacities);

#endif

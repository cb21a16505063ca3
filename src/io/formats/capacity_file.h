/* A table that gives each node of one side its capacity. */
#ifndef BM_IO_FORMATS_CAPACITY_FILE_H
#define BM_IO_FORMATS_CAPACITY_FILE_H

#include "core/graph.h"

/* Sets the capacities of a listed graph. A node that the file leaves out is a failure: no default
 * would suit both a forgotten line and a closed project. */
bool bm_read_capacities(bm_run *run, bimatch_graph *graph, bimatch_side side, const char *path);

#endif

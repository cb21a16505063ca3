/* A table as a graph: a matrix or an edge list. */
#ifndef BM_IO_TABLE_GRAPH_H
#define BM_IO_TABLE_GRAPH_H

#include "io/reading/reader.h"

bool bm_read_table(bm_reader *reader, bm_variant variant);

#endif

/* Pictures in Graphviz's DOT language. Each fails, with its size, if it is too large to read. */
#ifndef BM_IO_DRAW_PICTURES_H
#define BM_IO_DRAW_PICTURES_H

#include "io/draw/binary.h"
#include "io/output.h"

#define BM_ROW_COLOUR "#d6e6f5"
#define BM_COLUMN_COLOUR "#fbe5c8"

/* `name` is the paper's letter for the function. */
bool bm_draw_diagram(bm_output *output, const bm_binary *diagram, const char *name);

/* The rows on the left, the columns on the right, and the pairs of `result`, if any, in bold. */
bool bm_draw_graph(bm_output *output, const bimatch_graph *graph, const bimatch_result *result);

#endif

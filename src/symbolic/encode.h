/* The diagram W of a graph whose edges are listed (eq. 11), built from the tiles up. */
#ifndef BM_SYMBOLIC_ENCODE_H
#define BM_SYMBOLIC_ENCODE_H

#include "dd/store.h"
#include "symbolic/grid.h"

/* With a grid, the values are the steps of the gains; without, the integer weights themselves. */
bm_node bm_encode_weights(bm_dd *dd, const bm_problem *problem, const bm_grid *grid);

#endif

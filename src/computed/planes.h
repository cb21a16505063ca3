/* The planes under the prices in a tree's boxes (see kernels/tree.h). */
#ifndef BM_COMPUTED_PLANES_H
#define BM_COMPUTED_PLANES_H

#include "kernels/tree.h"

/* Tilts every plane to fit the prices, and puts it just under them. */
void bm_fit_planes(const bm_tree *tree, const double *prices);

#endif

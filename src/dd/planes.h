/* Between the two forms of an integer function of pairs: weights, and planes, which are one
 * relation for each bit of its two's complement. */
#ifndef BM_DD_PLANES_H
#define BM_DD_PLANES_H

#include "dd/weights.h"

/* The least significant first, and the sign last. */
typedef struct bm_planes {
    const bm_node *bits;
    int count; /* from 1 to 64 */
} bm_planes;

/* Along one row of a tile: replaces a[k] by a function of a[k] and b[k], for each k in `columns`.
 * Returns the columns where the function has a value. */
typedef uint64_t bm_row_function(void *context, uint64_t columns, int64_t a[BM_TILE],
                                 const int64_t b[BM_TILE]);

/* The weights on `support` that are a function of two operands, or the first operand itself if
 * `function` is NULL. */
bm_node bm_weights_of_planes(bm_dd *dd, bm_node support, const bm_planes operands[2],
                             bm_row_function *function, void *context);

/* The pairs whose weight has a bit set. */
bm_node bm_plane_of_weights(bm_dd *dd, bm_node weights, int position);

#endif

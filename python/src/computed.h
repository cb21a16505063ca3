/* The weights of bimatch.Computed, which come from Python. */
#ifndef BMPY_COMPUTED_H
#define BMPY_COMPUTED_H

#include "native.h"

/* A bimatch_block_callback that calls the method `_block` of `graph`. It takes the GIL, and leaves
 * an exception set on its thread, so only a thread of Python's may run it. */
bool bmpy_fill_block(const int64_t *rows, int64_t row_count, const int64_t *columns,
                     int64_t column_count, double *weights, void *graph);

#endif

/* Weights replaced by their magnitudes, or by the logarithms of those, so that the best sum is the
 * best product: the choice of pivots for a sparse factorisation. */
#ifndef BM_IO_READING_MAGNITUDES_H
#define BM_IO_READING_MAGNITUDES_H

#include "io/reading/reader.h"

/* Does to the graph that was read what the option "weights" asks, if anything. */
bool bm_take_magnitudes(bm_reader *reader);

/* Fails unless that option is set, without which complex numbers have no order. */
bool bm_allow_complex(bm_reader *reader, const char *place);

#endif

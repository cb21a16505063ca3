/* The graph between classes: the least member of each speaks for it. */
#ifndef BM_CLASSES_QUOTIENT_H
#define BM_CLASSES_QUOTIENT_H

#include "dd/diagrams.h"
#include "flow/transport.h"

/* Sets the nodes, supplies and arcs of `quotient`, in `pool`. The classes are in the order of their
 * least members. When minimising, a gain is the complement of the weight: one less than its
 * negation, which may not fit. */
bool bm_build_quotient(const bm_diagrams *diagrams, const bm_classes *classes, bm_pool *pool,
                       bm_transport *quotient);

#endif

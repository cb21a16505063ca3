/* The classes engine. Rows with the same weights to every column are interchangeable, and so are
 * such columns. Where their classes are few, the problem is one of transportation between them,
 * and members are paired by rank. */
#ifndef BM_CLASSES_CLASSES_H
#define BM_CLASSES_CLASSES_H

#include "core/result.h"
#include "dd/diagrams.h"

/* Fills in the classes, duals, price and cover of `diagrams`, and the result's engine, counters,
 * pair count, weight and `infeasible`. If a side has more than `most_classes`, it sets `too_many`
 * and is false, with the run still ok and the diagrams and result as they were. It may collect
 * garbage, keeping only what `diagrams` holds. */
bool bm_classes_solve(bm_diagrams *diagrams, int32_t most_classes, bimatch_result *result,
                      bool *too_many);

#endif

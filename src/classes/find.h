/* The classes of identical rows, or columns, of a weight diagram.
 *
 * Each node of the diagram is a block of the graph. From the tiles up, it gets the partition of its
 * lines, and for each class a number that equal lines share across all blocks. A line of a block is
 * two lines of its quarters, so those numbers are exact. No block has more classes than the whole
 * graph, so the search stops at the first block with too many. */
#ifndef BM_CLASSES_FIND_H
#define BM_CLASSES_FIND_H

#include "dd/diagrams.h"

/* Sets the counts and members of `classes`, in the order of their least members. False if
 * the run fails or if a side has more than `most_classes`, which leaves the run as it was. */
bool bm_find_classes(const bm_diagrams *diagrams, int32_t most_classes, bm_classes *classes);

#endif

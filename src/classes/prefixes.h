/* The classes of a graph whose diagram is about as wide as its two sides together require.
 *
 * From the root down, the leading bits of x fall into a few kinds, so do those of y, and a grid
 * holds the block of each pair of kinds. At the tiles each line of a grid is compared once in full,
 * which is far less work than giving every block a partition. */
#ifndef BM_CLASSES_PREFIXES_H
#define BM_CLASSES_PREFIXES_H

#include "classes/partition.h"

/* False if a grid mostly repeats itself, as that of a band does: this method then does not suit.
 * Otherwise sets the partition of each side, or NULL as the functions of partition.h would. */
bool bm_partition_by_prefixes(bm_partitions *store, const bm_dd *dd, bm_node weights,
                              const bm_keyed *sides[2]);

#endif

/* A matching stated by classes, for when its own diagram would be huge.
 *
 * The nodes of each side are split into disjoint sets. A transfer pairs `count` members of a row
 * class with as many of a column class, in ascending order from the given ranks. */
#ifndef BM_DD_CLASSES_H
#define BM_DD_CLASSES_H

#include "dd/store.h"

/* Arrays of two are indexed by bimatch_side. */
typedef struct bm_transfer {
    int32_t classes[2];
    int64_t first_rank[2]; /* the sum of the counts of that class's earlier transfers */
    int64_t count;         /* above 0 */
} bm_transfer;

typedef struct bm_classes {
    int32_t count[2];
    bm_node *members[2];
    int64_t transfer_count;
    bm_transfer *transfers; /* by row class, then column class */
} bm_classes;

#endif

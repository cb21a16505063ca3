/* The checker's part for a matching that is stated by classes. */
#ifndef BM_VERIFY_CLASSES_H
#define BM_VERIFY_CLASSES_H

#include "dd/diagrams.h"

/* What a matching in either form amounts to. */
typedef struct bm_tally {
    bm_int128 pairs;
    bm_int128 weight;
    bm_node matched[2];
} bm_tally;

/* That the transfers state a matching, whose pairs are edges that meet their duals. The duals and
 * the price must be known to add up without overflow. */
bool bm_verify_classes(const bm_diagrams *diagrams, bm_tally *tally);

#endif

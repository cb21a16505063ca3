/* The checks of a matching by classes that read the diagrams: each is one recursion for all
 * classes. `numbers` gives every member of a class that class's number plus 1, and other indices 0.
 */
#ifndef BM_VERIFY_TRANSFERS_H
#define BM_VERIFY_TRANSFERS_H

#include "dd/diagrams.h"

typedef struct bm_account {
    int64_t size;
    int64_t used;
    int64_t first_transfer;
    int64_t transfer_count;
    bool has_dual;
    bool duals_differ;
    bm_int128 dual;
} bm_account;

/* Fills in the dual of each class. */
void bm_read_class_duals(bm_dd *dd, bm_node duals, bm_node numbers, bm_account *accounts);

/* How many edges lie between the two classes of a transfer and meet the duals of those classes. */
bm_int128 bm_count_tight_edges(const bm_diagrams *diagrams, const bm_node numbers[2],
                               bm_account *const accounts[2]);

#endif

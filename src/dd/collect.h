/* Garbage collection, by mark and sweep at the caller's safe points:
 *
 *     if (bm_dd_wants_collection(dd)) { bm_dd_keep(dd, root); ...; bm_dd_sweep(dd); }
 *
 * Kept handles stay valid; all others do not. */
#ifndef BM_DD_COLLECT_H
#define BM_DD_COLLECT_H

#include "dd/store.h"

bool bm_dd_wants_collection(const bm_dd *dd);
void bm_dd_keep(bm_dd *dd, bm_node root);
void bm_dd_sweep(bm_dd *dd);

/* What the nodes in use take, garbage included. */
size_t bm_dd_bytes(const bm_dd *dd);

#endif

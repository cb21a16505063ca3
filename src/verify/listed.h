/* The checker for graphs whose edges are listed.
 *
 * It believes the graph and the question, and nothing else in a result. It shares no code with the
 * engines or their kernels. The proof has three parts:
 *
 *   listed.c   the pairs are a matching of the size asked for, and the cover is a cover
 *   exact.c    integer duals bound every edge and meet every pair
 *   real.c     real duals do so within a gap that is bounded from above
 *
 * Computed weights cannot be looked up, so survey.c and points.c gather what those parts need. */
#ifndef BM_VERIFY_LISTED_H
#define BM_VERIFY_LISTED_H

#include "core/result.h"

/* Sets result->gap, or fails with BIMATCH_REJECTED. O(edges + nodes). */
bool bm_verify_listed(bm_run *run, bimatch_result *result);

#endif

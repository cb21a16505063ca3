/* The checker's form for a certificate in diagrams. It proves what the listed form proves, in time
 * that depends on the size of the diagrams and not of the graph. It uses the kernel's plain set
 * operations, and none of the engine's fused ones. */
#ifndef BM_VERIFY_DIAGRAMS_H
#define BM_VERIFY_DIAGRAMS_H

#include "core/result.h"
#include "dd/diagrams.h"

/* Checks the diagrams, that they hold as many pairs as the result claims, and for a rule that
 * those weigh what it claims. */
bool bm_verify_diagrams(bm_run *run, const bimatch_result *result);

/* That the duals bound every edge, and meet the pairs of `matching`, all of which are edges. */
bool bm_verify_diagram_slack(const bm_diagrams *diagrams, bm_node matching);

#define bm_reject_diagrams(diagrams, ...)                                                          \
    bm_fail((diagrams)->dd->run, BIMATCH_REJECTED, "the certificate fails: " __VA_ARGS__)

#endif

/* How many pairs of a result have each weight. For a rule, the time depends on the size of the
 * diagrams or the number of transfers, and not on the number of pairs. */
#ifndef BM_QUERY_WEIGHT_COUNTS_H
#define BM_QUERY_WEIGHT_COUNTS_H

#include "core/result.h"

/* Visits the weights in ascending order, until the callback returns false. */
bool bm_each_weight(bm_run *run, const bimatch_result *result, bimatch_weight_callback callback,
                    void *data);

#endif

/* The nodes inside or outside a result's vertex cover. For a rule, the time does not depend on the
 * number of nodes. */
#ifndef BM_QUERY_COVER_H
#define BM_QUERY_COVER_H

#include "query/index.h"

/* The node exists. */
bool bm_cover_has(const bimatch_result *result, bimatch_side side, int64_t node);

int64_t bm_cover_count(const bimatch_result *result, bimatch_side side, bool inside);

/* The least such node after `node`, which is -1 at the start. There must be one. */
int64_t bm_cover_next(const bimatch_result *result, bimatch_side side, bool inside, int64_t node);

#endif

/* What the calls that ask about a result share. */
#ifndef BM_API_QUERY_H
#define BM_API_QUERY_H

#include "query/pairs.h"

/* Checks the caller's arguments, and counts the memory that the result already holds. */
bool bm_start_query(bm_run *run, const bimatch_result *result, bimatch_side side);

#endif

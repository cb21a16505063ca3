/* How many pairs each node is in, and which nodes are in none. */
#ifndef BM_QUERY_LOADS_H
#define BM_QUERY_LOADS_H

#include "query/pairs.h"

/* Returning false ends the walk. */
typedef bool (*bm_load_callback)(int64_t node, int64_t load, void *data);

/* Passes on every node below `end` in order, with its number of pairs. O(end + their pairs) for a
 * rule, and O(end + pairs log pairs) otherwise. */
bool bm_each_load(bm_run *run, const bimatch_result *result, bimatch_side side, int64_t end,
                  bm_load_callback callback, void *data);

/* The nodes in no pair. A rule's are counted without being visited. */
int64_t bm_count_unmatched(bm_run *run, const bimatch_result *result, bimatch_side side);

#endif

/* From an answer in `result->diagrams` to the arrays of a result, for a graph that is listed. */
#ifndef BM_LISTING_ANSWER_H
#define BM_LISTING_ANSWER_H

#include "core/result.h"

/* Sets the pairs and their weight, from either form of matching, in place of any earlier ones. */
bool bm_list_pairs(bm_run *run, bimatch_result *result);

/* Sets the cover, if there is one. */
bool bm_list_cover(bm_run *run, bimatch_result *result);

/* Sets the duals and the price of an exact problem. */
bool bm_list_exact_duals(bm_run *run, bimatch_result *result);

#endif

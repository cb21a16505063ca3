/* The targets that a list on a sample looks at. They come in runs, since memory comes in whole
 * cache lines anyway. */
#ifndef BM_MARKET_SAMPLE_H
#define BM_MARKET_SAMPLE_H

#include "market/costs.h"

enum {
    BM_RUN = 8
};

/* Writes the first target of each run, ascending, and returns their count. There must be at least
 * BM_RUN targets. */
int32_t bm_choose_runs(const bm_request *request, int32_t source, int32_t targets, int32_t *starts);

void bm_gather_run_prices(const bm_request *request, const int32_t *starts, int32_t runs,
                          double *prices);

/* Turns a list's places within the runs into targets. */
void bm_place_in_runs(bm_shortlist *list, const int32_t *starts);

#endif

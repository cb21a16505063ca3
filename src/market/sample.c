#include "market/sample.h"

#include "core/number.h"

#include <string.h>

/* One run from each stretch of `sparsity` runs. A run at either end may overlap its neighbour, and
 * is then left out. */
int32_t bm_choose_runs(const bm_request *request, int32_t source, int32_t targets,
                       int32_t *starts) {
    uint64_t state = ((uint64_t)request->salt << 32 | (uint32_t)source) * 0x9E3779B97F4A7C15U;
    /* Runs are cache lines where a matrix of doubles starts as malloc's large blocks do, 16 bytes
     * into one. Going by the true address would make the pairs among ties depend on it. */
    int32_t shift = (int32_t)((2 + (int64_t)source * targets) % BM_RUN);
    int32_t runs = (targets + shift + BM_RUN - 1) / BM_RUN;
    int32_t count = 0;
    state ^= state >> 29;
    for (int32_t first = 0; first < runs; first += request->sparsity) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        uint64_t stretch = (uint64_t)BM_MIN(request->sparsity, runs - first);
        int32_t start = BM_RUN * (first + (int32_t)((state >> 32) * stretch >> 32));
        start = BM_MAX(start - shift, 0);
        starts[count] = BM_MIN(start, targets - BM_RUN);
        count += count == 0 || starts[count] >= starts[count - 1] + BM_RUN;
    }
    return count;
}

void bm_gather_run_prices(const bm_request *request, const int32_t *starts, int32_t runs,
                          double *prices) {
    for (size_t run = 0; run < (size_t)runs; run++)
        memcpy(prices + BM_RUN * run, request->prices + starts[run], BM_RUN * sizeof *prices);
}

void bm_place_in_runs(bm_shortlist *list, const int32_t *starts) {
    for (int slot = 0; slot < BM_LISTED; slot++)
        list->places[slot] = starts[list->places[slot] / BM_RUN] + list->places[slot] % BM_RUN;
}

/* Where a market's costs come from. Costs are to be minimised, and an infinite one is no edge. The
 * market never reads a cost on its own: it asks for sources' shortlists at some prices. */
#ifndef BM_MARKET_COSTS_H
#define BM_MARKET_COSTS_H

#include "core/memory.h"
#include "kernels/shortlist.h"

typedef struct bm_request {
    const double *prices; /* by target; infinite for one that is not on offer */
    /* Above 1, the lists are a guess from about one target in so many, which `salt` picks. */
    int32_t sparsity;
    uint32_t salt;
} bm_request;

enum {
    BM_PANEL = 16 /* the most sources in one call */
};

typedef struct bm_costs {
    int32_t sources;
    int32_t targets;
    double stand_in; /* a cost that most pairs seem to have, and none to exceed; else infinite */
    size_t scratch_bytes; /* for each thread */
    int64_t work;         /* of one full list, in steps */

    /* Makes the lists of `count` consecutive sources. Any thread may call it. False if it met a
     * cost that a market cannot take. */
    bool (*list)(const struct bm_costs *costs, const bm_request *request, int32_t first, int count,
                 bm_shortlist *lists, void *scratch);

    /* May be NULL. Says that many lists will be asked for one at a time. */
    bool (*expect_many)(struct bm_costs *costs, bm_run *run, bm_pool *pool);
} bm_costs;

#endif

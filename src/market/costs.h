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
    /* The request comes from one thread, and no price will be lower until the next reprice. */
    bool prices_last;
} bm_request;

enum {
    BM_PANEL = 16 /* the most sources in one call */
};

typedef struct bm_costs bm_costs;

/* A smaller problem like the whole, on a sample of each side. */
typedef struct bm_coarse {
    bm_costs *costs;
    bm_costs *back; /* from all the targets to the sampled sources */
} bm_coarse;

struct bm_costs {
    int32_t sources;
    int32_t targets;
    const int32_t *nodes; /* the graph's node for each source; NULL if they are the same */
    double stand_in;      /* a cost that most pairs seem to have, and none to exceed; or infinite */
    size_t scratch_bytes; /* for each thread */
    int64_t work;         /* of one full list, in steps */
    bool is_complete;     /* every pair is known to be an edge, and none a stand-in */
    bool is_serial;       /* only the caller's thread may ask */
    bool has_cheap_lists; /* a list costs far less than reading all of a source's costs */
    bool likes_panels;    /* a panel of any sources costs far less than as many single lists */

    /* Makes lists[k] for each sources[k]. False if it met a cost that a market cannot take. */
    bool (*list)(bm_costs *costs, const bm_request *request, const int32_t *sources, int count,
                 bm_shortlist *const *lists, void *scratch);

    /* The rest may be NULL. */

    /* Says that no request will have prices below these until the next call. */
    void (*reprice)(bm_costs *costs, const double *prices);

    /* Says that many lists will be asked for one at a time. */
    bool (*expect_many)(bm_costs *costs, bm_run *run, bm_pool *pool);

    /* One node in BM_COARSENING of each side. Costs that have this are never asked for samples. */
    bool (*coarsen)(const bm_costs *costs, bm_run *run, bm_pool *pool, bm_coarse *coarse);
};

enum {
    BM_COARSENING = 4
};

#endif

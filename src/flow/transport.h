/* The transportation problem, solved exactly by the network simplex method.
 *
 * Each row and column stands for `supply` interchangeable nodes, and an arc carries any number of
 * pairs. A pivot moves all that its cycle can take, so the work depends on the arcs and not on the
 * size of the supplies. The certificate is that of a matching (core/result.h), with "not filled"
 * for "unmatched". Arrays of two are indexed by bimatch_side. */
#ifndef BM_FLOW_TRANSPORT_H
#define BM_FLOW_TRANSPORT_H

#include "core/memory.h"
#include "core/number.h"

enum {
    BM_MAX_TRANSPORT_NODES = 1 << 29 /* on a side */
};

typedef struct bm_transport {
    int32_t nodes[2];
    const int64_t *supplies[2]; /* each above 0, and at most 2^62 in all on a side */
    /* The arcs, in compressed rows. */
    const int64_t *row_start;
    const int32_t *columns;
    const int64_t *gains;
    bm_size size;
    int64_t pairs;       /* for BM_SIZE_EXACTLY */
    bm_int128 threshold; /* for BM_SIZE_ANY; at most 2^64 in magnitude */
} bm_transport;

typedef struct bm_shipment {
    int32_t ends[2];
    int64_t amount; /* above 0 */
    int64_t gain;   /* of each pair */
} bm_shipment;

typedef struct bm_flow {
    bool infeasible; /* then there is only a cover, of less supply than the size asked for */
    int64_t pairs;
    int64_t shipment_count;
    bm_shipment *shipments; /* by row, then column */
    bm_int128 *duals[2];
    bm_int128 price;
    uint8_t *cover[2]; /* also for size max with neither side filled; otherwise NULL */
    int64_t pivots;
} bm_flow;

/* The arrays of `flow` are allocated in `pool`. */
bool bm_transport_solve(bm_run *run, bm_pool *pool, const bm_transport *problem, bm_flow *flow);

#endif

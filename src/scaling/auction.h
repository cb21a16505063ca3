/* Cost scaling on sparse graphs: prices that are nearly optimal, for an exact search to finish.
 *
 * A phase is Goldberg and Kennedy's double push, which is an auction: a free source takes its best
 * target, and raises the price until its second best is better by epsilon. Epsilon then shrinks.
 * Costs are rounded here, so nothing that this folder returns is trusted: it only saves work.
 *
 *   costs.c       weights as scaled doubles, and a sample of them
 *   shortlist.c   each source's best arcs, in one cache line
 *   bids.c        the bids of sources
 *   spares.c      the targets that stay free
 *   schedule.c    the phases */
#ifndef BM_SCALING_AUCTION_H
#define BM_SCALING_AUCTION_H

#include "core/problem.h"

/* A part of a problem. Unless the size is any, its sources must have a full matching. */
typedef struct bm_part {
    const bm_problem *problem;
    const bimatch_graph *lines; /* its rows are the sources */
    const uint8_t *has_source;
    const uint8_t *lacks_target;
} bm_part;

/* What some rows say about the costs. */
typedef struct bm_cost_sample {
    double gap;      /* between neighbours among a row's best arcs; 0 if none was seen */
    double step;     /* the least difference seen among them; 0 if none */
    bool heavy_ties; /* most rows have many arcs at their least cost */
} bm_cost_sample;

typedef struct bm_auction_outcome {
    double *prices;     /* by target, in the units of the weights, at least 0 */
    int32_t *source_of; /* by target, or -1 */
    double margin;      /* the error to expect in a price, at most */
    int64_t phases, bids;
} bm_auction_outcome;

bm_cost_sample bm_sample_costs(bm_run *run, const bm_part *part);

/* Fills the arrays of `outcome` and adds to its counters. False if the run has failed, if costs
 * do not differ, or if bidding made too little headway. */
bool bm_scale_prices(bm_run *run, const bm_part *part, bm_auction_outcome *outcome);

#endif

/* Bertsekas's auction, as a way to guess prices. Nothing that it leaves need be exact, or even
 * complete: the searches that follow mend it. */
#ifndef BM_MARKET_AUCTION_H
#define BM_MARKET_AUCTION_H

#include "market/market.h"

typedef struct bm_terms {
    double step;
    double most_rise; /* a bid raises a price by `step` to `step + most_rise` */
    int32_t hopeless; /* so many bidders may be left over */
    double floor;     /* the price of a free target; the auction raises it */
} bm_terms;

/* Frees every source that is more than a step from its best choice, and has the free ones bid.
 * Returns how many were left over when it ended or, after many times the usual work, gave up. */
int32_t bm_auction(bm_market *market, bm_terms *terms);

#endif
